"""The paper's Problem 2, where each product of two x is replaced by their mean, (10) to (12)."""

from __future__ import annotations

import numpy as np

from dflpb._base.types import Numbers, Reals
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem
from dflpb._solve.locations.relaxation.program import (
    Builder,
    LinearProgram,
    charged_periods,
    first_moves,
)

DROPPED_CONSTANT = 0.25  # of (10); the objective can do without it, the budget rows cannot


def _totals(table: Numbers) -> tuple[Reals, Reals]:
    """Row and column totals over the last two axes, without the diagonal."""
    if table.dtype.kind == "i":  # exact, and without a copy
        own = table.diagonal(axis1=-2, axis2=-1)
        return table.sum(axis=-1, dtype=float) - own, table.sum(axis=-2, dtype=float) - own
    rest = table * (1.0 - np.eye(table.shape[-1]))
    return rest.sum(axis=-1), rest.sum(axis=-2)


def _distinct(problem: Problem) -> Reals:
    """(N, L, N, L): 1 for two departments at two locations, which is where w exists."""
    others, elsewhere = 1 - np.eye(problem.n_departments), 1 - np.eye(problem.n_locations)
    return np.asarray(others[:, None, :, None] * elsewhere[:, None, :])


def _general_handling(problem: Problem, t: int) -> Reals:
    if problem.handling is not None:
        return np.asarray(problem.handling[t], dtype=np.float64)
    assert problem.flow is not None and problem.distance is not None
    return np.asarray(problem.flow[t][:, None, :, None] * (1.0 * problem.distance[:, None, :]))


def _handling(problem: Problem, t: int) -> Reals:
    """(N, L): the handling terms of (13), with w substituted out."""
    if problem.flow is None or problem.distance is None:
        general = _general_handling(problem, t)
        pairs = general * _distinct(problem)
        own = np.einsum("ijij->ij", general)
        return np.asarray(own + (pairs.sum(axis=(2, 3)) + pairs.sum(axis=(0, 1))) / 2)
    (sent, received), (away, towards) = _totals(problem.flow[t]), _totals(problem.distance)
    own = np.outer(1.0 * problem.flow[t].diagonal(), problem.distance.diagonal())
    return np.asarray(own + (np.outer(sent, away) + np.outer(received, towards)) / 2)


def _moving(problem: Problem, t: int) -> tuple[Reals, Reals]:
    """(N, L) twice: period t's spend on x[t - 1] and on x[t], with z substituted out."""
    shape = (problem.n_departments, problem.n_locations)
    if t in (0, problem.n_periods):
        return np.zeros(shape), np.zeros(shape) if t else first_moves(problem)
    if problem.shift_cost is None:
        leave, arrive = _totals(model_of(problem).move_table(t))
        return leave / 2, arrive / 2
    leave = arrive = np.broadcast_to(problem.shift_cost[t, :, None] * (shape[1] - 1.0), shape)
    if problem.shift_cost_per_distance is not None and problem.distance is not None:
        rate, (away, towards) = problem.shift_cost_per_distance[t], _totals(problem.distance)
        leave, arrive = leave + np.outer(rate, away), arrive + np.outer(rate, towards)
    return leave / 2, arrive / 2


def period_cost(problem: Problem, t: int) -> Reals:
    """(N, L): the coefficients of x[t] in (13)."""
    cost = model_of(problem).weight[t] * (_handling(problem, t) + _moving(problem, t)[1])
    if t + 1 < problem.n_periods:
        cost += model_of(problem).weight[t + 1] * _moving(problem, t + 1)[0]
    return np.asarray(cost)


def _spending(problem: Problem) -> tuple[Reals, Reals, Reals, Reals]:
    """Each period's spend on x[t - 1] and on x[t], its constant, and the limits on its totals.

    Interpolation can charge a plan that never moves. A limit is raised to that charge where it is
    lower, so that a feasible problem always has a feasible program.
    """
    limit = model_of(problem).limit
    assert limit is not None
    periods = range(problem.n_periods)
    leave, arrive = map(np.array, zip(*(_moving(problem, t) for t in periods), strict=True))
    constant = -2 * DROPPED_CONSTANT * leave.sum(axis=(1, 2))
    layout = model_of(problem).least_spend_plan()[0]
    still = (leave + arrive)[:, np.arange(len(layout)), layout].sum(axis=1) + constant
    raised = np.maximum(limit, charged_periods(problem) @ still)
    return leave, arrive, constant, raised


def _allowed(problem: Problem) -> Numbers:
    return np.ones(1) if problem.allowed is None else problem.allowed


def build_reduced(problem: Problem) -> LinearProgram:
    """Problem 2 on x alone: T·N·L variables."""
    cost = np.array([period_cost(problem, t) for t in range(problem.n_periods)])
    model, binding = Builder(problem, cost, _allowed(problem)), np.zeros(0, dtype=bool)
    if model_of(problem).limit is not None:
        leave, arrive, constant, limit = _spending(problem)
        charged = charged_periods(problem)
        most = (leave.max(axis=2) + arrive.max(axis=2)).sum(axis=1) + constant
        binding = charged @ most > limit
        rows = model.at_most.new((limit - charged @ constant)[binding])
        row, t = np.nonzero(charged[binding])
        model.at_most.put(rows[row, None, None], model.x[t], arrive[t])
        model.at_most.put(rows[row, None, None], model.x[t - 1], leave[t])  # all 0 for t = 0
    return model.finish("paper", model.x, int(binding.sum()))


def build_literal(problem: Problem) -> LinearProgram:
    """Problem 2 with z, w, B and LB as printed: about T·N²·L² variables."""
    periods, weight = range(problem.n_periods), model_of(problem).weight
    handling = np.array([_general_handling(problem, t) for t in periods])
    moves = np.array([model_of(problem).move_table(t) for t in periods], dtype=np.float64)[1:]
    first = first_moves(problem)
    linear = weight[:, None, None] * np.einsum("tijij->tij", handling)
    linear[0] += first
    model = Builder(problem, linear, _allowed(problem))
    x, equal = model.x, model.equal

    def mean_of(one: Numbers, other: Numbers, cost: Reals) -> Numbers:
        mean, rows = model.variables(cost), equal.new(np.zeros(cost.shape))
        for columns, factor in ((one, 1), (other, 1), (mean, -2)):
            equal.put(rows, columns, factor)
        return mean

    z = mean_of(x[:-1, :, :, None], x[1:, :, None], weight[1:, None, None, None] * moves)  # (16)
    i, j, k, m = np.nonzero(_distinct(problem))
    mean_of(x[:, i, j], x[:, k, m], weight[:, None] * handling[:, i, j, k, m])  # w, (17)

    if model_of(problem).limit is not None:
        constant, limit = _spending(problem)[2:]
        # Counted in units of the dearest move, so that the rows are well scaled.
        unit = max(moves.max(initial=0), first.max()) or 1.0
        available, left = model.variables(np.zeros((2, len(periods))), np.inf)  # B and LB, (24)
        balance = equal.new(-constant / unit)  # (18), which with LB >= 0 is also (20)
        equal.put(balance, left)
        equal.put(balance, available, -1)
        equal.put(balance[0], x[0], first / unit)
        equal.put(balance[1:, None, None, None], z, moves / unit)
        funds = equal.new((np.diff(limit, prepend=0) if problem.carry_over else limit) / unit)
        equal.put(funds, available)  # (19)
        equal.put(funds[1:], left[:-1], -1.0 * problem.carry_over)
    return model.finish("literal", x)
