"""The search for plans of rectangles."""

from __future__ import annotations

from dflpb._solve.areas.bound import prove_quickly
from dflpb._solve.areas.run import AreaRun


def settle(run: AreaRun) -> bool:
    """Whether the bound alone proves the plan that the run began with."""
    run.method = "search"
    prove_quickly(run)
    return run.is_optimal()


def apply(run: AreaRun) -> None:
    if not settle(run):
        run.failure = "this build cannot search for rectangles; give a plan as start"
