"""One plan's costs, budget and moves, by period."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.types import Names, Numbers, Plan
from dflpb._base.validation import as_layout
from dflpb._model.problem import Problem


@dataclass(frozen=True)
class Move:
    """A department's move at the start of a period, by name. The cost is not discounted."""

    period: str
    department: str
    origin: str
    destination: str
    cost: float


@dataclass(frozen=True, eq=False)
class Breakdown:
    """`cost` is the discounted total. The arrays have one undiscounted entry for each period.

    `available` and `left_over` are None without a budget. `feasible` says whether the plan keeps
    to the budget and the allowed locations.
    """

    periods: Names
    cost: float
    handling: Numbers
    spend: Numbers
    available: Numbers | None
    left_over: Numbers | None
    moves: tuple[Move, ...]
    feasible: bool


def as_plan(problem: Problem, plan: Any, name: str = "plan") -> Plan:
    """From a layout for each period, by index or by name, or from a Result."""
    plan = getattr(plan, "plan", plan)
    try:
        layouts = list(plan)
    except TypeError:
        raise InputError(f"{name} must hold a layout for each period, not {plan!r:.60}") from None
    if len(layouts) != problem.n_periods:
        raise InputError(
            f"{name} needs {problem.n_periods} layouts, one a period, not {len(layouts)}"
        )
    return np.array(
        [
            as_layout(f"{name}, period {period!r},", layout, problem.departments, problem.locations)
            for period, layout in zip(problem.periods, layouts, strict=True)
        ]
    )


def breakdown(problem: Problem, plan: Any) -> Breakdown:
    """Costs a plan period by period. The plan need not keep the rules."""
    plan = as_plan(problem, plan)
    handling, spend = problem._model.period_costs(plan)
    available = left_over = None
    if problem.budget is not None:
        left_over = problem.budget - spend  # equation (4)
        if problem.carry_over:
            left_over = left_over.cumsum()  # equation (5)
        available = left_over + spend
    return Breakdown(
        periods=problem.periods,
        cost=problem._model.cost(plan),
        handling=handling,
        spend=spend,
        available=available,
        left_over=left_over,
        moves=_moves(problem, plan),
        feasible=problem._model.is_feasible(plan),
    )


def layouts_before(problem: Problem, plan: Plan) -> Plan:
    """(T, N): where the departments stand just before each period."""
    first = plan[0] if problem.initial_layout is None else problem.initial_layout
    return np.vstack([first, plan[:-1]])


def move_costs(
    problem: Problem, t: Numbers, i: Numbers, origin: Numbers, destination: Numbers
) -> Numbers:
    """What each of some moves spends. The arguments are index arrays of one length."""
    if problem.rearrangement is not None:
        return np.asarray(problem.rearrangement[t, i, origin, destination])
    assert problem.shift_cost is not None
    cost = problem.shift_cost[t, i]
    if problem.shift_cost_per_distance is not None and problem.distance is not None:
        cost += problem.shift_cost_per_distance[t, i] * problem.distance[origin, destination]
    return np.asarray(cost)


def _moves(problem: Problem, plan: Plan) -> tuple[Move, ...]:
    before = layouts_before(problem, plan)
    t, i = np.nonzero(plan != before)
    origin, destination = before[t, i], plan[t, i]
    cost = move_costs(problem, t, i, origin, destination)
    places = problem.locations
    return tuple(
        Move(problem.periods[t], problem.departments[i], places[a], places[b], paid)
        for t, i, a, b, paid in zip(t, i, origin, destination, cost.tolist(), strict=True)
    )
