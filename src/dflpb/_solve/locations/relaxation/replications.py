"""How many plans to draw: the paper's steps 0 to 4, and equations (25) to (29)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.types import Reals
from dflpb._base.validation import as_real
from dflpb._solve.locations.relaxation import highs
from dflpb._solve.locations.relaxation.program import Relaxation
from dflpb._solve.locations.relaxation.table import to_table
from dflpb._solve.locations.run import LocationRun

MAX_CAP = 2**53
CERTAIN = 1 - 1e-6  # a solver's 1
RESOLVE_SECONDS = 3.0  # of estimates, not of the clock, so that a seed gives one count


@dataclass(frozen=True, eq=False, kw_only=True)
class Replications:
    """The number of plans to draw, and what it follows from.

    Attributes:
        count: NR of (29), at most the cap.
        capped: Whether the cap lowered it.
        probabilities: (T, N), the set P: each department's probability when it was fixed.
        resolves: How often the program was solved again.
    """

    count: int
    capped: bool
    probabilities: Reals
    resolves: int

    @property
    def mean_probability(self) -> float:
        return float(self.probabilities.mean())


def as_fraction(name: str, given: object, *, ends: bool = True) -> float:
    value = as_real(name, given)
    if not (0 <= value <= 1 if ends else 0 < value < 1):
        raise InputError(
            f"{name} must lie {'' if ends else 'strictly '}between 0 and 1, not {value}"
        )
    return value


def runs_needed(probability: float, alpha: float) -> float:
    """(28), rounded up; infinite for a probability too small to matter."""
    if probability >= 1:
        return 1
    runs = math.log(alpha) / math.log1p(-probability) if probability > 0 else math.inf
    return max(1, math.ceil(runs)) if math.isfinite(runs) else runs


def count_replications(
    run: LocationRun, relaxation: Relaxation, alpha: float, cap: int, smoothing: float
) -> Replications:
    chosen, resolves = _fix_in_turn(run, relaxation)
    problem = run.problem
    choices = problem.n_locations if problem.allowed is None else problem.allowed.sum(axis=1)
    chosen = (1 - smoothing) * chosen + smoothing / choices
    needed = runs_needed(float(chosen.prod(axis=1).min()), alpha)  # (25) and (29)
    return Replications(
        count=int(min(needed, cap)), capped=needed > cap, probabilities=chosen, resolves=resolves
    )


def _fix_in_turn(run: LocationRun, relaxation: Relaxation) -> tuple[Reals, int]:
    """Fixes the likeliest placement left, and solves again, until all departments are placed."""
    problem, program = run.problem, relaxation.program
    x, rng = to_table(problem, relaxation.x), np.random.default_rng(run.seed)
    chosen, waiting = np.ones(x.shape[:2]), np.ones(x.shape[:2], dtype=bool)
    resolves = affordable = 0
    if program is not None:
        lower = np.zeros(len(program.cost))
        seconds = highs.solve_seconds(program.kind, len(lower), problem.budget is not None)
        affordable = int(RESOLVE_SECONDS / seconds) + 1
    while True:
        # Fixing a variable that is 1 already cannot change the solution.
        likeliest = x.max(axis=2)
        certain = waiting & (likeliest >= CERTAIN)
        waiting &= ~certain
        if not waiting.any():
            return chosen, resolves
        if program is None or resolves >= affordable:
            break
        ties = np.argwhere(waiting[:, :, None] & (x >= likeliest[waiting].max() - 1e-9))
        t, i, j = ties[rng.integers(len(ties))]
        chosen[t, i], waiting[t, i] = x[t, i, j], False
        lower[program.x_index[t, i, j]] = 1
        lower[program.x_index[certain[:, :, None] & (x >= CERTAIN)]] = 1
        resolves += 1
        # Fixed placements can leave no way to keep the budget.
        if (again := highs.solve_program(run, program, lower)) is None:
            break
        x = to_table(problem, again.x)
    chosen[waiting] = likeliest[waiting]
    return chosen, resolves
