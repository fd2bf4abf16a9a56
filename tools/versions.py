"""The tests on the oldest versions that pyproject.toml declares, or on the newest there are.

Further arguments go to pytest.
"""

import argparse
import os
import re
import sys
from pathlib import Path

from tools import workspace
from tools.workspace import SETTINGS, WORK, Environment


def installed_pythons() -> dict[int, Path]:
    """The supported interpreters on the PATH or under pyenv, by minor version."""
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    folders = [*map(Path, os.get_exec_path()), *sorted(pyenv.glob("versions/*/bin"))]
    oldest = int(SETTINGS["project"]["requires-python"].removeprefix(">=3."))
    found = {}
    for folder in folders:
        for path in folder.glob("python3.*"):
            match = re.fullmatch(r"python3\.(\d+)", path.name)
            if match and int(match[1]) >= oldest and folder.name != "shims":
                found[int(match[1])] = path
    return found | {sys.version_info.minor: Path(sys.executable)}


def at_their_oldest(packages: list[str]) -> list[str]:
    """Pins whatever a user may install. The project's own tools stay free."""
    extras = SETTINGS["project"]["optional-dependencies"].keys() - {"dev", "fuzz", "test"}
    floors = workspace.requirements(*extras)
    return [line.replace(">=", "==") if line in floors else line for line in packages]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("which", choices=["oldest", "newest"])
    parser.add_argument("--python", help="by default, the oldest or newest one installed")
    args, for_pytest = parser.parse_known_args()
    pythons = installed_pythons()
    python = args.python or pythons[(min if args.which == "oldest" else max)(pythons)]
    packages = workspace.requirements("test") + SETTINGS["build-system"]["requires"]
    if args.which == "oldest":
        packages = at_their_oldest(packages)
    environment = Environment(args.which, packages, python)
    if args.which == "newest":
        environment.pip("install", "--no-compile", "--upgrade", *packages)

    source = workspace.source_from_sdist(WORK / args.which)
    builder = sys.executable if python == Path(sys.executable) else environment.python
    environment.install(workspace.build_wheel(source, builder))
    environment.test(source, for_pytest)
    print(f"passed on the {args.which} versions")


if __name__ == "__main__":
    main()
