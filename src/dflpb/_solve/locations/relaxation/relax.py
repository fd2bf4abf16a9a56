"""The linear relaxations: building them, and solving them where they fit the time."""

from __future__ import annotations

import math

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.validation import one_of
from dflpb._core import bounds
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem
from dflpb._solve.locations.quick_bound import gilmore_lawler_seconds
from dflpb._solve.locations.relaxation import highs
from dflpb._solve.locations.relaxation.interpolated import build_literal, build_reduced, period_cost
from dflpb._solve.locations.relaxation.program import LinearProgram, Relaxation
from dflpb._solve.locations.relaxation.tight import build_tight
from dflpb._solve.locations.run import LocationRun

KINDS = ("paper", "tight", "literal")
LARGEST_LITERAL = 2_000_000  # variables
SECONDS_WITHOUT_LIMIT = 3.0  # of the estimate, not of the clock


def count_variables(problem: Problem, kind: str) -> int:
    """At most this many, not counting the budget's."""
    t, n, size = problem.n_periods, problem.n_departments, problem.n_locations
    if kind == "tight":
        return (2 * len(bounds.stages(model_of(problem).native)[0]) - 3) * n * size
    if kind == "literal":
        return n * size * (t + (t - 1) * size + t * (n - 1) * (size - 1))
    return t * n * size


def check_kind(problem: Problem, kind: str) -> None:
    one_of("relaxation", kind, KINDS)
    if kind == "literal" and (count := count_variables(problem, kind)) > LARGEST_LITERAL:
        raise InputError(
            f"the literal relaxation would have {count:,} variables, and the limit is "
            f"{LARGEST_LITERAL:,}; relaxation 'paper' has the same optimum"
        )


def solve_seconds(problem: Problem, kind: str) -> float:
    """What building and solving should take, from the size alone."""
    seconds = highs.solve_seconds(kind, count_variables(problem, kind), problem.budget is not None)
    return seconds + (highs.IMPORT_SECONDS if seconds > highs.LONGEST_IN_THREAD else 0)


def build_program(run: LocationRun, kind: str) -> LinearProgram | None:
    """None if the run stops first."""
    if kind != "tight":
        return (build_reduced if kind == "paper" else build_literal)(run.problem)
    placement = bounds.placement_costs(run.monitor)
    return None if placement is None else build_tight(run.problem, placement)


def relax(run: LocationRun, kind: str, seconds: float = math.inf) -> Relaxation | None:
    """Builds and solves the program whatever its size. None if the time ends first."""
    began = run.monitor.elapsed()
    with run.step("lp_build", seconds):
        program = build_program(run, kind)
    if program is None:
        return None
    with run.step("lp_solve", seconds - (run.monitor.elapsed() - began)):
        return highs.solve_program(run, program)


def relax_for(run: LocationRun, kind: str, seconds: float) -> Relaxation | None:
    """The relaxation, with its bound given to the run; None where it cannot fit the seconds.

    With infinite seconds the size alone decides, so that a seed gives one plan.
    """
    needed = solve_seconds(run.problem, kind)
    if math.isinf(seconds) and needed > SECONDS_WITHOUT_LIMIT:
        return None
    if needed + highs.import_seconds() > min(seconds, run.remaining()) or run.monitor.stopped():
        return None
    return relax(run, kind, seconds)


def relax_by_period(run: LocationRun, kind: str) -> Relaxation | None:
    """The program without the rows that link periods: one native assignment each, and no SciPy.

    For the paper's program that is the same optimum, unless a budget row binds.
    """
    problem = run.problem
    if kind == "tight":
        if gilmore_lawler_seconds(problem) > run.remaining():
            return None
        if (placement := bounds.placement_costs(run.monitor)) is None:
            return None
        spans = np.diff(bounds.stages(model_of(problem).native)[0])
        costs = iter((placement / spans[:, None, None]).repeat(spans, axis=0))
    elif 1e-8 * problem.n_periods * problem.n_locations**2 > run.remaining():
        return None  # each period sums all distances
    else:
        costs = (period_cost(problem, t) for t in range(problem.n_periods))
    x = np.zeros((problem.n_periods, problem.n_departments, problem.n_locations))
    objective, departments = 0.0, np.arange(problem.n_departments)
    for t, cost in enumerate(costs):
        # An assignment cannot be stopped, and rank-one costs are its worst case.
        if run.monitor.stopped() or 2e-9 * len(departments) * x[t].size > run.remaining():
            return None
        if problem.allowed is not None:
            cost = np.where(problem.allowed, cost, np.inf)
        layout = bounds.assignment(cost)
        x[t, departments, layout] = 1
        objective += float(cost[departments, layout].sum())
    return Relaxation(problem=problem, x=x, objective=objective, bound=-math.inf, program=None)
