"""The native search for plans of rectangles."""

from __future__ import annotations

from dflpb._core import areas
from dflpb._model.area_problem import AreaProblem
from dflpb._solve.areas.bound import prove_quickly
from dflpb._solve.areas.near_miss import near_miss
from dflpb._solve.areas.run import AreaRun

ITERATIONS_EACH = 40_000  # for each department and period; an iteration is about a microsecond
PERIODS_COUNTED = 4
MOST_ITERATIONS = 4_000_000


def settle(run: AreaRun) -> bool:
    """Whether the bound alone proves the plan that the run began with."""
    run.method = "search"
    prove_quickly(run)
    return run.is_optimal()


def apply(run: AreaRun) -> None:
    if settle(run):
        return
    iterations = run.iterations
    if iterations is None and run.time_limit is None:
        iterations = default_iterations(run.problem)
    enough = run.lower_bound + run.proof_tolerance * abs(run.lower_bound) / 2
    with run.step("search"):
        done, nearest = areas.search(run.monitor, run.seed, run.threads, iterations, enough)
    run.iterations_done += round(done)
    if not run.has_plan():
        run.failure = f"{AreaRun.failure}. {near_miss(run.model, nearest)}"


def default_iterations(problem: AreaProblem) -> int:
    size = problem.n_departments * min(problem.n_periods, PERIODS_COUNTED)
    return min(ITERATIONS_EACH * size, MOST_ITERATIONS)
