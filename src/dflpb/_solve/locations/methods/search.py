"""The native search, from uniform samples."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dflpb._base.types import Reals
from dflpb._core import search
from dflpb._model.kinds import model_of
from dflpb._model.result import Result
from dflpb._solve.locations import large_floor
from dflpb._solve.locations.no_route import stand_ins
from dflpb._solve.locations.quick_bound import prove_quickly
from dflpb._solve.locations.run import LocationRun

FULL_ITERATIONS = 2_000_000  # from this many locations on; each iteration costs more as they grow
FULL_LOCATIONS = 30


def apply(run: LocationRun) -> None:
    with run.step("bound"):
        prove_quickly(run)
    search_from(run, None)


def search_from(run: LocationRun, table: Reals | None, iterations: int | None = None) -> None:
    """Searches from samples of a (T, N, L) table until the run ends, or for some iterations."""
    if run.is_optimal():
        return
    if iterations is None:
        iterations = run.iterations
    if iterations is None and run.time_limit is None:
        iterations = round(FULL_ITERATIONS * min(1, run.problem.n_locations / FULL_LOCATIONS) ** 2)
    with run.step("search"):
        if (part := large_floor.part_to_search(run)) is not None:
            _search_part(run, part, iterations)
        elif large_floor.can_begin(run):
            _search(run, table, iterations)


def _search(run: LocationRun, table: Reals | None, iterations: int | None) -> None:
    bound = run.lower_bound if math.isfinite(run.lower_bound) else None
    milder = [model_of(problem).native for problem in stand_ins(run)]
    done = search.search(run.monitor, run.seed, run.threads, iterations, table, bound, milder)
    run.iterations_done += round(done)


def _search_part(run: LocationRun, part: NDArray[np.intp], iterations: int | None) -> None:
    def offer(so_far: Result) -> bool:
        run.monitor.offer(part[so_far.plan].astype(np.int32))
        return run.is_over()

    problem, start = large_floor.on_part(run.problem, part), run.result().plan
    settings: dict[str, Any] = {"target": run.target, "seed": run.seed, "threads": run.threads}
    inner = LocationRun(problem, run.method, time_limit=run.remaining(), callback=offer, **settings)
    inner.monitor.offer(part.searchsorted(start).astype(np.int32))
    run.details["locations_searched"] = len(part)
    try:
        _search(inner, None, iterations)
    finally:
        run.monitor.offer(part[inner.result().plan].astype(np.int32))
        run.iterations_done += inner.iterations_done
        run.details["recipes"] = inner.monitor.tallies()
