"""Cross-compiles the core with MinGW-w64, and compares its search under Wine with the native one.

It runs without Python for Windows, so the bindings and the package are not covered.
"""

import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tools import workspace
from tools.workspace import ROOT, WORK, emptied, run

# What setup.py passes, with warnings as errors.
FLAGS = ["-std=c++17", "-O3", "-ffp-contract=off", "-Wall", "-Wextra", "-Werror", "-Isrc/ext"]
WINDOWS_FLAGS = ["-Wa,-muse-unaligned-vector-move"]
FOLDERS = ["base", "locations/model", "locations/blocks", "locations/search"]


def build(compiler: str, flags: list[str], program: Path) -> Path:
    sources = [path for name in FOLDERS for path in sorted(ROOT.glob(f"src/ext/{name}/**/*.cpp"))]
    jobs = [
        (source.relative_to(ROOT), isa)
        for source in [*sources, ROOT / "tools/windows.cpp"]
        for isa in range(3 if source.name.endswith(".kernel.cpp") else 1)
    ]
    cached = ["ccache", compiler] if shutil.which("ccache") else [compiler]

    def compile_one(job: tuple[Path, int]) -> Path:
        source, isa = job
        output = program.parent / f"{source.parent.name}-{source.stem}-{isa}.o"
        run(*cached, *FLAGS, *flags, f"-DDFLPB_ISA={isa}", "-c", source, "-o", output, cwd=ROOT)
        return output

    with ThreadPoolExecutor(2) as pool:
        objects = list(pool.map(compile_one, jobs))
    run(compiler, *objects, "-pthread", "-static", "-o", program)
    return program


def main() -> None:
    mingw = workspace.need("x86_64-w64-mingw32-g++-posix", "g++-mingw-w64-x86-64-posix")
    wine = workspace.need("wine", "wine wine64")
    windows = build(mingw, WINDOWS_FLAGS, emptied(WORK / "windows/cross") / "search.exe")
    native = build("g++", [], emptied(WORK / "windows/native") / "search")
    theirs = run(wine, windows, capture=True, WINEPREFIX=WORK / "windows/wine", WINEDEBUG="-all")
    ours = run(native, capture=True)
    if not ours or theirs != ours:
        sys.exit(f"the plans differ. On Windows:\n{theirs}\nNative:\n{ours}")
    print(f"all {len(ours.splitlines())} plans are the same under Wine")


if __name__ == "__main__":
    main()
