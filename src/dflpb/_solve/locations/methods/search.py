"""The native search, from uniform samples."""

from __future__ import annotations

import math

from dflpb._base.types import Reals
from dflpb._core import search
from dflpb._model.kinds import model_of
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
    bound = run.lower_bound if math.isfinite(run.lower_bound) else None
    with run.step("search"):
        milder = [model_of(problem).native for problem in stand_ins(run)]
        done = search.search(run.monitor, run.seed, run.threads, iterations, table, bound, milder)
    run.iterations_done += round(done)
