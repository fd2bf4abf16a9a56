"""The tight relaxation gives a bound and a table, and the search starts from its samples."""

from __future__ import annotations

import math

from dflpb._solve.locations.bounds.eigenvalue import (
    assignment_bound,
    eigenvalue_costs,
    eigenvalue_seconds,
)
from dflpb._solve.locations.bounds.stages import Stages
from dflpb._solve.locations.methods.search import search_from
from dflpb._solve.locations.no_route import on_ordinary_distances
from dflpb._solve.locations.quick_bound import gilmore_lawler_seconds, prove_quickly
from dflpb._solve.locations.relaxation.program import Relaxation
from dflpb._solve.locations.relaxation.relax import (
    relax_by_period,
    relax_for,
    solve_seconds,
)
from dflpb._solve.locations.relaxation.table import to_table
from dflpb._solve.locations.run import LocationRun

# The relaxation hardly improves the plan (docs/researchers/performance.md), so it gets little time.
STEP_SHARE = 0.1  # of a time limit, for each step before the search
STEP_SECONDS = 0.25  # without one, by estimates from the size, so that a seed gives one plan
SMOOTHING = 0.5  # a vertex of the program is one plan, and the search needs many


def apply(run: LocationRun) -> None:
    with run.step("bound"):
        prove_quickly(run)
    seconds = STEP_SECONDS if run.time_limit is None else STEP_SHARE * run.remaining()
    table = None
    if not run.is_over():
        with on_ordinary_distances(run) as other:
            _prove_by_eigenvalues(other, seconds)
            if (relaxation := _relax(other, seconds)) is not None:
                table = to_table(run.problem, relaxation.x, SMOOTHING)
    search_from(run, table)


def _prove_by_eigenvalues(run: LocationRun, seconds: float) -> None:
    """On dense, even flows this beats the program's bound, in milliseconds."""
    if eigenvalue_seconds(run.problem) > seconds / 4:
        return
    with run.step("bound"):
        if (costs := eigenvalue_costs(run, Stages(run.problem))) is not None:
            run.prove(assignment_bound(run.problem, costs))


def _relax(run: LocationRun, seconds: float) -> Relaxation | None:
    """The whole program where it fits, else the program without the rows that link periods."""
    deadline = math.inf if run.time_limit is None else seconds
    if solve_seconds(run.problem, "tight") <= seconds:
        relaxation = relax_for(run, "tight", deadline)
        if relaxation is not None:
            run.details["relaxation"] = "tight"
            return relaxation
    if gilmore_lawler_seconds(run.problem) > seconds / 4 or run.monitor.stopped():
        return None
    run.details["relaxation"] = "tight, by period"
    with run.step("lp_solve", deadline):
        return relax_by_period(run, "tight")
