"""How much more memory this process may take."""

from __future__ import annotations

import contextlib
import math
import os
import sys
import time
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from pathlib import Path

from dflpb._base.cgroups import groups, text_of

# The files of a control group that hold its limit and its use, and the reclaimable part of the use.
_CGROUP_V2 = ("memory.max", "memory.current", "inactive_file")
_CGROUP_V1 = ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file")


def available_memory(root: Path = Path("/")) -> float:
    """Bytes: the least that the machine, the process's limits and its container leave."""
    return max(0, min(_machine(root), *_process_limits(root), *_container_limits(root), math.inf))


def _figures(path: Path) -> dict[str, int]:
    """The lines of the form "name number", "name: number" or "name: number kB"."""
    rows = (line.split() for line in text_of(path).splitlines())
    return {
        row[0].rstrip(":"): int(row[1]) * (1024 if row[2:] == ["kB"] else 1)
        for row in rows
        if len(row) > 1 and row[1].isdecimal()
    }


def _machine(root: Path) -> float:
    if (free := _figures(root / "proc/meminfo").get("MemAvailable")) is not None:
        return free
    with contextlib.suppress(AttributeError, ValueError, OSError):
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2
    return 4 * 2**30


def _process_limits(root: Path) -> Iterator[float]:
    if sys.platform == "win32":
        return
    import resource

    for kind, figure in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
        limit = resource.getrlimit(kind)[0]
        if limit != resource.RLIM_INFINITY:
            yield limit - _figures(root / "proc/self/status").get(figure, 0)


def _container_limits(root: Path) -> Iterator[float]:
    for folder, (limit_file, use_file, reclaimable) in _recent_groups(root, int(time.monotonic())):
        limit, use = (text_of(folder / name).strip() for name in (limit_file, use_file))
        if limit.isdecimal():
            cache = _figures(folder / "memory.stat").get(reclaimable, 0)
            yield int(limit) - (int(use) - cache if use.isdecimal() else 0)


@lru_cache(maxsize=1)
def _recent_groups(root: Path, second: int) -> list[tuple[Path, tuple[str, str, str]]]:
    """Finding them takes longer than a small solve."""
    found = product(groups(root, "memory"), (_CGROUP_V2, _CGROUP_V1))
    return [(folder, files) for folder, files in found if os.path.exists(folder / files[0])]
