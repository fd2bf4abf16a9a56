"""One plan's costs, budget and moves, by period."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from dflpb._base.types import Names, Numbers, Plan
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._model.model import Model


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
    to the budget and the other rules.
    """

    periods: Names
    cost: float
    handling: Numbers
    spend: Numbers
    available: Numbers | None
    left_over: Numbers | None
    moves: tuple[Move, ...]
    feasible: bool


def breakdown_of(problem: AnyProblem, plan: Any) -> Breakdown:
    """Of a plan as dflpb stores it, which need not keep the rules."""
    model = model_of(problem)
    plan = model.as_plan(plan)
    handling, spend = model.period_costs(plan)
    available = left_over = None
    if problem.budget is not None:
        left_over = problem.budget - spend  # equation (4)
        if problem.carry_over:
            left_over = left_over.cumsum()  # equation (5)
        available = left_over + spend
    return Breakdown(
        periods=problem.periods,
        cost=model.cost(plan),
        handling=handling,
        spend=spend,
        available=available,
        left_over=left_over,
        moves=_moves(model, plan),
        feasible=model.is_feasible(plan),
    )


def _moves(model: Model, plan: Plan) -> tuple[Move, ...]:
    t, i = np.nonzero(model.moved(plan))
    origin, destination = model.layouts_before(plan)[t, i], plan[t, i]
    cost = model.move_costs(t, i, origin, destination).tolist()
    when, who = (model.periods[k] for k in t.tolist()), (model.departments[k] for k in i.tolist())
    return tuple(map(Move, when, who, *map(model.place_names, (origin, destination)), cost))
