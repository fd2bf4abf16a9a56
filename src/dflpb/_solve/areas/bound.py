"""The lower bound: the least handling, and the moves that are forced."""

from __future__ import annotations

from dflpb._core import areas
from dflpb._model.area_problem import AreaProblem
from dflpb._solve.areas.run import AreaRun

ROUNDING = 1e-11
SHARE_OF_TIME_LIMIT = 0.03
ALWAYS_AFFORDABLE = 0.005  # seconds


def prove_quickly(run: AreaRun) -> None:
    with run.step("bound", max(ALWAYS_AFFORDABLE, SHARE_OF_TIME_LIMIT * run.remaining())):
        _prove(run)


def climb(run: AreaRun) -> None:
    """There is one bound, and more time does not raise it."""
    _prove(run)
    run.details["bounds"] = {"quick": run.lower_bound}


def worthwhile_seconds(problem: AreaProblem, most: float, threads: int) -> float:
    return 0.0


def _prove(run: AreaRun) -> None:
    handling = areas.least_handling(run.monitor)
    spend = float(run.model.discounted(run.model.forced.spend).sum())
    run.prove(handling + spend - ROUNDING * (abs(handling) + spend))
