"""How many threads can really run at once: the CPU affinity, capped by a container's quota."""

from __future__ import annotations

import math
import os
import re
import time
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path, PurePosixPath

from dflpb._base.validation import as_count

MAX_THREADS = 4096


def thread_count(threads: object) -> int:
    """From a user's setting, in which None is all usable cores."""
    if type(threads) is int and threads == 1:
        return 1
    return usable_cpus() if threads is None else as_count("threads", threads, 1, MAX_THREADS)


def usable_cpus() -> int:
    cpus = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return math.ceil(min(cpus or 1, _recent_quota(int(time.monotonic()))))


@lru_cache(maxsize=1)
def _recent_quota(second: int) -> float:
    """Reading it takes longer than a small solve, yet it can change while a process runs."""
    return cpu_quota(Path("/"))


def cpu_quota(root: Path) -> float:
    """The CPUs' worth of time that this process's control groups allow; infinite if unlimited."""
    return min(map(_group_quota, _groups(root)), default=math.inf)


def _groups(root: Path) -> Iterator[Path]:
    """The folders of the process's CPU groups, and of their parents, whose limits bind too."""
    member: dict[str, PurePosixPath] = {}
    for line in _text(root / "proc/self/cgroup").splitlines():
        if found := re.fullmatch(r"\d+:([^:]*):(/.*)", line):
            if not found[1]:
                member["cgroup2"] = PurePosixPath(found[2])
            elif "cpu" in found[1].split(","):
                member["cgroup"] = PurePosixPath(found[2])

    mounts = _text(root / "proc/self/mountinfo") if member else ""
    pattern = r"^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$"
    for shown, mount, kind, options in re.findall(pattern, mounts, re.MULTILINE):
        if kind not in member or (kind == "cgroup" and "cpu" not in options.split(",")):
            continue
        # A container's mount shows only part of the tree.
        group, top = member[kind], _unescaped(shown)
        if group.is_relative_to(top) and ".." not in (inside := group.relative_to(top)).parts:
            for folder in (inside, *inside.parents):
                yield root / _unescaped(mount).lstrip("/") / folder


def _group_quota(folder: Path) -> float:
    words = _text(folder / "cpu.max").split()
    if not words:
        words = [_text(folder / f"cpu.cfs_{name}_us") for name in ("quota", "period")]
    try:
        quota, period = map(int, words)
    except ValueError:  # "max", or no such files
        return math.inf
    return quota / period if quota > 0 and period > 0 else math.inf


def _unescaped(path: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), path)


def _text(path: Path) -> str:
    try:
        return os.fsdecode(path.read_bytes())
    except (OSError, ValueError):
        return ""
