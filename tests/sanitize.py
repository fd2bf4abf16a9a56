"""Runs the native core's tests under the sanitizers: python -m tests.sanitize [address] [thread]

"address" includes the undefined-behaviour sanitizer. Further arguments replace the list of tests
and go to pytest. Needs Linux and GCC with libasan, libubsan and libtsan.

The build is its own, in build/sanitize, with the core's assertions on. It is not optimised, which
would take many times longer than the tests.
"""

import os
import platform
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMPILER = shlex.split(os.environ.get("CXX", "g++"))
FLAGS = ["-O0", "-g1", "-DDFLPB_CHECKED"]

SANITIZERS = {
    "address": {
        "flags": ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"],
        "library": "libasan.so",
        "tests": [
            "tests/native",
            "tests/solve/test_evaluate.py",
            "tests/check/test_areas.py",
            "tests/test_capi.py",
            "tests/checked/flock_steps.py",
            "tests/checked/predictions.py",
            "tests/checked/sweeps.py",
        ],
    },
    "thread": {
        "flags": ["-fsanitize=thread"],
        "library": "libtsan.so",
        "tests": [
            "tests/native/test_concurrency.py",
            "tests/native/test_routes.py",
            "tests/native/test_location_recipes.py",
            "tests/native/test_area_recipes.py",
        ],
    },
}
OPTIONS = {
    # Python leaves much unfreed at exit; bench/leaks.py looks for growth instead.
    "ASAN_OPTIONS": "detect_leaks=0:allocator_may_return_null=1",
    "UBSAN_OPTIONS": "print_stacktrace=1",
    "TSAN_OPTIONS": "halt_on_error=1:ignore_noninstrumented_modules=1",
    "PYTHONMALLOC": "malloc",  # so that small buffers get guard zones too
    "OPENBLAS_NUM_THREADS": "1",
    "DFLPB_SANITIZED": "1",
}


def build(name: str) -> Path:
    """The folder that holds a copy of the package with an instrumented core."""
    folder = Path("build/sanitize", name).resolve()
    shutil.rmtree(folder / "src", ignore_errors=True)
    shutil.copytree("src", folder / "src", ignore=shutil.ignore_patterns("*.so", "*.egg-info"))
    shutil.copy("tests/checked/probe.cpp", folder / "src/ext/bindings/locations")
    for file in ("setup.py", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(file, folder)
    flags = " ".join(FLAGS + SANITIZERS[name]["flags"])
    command = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"]
    settings = {"DFLPB_CXXFLAGS": flags, "CFLAGS": flags}  # for the core, and for Cython's C
    subprocess.run(command, cwd=folder, env=os.environ | settings, check=True)
    return folder / "src"


def library(name: str) -> str:
    path = subprocess.check_output([*COMPILER, f"-print-file-name={name}"], text=True).strip()
    if not os.path.isabs(path):
        raise SystemExit(f"{COMPILER[-1]} has no {name}; install it, or name a GCC in CXX")
    return path


def passes(name: str, arguments: list[str]) -> bool:
    # Python does not load the C++ library, whose exceptions the sanitizer must see from the start.
    preload = f"{library(SANITIZERS[name]['library'])} {library('libstdc++.so')}"
    print(f"Building with the {name} sanitizer", flush=True)
    folder = build(name)
    settings = [f"LD_PRELOAD={preload}", f"PYTHONPATH={folder}"]
    # GCC's sanitizers cannot lay out their memory among the random addresses of recent kernels.
    fixed = ["setarch", platform.machine(), "--addr-no-randomize"]
    if not shutil.which("setarch") or subprocess.run([*fixed, "true"]).returncode:
        fixed = []
    program = (
        "import sys, pytest, dflpb._core as core;"
        f"assert core.__file__.startswith({str(folder)!r}), core.__file__;"
        "sys.exit(pytest.main())"
    )
    # A report goes to the real standard error, and would be lost with a captured one.
    tests = ["-q", "--capture=sys", *(arguments or SANITIZERS[name]["tests"])]
    command = [*fixed, "env", *settings, sys.executable, "-c", program, *tests]
    return subprocess.run(command, env=os.environ | OPTIONS).returncode == 0


def main() -> int:
    os.chdir(ROOT)
    names = [word for word in sys.argv[1:] if word in SANITIZERS] or list(SANITIZERS)
    arguments = [word for word in sys.argv[1:] if word not in SANITIZERS]
    failed = [name for name in names if not passes(name, arguments)]
    print(f"Failed under: {', '.join(failed)}" if failed else f"Clean under: {', '.join(names)}")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
