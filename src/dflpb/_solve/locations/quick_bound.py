"""The bound that every method starts with. It is native and needs no SciPy."""

from __future__ import annotations

import math

from dflpb._core import bounds
from dflpb._model.problem import Problem
from dflpb._solve.locations.large_floor import is_pressed, plainest_bound
from dflpb._solve.locations.no_route import run_on, stand_ins
from dflpb._solve.locations.run import LocationRun

SHARE_OF_TIME_LIMIT = 0.03
ALWAYS_AFFORDABLE = 0.001  # seconds
AFFORDABLE_WITHOUT_LIMIT = 0.25


def gilmore_lawler_seconds(problem: Problem) -> float:
    """An estimate from the size alone, so that no result depends on the machine's load."""
    n, size = problem.n_departments, problem.n_locations
    return 1e-9 * problem.n_periods * size * size * (0.6 * n + 25)


def prove_quickly(run: LocationRun) -> None:
    """Gives the run a finite bound, in a small share of its time."""
    _prove(run)
    for problem in stand_ins(run)[::2]:
        with run_on(problem, run) as other:
            _prove(other)


def _prove(run: LocationRun) -> None:
    problem, limit = run.problem, run.time_limit
    seconds = AFFORDABLE_WITHOUT_LIMIT if limit is None else SHARE_OF_TIME_LIMIT * limit
    if is_pressed(run):
        run.prove(plainest_bound(problem))
        return
    bound = -math.inf
    # With general costs, any bound has to read all that this one reads.
    if problem.flow is None or gilmore_lawler_seconds(problem) <= max(seconds, ALWAYS_AFFORDABLE):
        try:
            bound = bounds.gilmore_lawler(run.monitor)
        except KeyboardInterrupt:
            run.prove(bounds.coarse(run.model.native))
            raise
    run.prove(bound if math.isfinite(bound) else bounds.coarse(run.model.native))
