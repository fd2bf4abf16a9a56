"""Guesses the work of a proof that goes forward from today's layout."""

from __future__ import annotations

import math

import numpy as np

from dflpb._base.types import Reals
from dflpb._model.kinds import model_of
from dflpb._solve.locations.methods.states import States

BUCKETS = 200  # into which the budget is divided, to count what it can pay for
MOST_MOVERS = 40


def forward_steps(states: States, most: float) -> float:
    """Good to a factor of about ten. Infinite without today's layout, and perhaps above `most`.

    The proof searches each set of departments that the budget can move. Its bounds leave a few
    times the square root of their arrangements to be looked at.
    """
    problem = states.problem
    n, size, limit = problem.n_departments, problem.n_locations, model_of(problem).limit
    tables = problem.n_periods * n * size * size / 8
    if problem.initial_layout is None or tables > most:
        return math.inf
    funds = np.full(problem.n_periods, np.inf) if limit is None else limit.astype(np.float64)
    prices = _least_prices(states)
    sets = sum(_count_sets(prices, f) for f in (funds if problem.carry_over else funds.cumsum()))
    movers = np.arange(MOST_MOVERS + 1)
    arrangements = np.cumprod(np.where(movers, movers + size - n, 1.0))
    each = 10 + movers**2 * (movers + size - n) / 2 + 5 * np.sqrt(arrangements)
    return float(tables + np.sum(sets * each))


def _least_prices(states: States) -> Reals:
    """What each department that is not pinned pays at least to leave today's location."""
    problem = states.problem
    assert problem.initial_layout is not None
    t, i, j = np.ix_(*map(range, (problem.n_periods, *states.open.shape)))
    t, i, j = np.broadcast_arrays(t, i, j)
    home = problem.initial_layout[i]
    costs = model_of(problem).move_costs(t, i, home, j)
    prices = np.where(states.open & (j != home), costs, np.inf).min(axis=(0, 2))
    return np.asarray(prices[np.isfinite(prices)])


def _count_sets(prices: Reals, funds: float) -> Reals:
    """How many sets of 0, 1, ... departments the funds pay for."""
    ways = np.zeros((MOST_MOVERS + 1, BUCKETS + 1))
    ways[0, 0] = 1
    for share in np.rint(prices[prices <= funds] / (funds or 1) * BUCKETS).astype(int).tolist():
        ways[1:, share:] += ways[:-1, : BUCKETS + 1 - share].copy()
    return np.asarray(ways.sum(axis=1))
