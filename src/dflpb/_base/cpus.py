"""How many threads can really run at once: the CPU affinity, capped by a container's quota."""

from __future__ import annotations

import math
import os
import time
from functools import lru_cache
from pathlib import Path

from dflpb._base.cgroups import groups, text_of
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
    return min(map(_group_quota, groups(root, "cpu")), default=math.inf)


def _group_quota(folder: Path) -> float:
    words = text_of(folder / "cpu.max").split()
    if not words:
        words = [text_of(folder / f"cpu.cfs_{name}_us") for name in ("quota", "period")]
    try:
        quota, period = map(int, words)
    except ValueError:  # "max", or no such files
        return math.inf
    return quota / period if quota > 0 and period > 0 else math.inf
