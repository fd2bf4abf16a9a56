"""Builds the native modules. The package's metadata is in pyproject.toml."""

import hashlib
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import pybind11
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

EXT = Path("src/ext")
# Not setuptools' own folder for objects, which pip replaces with an empty one for each build.
OBJECTS = Path("build/objects", sysconfig.get_config_var("EXT_SUFFIX").split(".")[1])

# No contraction into fused multiply-adds: every CPU must round alike for a seed to give one plan.
FLAGS = ["-O3", "-g0", "-ffp-contract=off"]
CORE_FLAGS = ["-std=c++17", "-fvisibility=hidden", "-Wall", "-Wextra", f"-I{EXT.as_posix()}"]
# The bindings only convert, and are slow to optimise.
BINDING_FLAGS = ["-O1", "-Isrc/dflpb/include", f"-I{pybind11.get_include()}"]

# MinGW's GCC spills wide vectors to a stack that it fails to align (GCC bug 54412).
WINDOWS_FLAGS = ["-DMS_WIN64", "-Wa,-muse-unaligned-vector-move"]
OLDEST_MACOS = 11


def settle_macos_target() -> None:
    """Picks one architecture, since the kernels differ by it, and a system with all of C++17."""
    architectures = re.findall(r"-arch\s+(\S+)", os.environ.get("ARCHFLAGS", ""))
    if len(set(architectures)) > 1:
        raise SystemExit("dflpb is built for one architecture at a time; name one in ARCHFLAGS")
    architecture = architectures[0] if architectures else platform.machine()
    os.environ["ARCHFLAGS"] = f"-arch {architecture}"
    pythons = str(sysconfig.get_config_var("MACOSX_DEPLOYMENT_TARGET") or 0).split(".")[0]
    if int(pythons) < OLDEST_MACOS:
        os.environ.setdefault("MACOSX_DEPLOYMENT_TARGET", f"{OLDEST_MACOS}.0")
    system = os.environ.get("MACOSX_DEPLOYMENT_TARGET") or f"{pythons}.0"
    os.environ.setdefault("_PYTHON_HOST_PLATFORM", f"macosx-{system}-{architecture}")


def instruction_sets() -> range:
    """The values of DFLPB_ISA that each kernel is built for; see src/ext/base/isa.hpp."""
    target = os.environ["ARCHFLAGS"] if sys.platform == "darwin" else sysconfig.get_platform()
    return range(3 if "x86_64" in target or "amd64" in target else 1)


def files(pattern: str) -> list[str]:
    return sorted(path.as_posix() for path in EXT.glob(pattern))


@cache
def digest(file: str) -> str | None:
    path = Path(file)
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None


def prerequisites(rule: Path) -> list[str]:
    """The files that a compiler's dependency file, which is a rule for make, names."""
    text = os.fsdecode(rule.read_bytes()).partition(": ")[2]
    words = re.findall(r"(?:\\ |\S)+", text)
    return [re.sub(r"\\([ #])", r"\1", word).replace("$$", "$") for word in words if word != "\\"]


def is_current(receipt: Path, command: str) -> bool:
    """Whether the object was made by this command from files that still read the same."""
    try:
        made = json.loads(receipt.read_text())
    except (OSError, ValueError):
        return False
    unchanged = all(digest(file) == known for file, known in made["files"].items())
    return made["command"] == command and unchanged


def core_units(sources: list[str]) -> list[tuple[str, int, list[str]]]:
    """What to compile, the slowest first: a source, its instruction set and its own flags."""
    bindings = [source for source in sources if Path(source).is_relative_to(EXT / "bindings")]
    kernels = [source for source in sources if source.endswith(".kernel.cpp")]
    # Most of a binding file's time goes into pybind11 itself, which one unit pays for once.
    joined = OBJECTS / "bindings.cpp"
    joined.parent.mkdir(parents=True, exist_ok=True)
    names = (Path(source).relative_to(EXT).as_posix() for source in bindings)
    joined.write_text("".join(f'#include "{name}"\n' for name in names))
    return [
        (joined.as_posix(), 0, BINDING_FLAGS),
        *((source, isa, []) for source in kernels for isa in instruction_sets()),
        *((source, 0, []) for source in sources if source not in bindings + kernels),
    ]


class BuildExt(build_ext):
    """Compiles in parallel, and only what has changed."""

    def finalize_options(self) -> None:
        super().finalize_options()
        if sys.platform == "win32" and self.compiler is None:
            # The kernels are written with GNU vector extensions, which MSVC lacks.
            if not shutil.which(os.environ.get("CXX", "g++")):
                raise SystemExit("building dflpb on Windows needs MinGW-w64's g++ on the PATH")
            self.compiler = "mingw32"

    def compile_unit(self, source: str, isa: int, flags: list[str]) -> str:
        folder = f"{OBJECTS.as_posix()}/isa{isa}"
        [target] = self.compiler.object_filenames([source], output_dir=folder)
        rule, receipt = Path(target).with_suffix(".d"), Path(target).with_suffix(".json")
        flags = [*flags, f"-DDFLPB_ISA={isa}", "-MMD", "-MF", rule.as_posix()]
        command = repr([self.toolchain, flags])
        if self.force or not Path(target).exists() or not is_current(receipt, command):
            receipt.unlink(missing_ok=True)  # so that half an object is never trusted
            self.compiler.compile([source], output_dir=folder, extra_postargs=flags)
            read = {file: digest(file) for file in prerequisites(rule)}
            receipt.write_text(json.dumps({"command": command, "files": read}))
        return target

    def build_extensions(self) -> None:
        compiler = self.compiler
        programs = [getattr(compiler, name, None) for name in compiler.executables]
        version = subprocess.run([compiler.compiler_so[0], "--version"], capture_output=True).stdout
        self.toolchain = [version, programs, compiler.include_dirs, compiler.macros]
        # Read before the compiler does, so that an edit during this build shows in the next.
        for file in files("**/*"):
            digest(file)
        super().build_extensions()

    def build_extension(self, ext: Extension) -> None:
        windows = self.compiler.compiler_type == "mingw32"
        flags = FLAGS + (WINDOWS_FLAGS if windows else [])
        users_flags = os.environ.get("DFLPB_CXXFLAGS", "").split() if ext is core else []
        if ext is core:
            units = [
                (source, isa, flags + CORE_FLAGS + own + users_flags)
                for source, isa, own in core_units(ext.sources)
            ]
        else:
            units = [(source, 0, flags) for source in ext.sources]
        # One more than the cores, so that two of them finish a kernel's three builds together.
        with ThreadPoolExecutor(min(8, (os.cpu_count() or 1) + 1)) as pool:
            objects = list(pool.map(lambda unit: self.compile_unit(*unit), units))
        # Times cannot show that a source was removed, and linking is quick.
        library = Path(self.get_ext_fullpath(ext.name))
        library.unlink(missing_ok=True)
        self.compiler.link_shared_object(
            objects[::-1],  # of an inline function's copies the first is kept: not the bindings'
            str(library),
            libraries=self.get_libraries(ext),
            # Users' machines have none of MinGW's own libraries.
            extra_postargs=["-pthread", *(["-static"] if windows else []), *users_flags],
            target_lang=ext.language,
        )


if sys.platform == "darwin":
    settle_macos_target()

core = Extension("dflpb._core", files("**/*.cpp"), language="c++")
cython = [Extension(f"dflpb._{Path(source).stem}", [source]) for source in files("*.pyx")]

setup(
    ext_modules=[core, *cythonize(cython, build_dir="build/cython", language_level=3)],
    cmdclass={"build_ext": BuildExt},
)
