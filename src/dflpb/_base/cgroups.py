"""Finds the control groups through which a container limits this process."""

import os
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath


def groups(root: Path, controller: str) -> Iterator[Path]:
    """The folders of the process's groups, and of their parents, whose limits bind too."""
    member: dict[str, PurePosixPath] = {}
    for line in text_of(root / "proc/self/cgroup").splitlines():
        if found := re.fullmatch(r"\d+:([^:]*):(/.*)", line):
            if not found[1]:
                member["cgroup2"] = PurePosixPath(found[2])
            elif controller in found[1].split(","):
                member["cgroup"] = PurePosixPath(found[2])

    mounts = text_of(root / "proc/self/mountinfo") if member else ""
    pattern = r"^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$"
    for shown, mount, kind, options in re.findall(pattern, mounts, re.MULTILINE):
        if kind not in member or (kind == "cgroup" and controller not in options.split(",")):
            continue
        # A container's mount shows only part of the tree.
        group, top = member[kind], _unescaped(shown)
        if group.is_relative_to(top) and ".." not in (inside := group.relative_to(top)).parts:
            for folder in (inside, *inside.parents):
                yield root / _unescaped(mount).lstrip("/") / folder


def _unescaped(path: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), path)


def text_of(path: Path) -> str:
    """Empty if it cannot be read."""
    try:
        return os.fsdecode(path.read_bytes())
    except (OSError, ValueError):
        return ""
