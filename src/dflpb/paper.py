"""The steps of Azimi and Charmchi's method, one by one. `solve(problem, "paper")` runs them all.

program = paper.build(problem)
relaxation = paper.relax(program)
table = paper.probability_table(problem, relaxation.x)
plans = paper.sample(problem, table, paper.replications(relaxation).count)
best = plans[dflpb.evaluate(problem, plans).argmin()]
"""

from __future__ import annotations

import numpy as _np
from numpy.typing import ArrayLike as _ArrayLike

from dflpb._base import validation as _validation
from dflpb._base.errors import InputError as _InputError
from dflpb._base.types import Reals as _Reals
from dflpb._model.kinds import model_of as _model_of
from dflpb._model.problem import Problem as _Problem
from dflpb._solve.locations.relaxation import highs as _highs
from dflpb._solve.locations.relaxation import relax as _relax
from dflpb._solve.locations.relaxation import replications as _replications
from dflpb._solve.locations.relaxation import table as _table
from dflpb._solve.locations.relaxation.program import LinearProgram, Relaxation
from dflpb._solve.locations.relaxation.replications import Replications
from dflpb._solve.locations.run import LocationRun as _Run
from dflpb.blocks import sample

__all__ = [
    "LinearProgram",
    "Relaxation",
    "Replications",
    "build",
    "probability_table",
    "relax",
    "replications",
    "runs_needed",
    "sample",
]


def build(problem: _Problem, relaxation: str = "paper") -> LinearProgram:
    """Step 1: the sparse linear program.

    Args:
        relaxation: "paper" is Problem 2 with z and w substituted out, and "literal" keeps them.
            "tight" is a program whose optimum is a lower bound on the cost.
    """
    _validation.require_type("build", problem, _Problem)
    _relax.check_kind(problem, relaxation)
    program = _relax.build_program(_Run(problem, "paper"), relaxation)
    assert program is not None
    return program


def relax(program: LinearProgram, *, time_limit: float | None = None) -> Relaxation:
    """Step 2: solves the program with HiGHS. Raises TimeoutError if the time ends first."""
    _validation.require_type("relax", program, LinearProgram)
    if time_limit is not None:
        time_limit = _validation.as_real("time_limit", time_limit, least=0)
    run = _Run(program.problem, "paper", time_limit=time_limit)
    if (solution := _highs.solve_program(run, program)) is not None:
        return solution
    if time_limit is not None and run.remaining() <= 0.05 * time_limit:
        raise TimeoutError(f"the linear program was not solved in {time_limit:g} s")
    raise _InputError("HiGHS found no solution of the linear program")


def probability_table(problem: _Problem, x: _ArrayLike, *, smoothing: float = 0.0) -> _Reals:
    """(T, N, L): x with each row made a distribution over the department's allowed locations.

    Negative entries count as 0, and a row with nothing positive becomes uniform. `smoothing` is
    the share, from 0 to 1, of the uniform distribution that is mixed in.
    """
    _validation.require_type("probability_table", problem, _Problem)
    if not (type(x) is _np.ndarray and x.dtype == _np.float64 and x.flags.aligned):
        x = _validation.as_numbers("x", x).astype(_np.float64)
    shape = (problem.n_periods, problem.n_departments, problem.n_locations)
    if x.shape != shape:
        raise _InputError(f"x must have the shape {shape}, (T, N, L), not {x.shape}")
    smoothing = _replications.as_fraction("smoothing", smoothing)
    try:
        return _table.to_table(problem, x, smoothing)
    except ValueError:
        axes = _model_of(problem).axes_of("period", "department", "location")
        _validation.check_values("x", x, axes, negative=True)
        raise


def replications(
    relaxation: Relaxation,
    *,
    alpha: float = 0.01,
    cap: int = 10_000,
    smoothing: float = 0.0,
    seed: int = 0,
) -> Replications:
    """Step 3: NR, the draws that give each period's likeliest layout with probability 1 - alpha."""
    _validation.require_type("replications", relaxation, Relaxation)
    return _replications.count_replications(
        _Run(relaxation.problem, "paper", seed=_validation.as_count("seed", seed, 0, 2**64 - 1)),
        relaxation,
        _replications.as_fraction("alpha", alpha, ends=False),
        _validation.as_count("cap", cap, 1, _replications.MAX_CAP),
        _replications.as_fraction("smoothing", smoothing),
    )


def runs_needed(probability: float, alpha: float = 0.01) -> float:
    """Equation (28): the draws that meet an event with probability 1 - alpha; an int, or inf."""
    return _replications.runs_needed(
        _replications.as_fraction("probability", probability),
        _replications.as_fraction("alpha", alpha, ends=False),
    )
