"""How much more memory this process may take."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from pathlib import Path

from dflpb._base.cgroups import groups, text_of

# The files of a control group that hold its limit and its use, and the prefix of its statistics.
_CGROUP_V2 = ("memory.max", "memory.current", "")
_CGROUP_V1 = ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_")
# What counts as used, but is given back on demand. Shared memory is in none of them.
_RECLAIMABLE = ("inactive_file", "active_file", "slab_reclaimable")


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
    # Importing psutil takes longer than a small proof, and on Linux it reads this same figure.
    if (free := _figures(root / "proc/meminfo").get("MemAvailable")) is not None:
        return free
    import psutil

    return float(psutil.virtual_memory().available)


def _process_limits(root: Path) -> Iterator[float]:
    try:
        import resource
    except ImportError:  # on Windows
        return

    for kind, figure in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
        limit = resource.getrlimit(kind)[0]
        if limit != resource.RLIM_INFINITY:
            yield limit - _figures(root / "proc/self/status").get(figure, 0)


def _container_limits(root: Path) -> Iterator[float]:
    for folder, (limit_file, use_file, prefix) in _recent_groups(root, int(time.monotonic())):
        limit, use = (text_of(folder / name).strip() for name in (limit_file, use_file))
        if limit.isdecimal():
            figures = _figures(folder / "memory.stat")
            cache = sum(figures.get(prefix + name, 0) for name in _RECLAIMABLE)
            yield int(limit) - (max(0, int(use) - cache) if use.isdecimal() else 0)


@lru_cache(maxsize=1)
def _recent_groups(root: Path, second: int) -> list[tuple[Path, tuple[str, str, str]]]:
    """Finding them takes longer than a small solve."""
    found = product(groups(root, "memory"), (_CGROUP_V2, _CGROUP_V1))
    return [(folder, files) for folder, files in found if os.path.exists(folder / files[0])]
