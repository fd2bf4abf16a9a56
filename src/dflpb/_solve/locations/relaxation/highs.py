"""Solves a linear program with HiGHS, within a run's time and open to Ctrl-C."""

from __future__ import annotations

import math
import sys
from functools import partial
from typing import Any

import numpy as np

from dflpb._base.types import Reals
from dflpb._solve.locations.relaxation.interruptible import in_process, in_thread
from dflpb._solve.locations.relaxation.program import LinearProgram, Relaxation
from dflpb._solve.locations.relaxation.tight import dual_bound
from dflpb._solve.locations.run import LocationRun

IMPORT_SECONDS = 0.6  # for scipy.optimize
LONGEST_IN_THREAD = 0.9
LARGEST_FOR_SIMPLEX = (
    10_000  # variables of a tight program; the interior point method scales better
)


def import_seconds() -> float:
    return 0.0 if "scipy.optimize" in sys.modules else IMPORT_SECONDS


def solve_seconds(kind: str, variables: int, budget: bool) -> float:
    """A cautious estimate, fitted to published and generated plants."""
    if kind == "tight":
        return 0.004 + (0.8 if budget else 0.5) * math.pow(variables / 8100, 2)
    return 0.004 + 0.07 * math.pow(variables / 4500, 1.4)


def _scaled(matrix: Any, side: Reals) -> tuple[Any, Reals, Reals]:
    """HiGHS takes very large or small coefficients for infeasibility."""
    if not len(side):
        return None, side, side
    largest = abs(matrix).max(axis=1).toarray().ravel()
    factor = 1 / np.where(largest > 1e-300, largest, 1)
    return matrix.multiply(factor[:, None]).tocsr(), side * factor, factor


def solve_program(
    run: LocationRun, program: LinearProgram, lower: Reals | None = None
) -> Relaxation | None:
    """None if the run stops first, or if raising the variables to `lower` leaves no solution."""
    from scipy.optimize import linprog

    if run.monitor.stopped():
        return None
    width, tight = len(program.cost), program.kind == "tight"
    unit = float(np.abs(program.cost).max()) / 1000 or 1.0
    a_eq, b_eq, eq_factor = _scaled(program.a_eq, program.b_eq)
    a_ub, b_ub, ub_factor = _scaled(program.a_ub, program.b_ub)
    simplex = not tight or width <= LARGEST_FOR_SIMPLEX
    seconds = solve_seconds(program.kind, width, run.problem.budget is not None)

    def solve_with(rows: int) -> Any:
        call = partial(
            linprog,
            program.cost / unit,
            *((a_ub[:rows], b_ub[:rows]) if rows else (None, None)),
            a_eq,
            b_eq,
            bounds=np.column_stack([np.zeros(width) if lower is None else lower, program.upper]),
            method="highs-ds" if simplex else "highs-ipm",
            options={"time_limit": run.remaining()},
        )
        away = in_thread if seconds <= LONGEST_IN_THREAD else in_process
        return away(call, run.monitor.stopped)

    # The budget's dense rows double the simplex method's time, and they seldom bind.
    rows = len(b_ub) - (program.budget_rows if simplex and lower is None else 0)
    found = solve_with(rows)
    solved = found is not None and found.status == 0
    if solved and rows < len(b_ub) and (a_ub[rows:] @ found.x > b_ub[rows:] + 1e-9).any():
        found = solve_with(rows := len(b_ub))
    if found is None or found.status != 0:
        return None

    bound = -math.inf
    if tight and lower is None:
        equal = found.eqlin.marginals * eq_factor
        at_most = np.pad(found.ineqlin.marginals, (0, len(b_ub) - rows)) * ub_factor
        bound = dual_bound(program, equal * unit, at_most * unit)
        run.prove(bound)
    return Relaxation(
        problem=run.problem,
        x=found.x[program.x_index],
        objective=float(program.cost @ found.x),
        bound=bound,
        program=program,
    )
