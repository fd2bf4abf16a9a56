"""A linear program that every feasible plan satisfies at no more than its cost."""

from __future__ import annotations

import numpy as np

from dflpb._base.types import Reals
from dflpb._core import bounds
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem
from dflpb._solve.locations.relaxation.program import (
    Builder,
    LinearProgram,
    charged_periods,
    first_moves,
)

EPSILON = float(np.finfo(np.float64).eps)


def _cheapest_arrivals(problem: Problem, t: int) -> Reals:
    """(N, L): the least that each department spends in period t to come to each location."""
    barrier = np.diag(np.full(problem.n_locations, np.inf))
    if problem.shift_cost is None:
        return np.asarray((model_of(problem).move_table(t) + barrier).min(axis=1))
    spend = problem.shift_cost[t, :, None] + np.zeros(problem.n_locations)
    if problem.shift_cost_per_distance is not None and problem.distance is not None:
        nearest = (problem.distance + barrier).min(axis=0)
        spend += np.outer(problem.shift_cost_per_distance[t], nearest)
    return np.asarray(spend)


def build_tight(problem: Problem, placement: Reals) -> LinearProgram:
    """`placement` is the Gilmore-Lawler cost of each department, location and stage.

    A department stays at j to the extent that both x[t - 1] and x[t] have it there. The variable
    here is the rest of x[t], what arrives, which needs one row where what stays needs two.
    """
    first = np.array(bounds.stages(model_of(problem).native)[0])
    possible = np.isfinite(placement)
    model = Builder(problem, np.where(possible, placement, 0), possible)
    x, at_most = model.x, model.at_most

    spend = np.array([first_moves(problem), *(_cheapest_arrivals(problem, t) for t in first[1:-1])])
    stage, i, j = np.nonzero(possible[1:] & (spend[1:] > 0))
    stage += 1
    price = spend[stage, i, j]
    arrives = model.variables(model_of(problem).weight[first[stage]] * price)
    rows = at_most.new(np.zeros(len(arrives)))
    at_most.put(rows, x[stage, i, j])
    at_most.put(rows, x[stage - 1, i, j], -1)
    at_most.put(rows, arrives, -1)

    binding = np.zeros(0, dtype=bool)
    if (limits := model_of(problem).limit) is not None:
        charged = charged_periods(problem)[:, first[:-1]]
        binding = charged @ spend.max(axis=2).sum(axis=1) > limits
        for counted, limit in zip(charged[binding], limits[binding], strict=True):
            row = at_most.new(limit)
            at_most.put(row, x[0], counted[0] * spend[0])
            at_most.put(row, arrives, counted[stage] * price)
    return model.finish("tight", x.repeat(np.diff(first), axis=0), int(binding.sum()))


def dual_bound(program: LinearProgram, equal: Reals, at_most: Reals) -> float:
    """The Lagrangian bound, which holds for any multipliers and so for any solver's tolerances."""
    value = size = 0.0
    reduced, sizes = program.cost.copy(), np.abs(program.cost)
    for matrix, side, dual in (
        (program.a_eq, program.b_eq, equal),
        (program.a_ub, program.b_ub, np.minimum(at_most, 0)),
    ):
        value += float(side @ dual)
        size += float(np.abs(side) @ np.abs(dual))
        reduced -= matrix.T @ dual
        sizes += abs(matrix).T @ np.abs(dual)
    # No sum here, nor in a plan's cost or spend, has more terms than this.
    error = EPSILON * (len(reduced) + len(equal) + len(at_most) + 8)
    return float(value - error * size + np.minimum(reduced - error * sizes, 0) @ program.upper)
