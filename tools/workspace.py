"""Builds and environments that the checks share. They are kept, so that a second run is quick."""

from __future__ import annotations

import hashlib
import os
import shlex
import shutil
import subprocess
import sys
import tarfile
import tomllib
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
WORK = Path(os.environ.get("DFLPB_CHECKS") or ROOT / "build/checks").resolve()
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def run(*command: object, cwd: Path = WORK, capture: bool = False, **variables: object) -> str:
    """Runs a command with `variables` set and the checkout out of Python's sight, or exits."""
    words = [str(word) for word in command]
    print("+", shlex.join(words)[:200], flush=True)
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    environment |= {key: str(value) for key, value in variables.items()}
    cwd.mkdir(parents=True, exist_ok=True)
    output = subprocess.PIPE if capture else None
    done = subprocess.run(words, cwd=cwd, env=environment, stdout=output, encoding="utf-8")
    if done.returncode:
        sys.exit(f"{done.stdout or ''}failed with status {done.returncode}: {words[0]}")
    return done.stdout or ""


def need(program: str, package: str) -> str:
    """The path of a program, which Debian has in `package`."""
    return shutil.which(program) or sys.exit(f"{program} is missing: apt-get install {package}")


def emptied(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def requirements(*extras: str) -> list[str]:
    """What the package depends on, with those extras."""
    found = list(SETTINGS["project"]["dependencies"])
    for extra in extras:
        for line in SETTINGS["project"]["optional-dependencies"][extra]:
            inner = line.removeprefix("dflpb[").removesuffix("]").split(",")
            found += requirements(*inner) if line.startswith("dflpb[") else [line]
    return list(dict.fromkeys(found))


def project_files(*within: str) -> list[str]:
    """Those that git does not ignore."""
    command = ["git", "ls-files", "-z", "-co", "--exclude-standard", *within]
    listed = run(*command, cwd=ROOT, capture=True)
    return sorted(name for name in listed.split("\0") if (ROOT / name).is_file())


def sources_digest() -> str:
    digest = hashlib.sha256()
    for name in project_files("src", "setup.py", "pyproject.toml", "MANIFEST.in"):
        digest.update(name.encode() + b"\0" + (ROOT / name).read_bytes())
    return digest.hexdigest()


def source_from_sdist(folder: Path) -> Path:
    """Makes an sdist and unpacks it."""
    copy = emptied(folder / "checkout")
    for name in project_files():
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, copy / name)
    run(sys.executable, "-m", "build", "-q", "--sdist", "--no-isolation", cwd=copy, capture=True)
    unpacked = emptied(folder / "source")
    with tarfile.open(next(copy.glob("dist/*.tar.gz"))) as archive:
        archive.extractall(unpacked, filter="data")
    return next(unpacked.iterdir())


def build_wheel(source: Path, python: object = sys.executable, **variables: object) -> Path:
    """`python` must have the build's requirements: a fresh copy of them would defeat ccache."""
    command = ["-m", "pip", "wheel", "-q", "--no-deps", "--no-build-isolation", "-w", "dist", "."]
    run(python, *command, cwd=source, CCACHE_BASEDIR=source, **variables)
    return next(source.glob("dist/*.whl"))


def repaired(wheel: Path) -> Path:
    folder = emptied(wheel.parent / "repaired")
    path = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])  # for patchelf
    run(sys.executable, "-m", "auditwheel", "repair", "-w", folder, wheel, PATH=path)
    return next(folder.iterdir())


class Environment:
    """A virtual environment with `packages`. It is made anew when they change."""

    def __init__(self, name: str, packages: Sequence[str], base: object = sys.executable) -> None:
        self.folder = WORK / "environments" / name
        self.bin = self.folder / "bin"
        self.python = self.bin / "python"
        self.stamp = self.folder / "sources.txt"  # may hold the digest of what is installed
        recipe = self.folder / "recipe.txt"
        wanted = "\n".join([str(Path(str(base)).resolve()), *packages])
        if not recipe.exists() or recipe.read_text(encoding="utf-8") != wanted:
            run(base, "-m", "venv", "--clear", self.folder)
            self.pip("install", "--no-compile", *packages)
            recipe.write_text(wanted, encoding="utf-8")

    def uninstall(self) -> None:
        self.stamp.unlink(missing_ok=True)
        if any(self.folder.glob("lib/*/site-packages/dflpb-*")):
            self.pip("uninstall", "--yes", "dflpb")

    def pip(self, *arguments: object, **variables: object) -> None:
        run(self.python, "-m", "pip", "-q", *arguments, **variables)

    def install(self, wheel: Path) -> None:
        """With no index, so that a dependency which the environment lacks is an error."""
        self.uninstall()
        self.pip("install", "--no-index", wheel)

    def test(self, source: Path, arguments: Sequence[str], **variables: object) -> None:
        """Runs the sdist's tests on the installed package."""
        script = "import dflpb, numpy, scipy, sys; print(sys.version.split()[0], 'with NumPy', "
        script += "numpy.__version__, 'and SciPy', scipy.__version__, 'runs', dflpb.__file__)"
        said = run(self.python, "-c", script, cwd=source, capture=True)
        print(said, end="")
        if str(self.folder) not in said:
            sys.exit("that is not the installed package")
        data = Path(os.environ.get("DFLPB_DATA") or ROOT / "data").resolve()
        variables |= {"DFLPB_DATA": data, "CCACHE_BASEDIR": source}
        run(self.python, "-m", "pytest", "-q", *arguments, cwd=source, **variables)
