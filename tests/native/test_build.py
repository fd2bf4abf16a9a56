"""setup.py compiles what changed and nothing else, shown on a core of a few lines."""

import ctypes
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.native.work import SANITIZED
from tests.platforms import posix_only

pytestmark = [
    pytest.mark.skipif(SANITIZED, reason="this runs none of the real core"),
    pytest.mark.skipif(not shutil.which("g++"), reason="no C++ compiler is in reach"),
    posix_only("libraries that export names by their visibility"),
]

EXPORT = 'extern "C" __attribute__((visibility("default")))'
SOURCES = {
    "base/the number.hpp": "#define NUMBER 1",
    "base/plain.cpp": f'#include "base/the number.hpp"\n{EXPORT} int plain() {{ return NUMBER; }}',
    "base/spare.cpp": f"{EXPORT} int spare() {{ return 0; }}",
    "deep/wide.kernel.cpp": f"#if DFLPB_ISA == 0\n{EXPORT} int wide() {{ return 0; }}\n#endif",
    "bindings/one.cpp": f"{EXPORT} int one() {{ return 0; }}",
    "bindings/deep/other.cpp": f"{EXPORT} int other() {{ return 0; }}",
}
EVERYTHING = {"plain", "spare", "wide.kernel", "bindings"}


class Project:
    def __init__(self, root):
        self.root, self.ext, self.builds = root, root / "src/ext", 0
        (root / "src/dflpb").mkdir(parents=True)
        (root / "src/dflpb/__init__.py").touch()
        (root / "pyproject.toml").write_text('[project]\nname = "dflpb"\nversion = "0"')
        shutil.copy(Path(__file__).parents[2] / "setup.py", root)
        for name, text in SOURCES.items():
            self.write(name, text)

    def write(self, name, text):
        """All with one old time, which must not hide a change."""
        (self.ext / name).parent.mkdir(parents=True, exist_ok=True)
        (self.ext / name).write_text(text + "\n")
        os.utime(self.ext / name, (1e9, 1e9))

    def objects(self):
        return {path: path.stat().st_mtime_ns for path in self.root.glob("build/**/*.o")}

    def build(self, flags=""):
        """The units that were compiled. As under pip, the temporary folder is new each time."""
        before = self.objects()
        self.builds += 1
        command = ["setup.py", "-q", "build_ext", "--inplace", f"--build-temp=build/{self.builds}"]
        settings = os.environ | {"DFLPB_CXXFLAGS": flags}
        subprocess.run([sys.executable, *command], cwd=self.root, env=settings, check=True)
        # Under a new name, since a process loads one name only once.
        [library] = self.root.glob("src/dflpb/_core.*")
        self.core = ctypes.CDLL(shutil.copy(library, str(self.root / f"{self.builds}.so")))
        return {path.stem for path, time in self.objects().items() if before.get(path) != time}


def test_each_build_compiles_just_what_changed(tmp_path):
    project = Project(tmp_path)
    assert project.build() == EVERYTHING
    assert all(hasattr(project.core, name) for name in ("spare", "wide", "one", "other"))

    project.write("base/the number.hpp", "#define NUMBER 2")
    assert project.build() == {"plain"}
    assert project.core.plain() == 2

    assert project.build("-DOTHER_FLAGS") == EVERYTHING

    (project.ext / "base/spare.cpp").unlink()
    (project.ext / "bindings/one.cpp").unlink()
    assert project.build("-DOTHER_FLAGS") == {"bindings"}
    assert not hasattr(project.core, "spare") and not hasattr(project.core, "one")


def test_what_a_failed_build_leaves_is_not_trusted(tmp_path):
    project = Project(tmp_path)
    project.build()
    project.write("base/the number.hpp", "#error")
    with pytest.raises(subprocess.CalledProcessError):
        project.build()
    (next(tmp_path.glob("build/**/base")) / "plain.o").write_bytes(b"half an object")
    project.write("base/the number.hpp", SOURCES["base/the number.hpp"])
    assert project.build() == {"plain"}
    assert project.core.plain() == 1
