"""The tests as the release workflow runs them on Windows or macOS, as far as Linux can show.

They get only the files that cibuildwheel copies, `CI=true`, no published instances, no browser and
no LibreOffice. The project's own code sees the other system's `os`, `signal` and `sys.platform`.
Further arguments go to pytest.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import dflpb
from tools.workspace import ROOT, SETTINGS

ABSENT = re.compile(r"chromium.*|google-chrome.*|soffice|libreoffice|setarch")


def link_programs(folder: Path) -> Path:
    """A folder for the PATH, with all programs but the absent ones."""
    folder.mkdir()
    for place in map(Path, os.get_exec_path()):
        for program in place.iterdir() if place.is_dir() else ():
            if not ABSENT.fullmatch(program.name) and not (folder / program.name).is_symlink():
                (folder / program.name).symlink_to(program)
    return folder


def copy_test_sources(folder: Path) -> Path:
    folder.mkdir()
    for name in SETTINGS["tool"]["cibuildwheel"]["test-sources"]:
        if (ROOT / name).is_dir():
            built = shutil.ignore_patterns("*.so", "__pycache__", "*.egg-info")
            shutil.copytree(ROOT / name, folder / name, ignore=built)
        else:
            shutil.copy(ROOT / name, folder)
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("system", choices=["win32", "darwin"])
    args, for_pytest = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        (work / "site").mkdir()
        shutil.copy(Path(__file__).with_name("disguise.py"), work / "site/sitecustomize.py")
        variables = {key: text for key, text in os.environ.items() if not key.startswith("DFLPB_")}
        variables |= {
            "CI": "true",
            "DFLPB_DISGUISE": args.system,
            "PATH": str(link_programs(work / "bin")),
            "PYTHONPATH": os.pathsep.join(
                [str(work / "site"), str(Path(dflpb.__file__).parents[1])]
            ),
        }
        command = [sys.executable, "-m", "pytest", "-q", *for_pytest]
        done = subprocess.run(command, cwd=copy_test_sources(work / "tests"), env=variables)
    sys.exit(done.returncode)


if __name__ == "__main__":
    main()
