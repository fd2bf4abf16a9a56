"""Azimi and Charmchi's method: a linear program, a table, NR samples from it, and the best one."""

from __future__ import annotations

import math

from dflpb._base.validation import as_count
from dflpb._solve.locations.quick_bound import prove_quickly
from dflpb._solve.locations.relaxation.program import Relaxation
from dflpb._solve.locations.relaxation.relax import (
    check_kind,
    relax,
    relax_by_period,
    relax_for,
    solve_seconds,
)
from dflpb._solve.locations.relaxation.replications import MAX_CAP, as_fraction, count_replications
from dflpb._solve.locations.relaxation.table import to_table
from dflpb._solve.locations.run import LocationRun
from dflpb._solve.locations.sampler import best_of

LP_SHARE = 0.7  # of the time left
REPLICATIONS_SHARE = 0.5
# Estimated seconds beyond which the periods are solved as assignments. For the reduced program
# that loses next to nothing, so it is done early.
LONGEST_LP = {"paper": 0.5, "tight": 60.0, "literal": math.inf}


def apply(
    run: LocationRun,
    *,
    relaxation: str = "paper",
    alpha: float = 0.01,
    cap: int = 10_000,
    smoothing: float = 0.0,
) -> None:
    """`run.iterations`, if given, is the number of samples to draw in place of NR."""
    check_kind(run.problem, relaxation)
    alpha, smoothing = as_fraction("alpha", alpha, ends=False), as_fraction("smoothing", smoothing)
    cap = as_count("cap", cap, 1, MAX_CAP)
    prove_quickly(run)

    table, count = None, cap  # without a solution, all locations are equally likely
    solution = _relax(run, relaxation)
    run.details["relaxation"] = relaxation
    run.details["lp_solver"] = solution and ("highs" if solution.program else "assignment")
    if solution is not None:
        with run.step("table"):
            table = to_table(run.problem, solution.x, smoothing)
        with run.step("replications", REPLICATIONS_SHARE * run.remaining()):
            replications = count_replications(run, solution, alpha, cap, smoothing)
        count = replications.count
        run.details |= {
            "lp_objective": solution.objective,
            "mean_probability": replications.mean_probability,
            "replications": count,
            "replications_capped": replications.capped,
            "lp_resolves": replications.resolves,
        }
    with run.step("sampling"):
        spread = best_of(run, table, count if run.iterations is None else run.iterations)
    run.iterations_done = spread.samples
    if spread.samples:
        run.details["spread"] = spread._asdict()


def _relax(run: LocationRun, kind: str) -> Relaxation | None:
    solution = None
    if solve_seconds(run.problem, kind) <= LONGEST_LP[kind]:
        seconds = LP_SHARE * run.remaining()
        solution = relax(run, kind) if math.isinf(seconds) else relax_for(run, kind, seconds)
    if solution is None:
        with run.step("lp_solve", LP_SHARE * run.remaining()):
            solution = relax_by_period(run, kind)
    return solution
