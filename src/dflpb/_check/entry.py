"""Checks a plan: the rules of its kind of problem, then the budget."""

from __future__ import annotations

from typing import Any

import numpy as np

from dflpb._base.text import amount
from dflpb._base.types import Numbers, Plan
from dflpb._check import Check, Violation
from dflpb._check.areas import rules as areas
from dflpb._check.drafts import broken
from dflpb._check.locations import rules as locations
from dflpb._model.breakdown import breakdown_of
from dflpb._model.kinds import AnyProblem, by_kind, model_of, require_problem


def check(problem: AnyProblem, plan: Any) -> Check:
    """Costs a plan and lists the rules that it breaks.

    Args:
        problem: What the plan is for.
        plan: A file (workbook, CSV, JSON or QAPLIB solution), a Result, a frame, or a layout
            for each period, by index, by name or as rectangles.

    Raises:
        InputError: If `plan` cannot be read as a plan for this problem. Broken rules do not raise.
    """
    require_problem(problem, "check")
    violations, spend, whole = examine(problem, plan)
    violations += _budget_violations(problem, spend)
    order = {None: -1} | {period: t for t, period in enumerate(problem.periods)}
    violations.sort(key=lambda violation: order[violation.period])
    return Check(tuple(violations), whole, None if whole is None else breakdown_of(problem, whole))


def examine(problem: AnyProblem, plan: Any) -> tuple[list[Violation], Numbers, Plan | None]:
    """The broken rules but the budget, each period's spend, and the plan if it can be costed."""
    return by_kind(problem, locations.examine, areas.examine, plan)


def _budget_violations(problem: AnyProblem, spent: Numbers) -> list[Violation]:
    if problem.budget is None or (limit := model_of(problem).limit) is None:
        return []
    granted = problem.budget.tolist()
    found = []
    spent = model_of(problem).charged(spent)
    for k in np.flatnonzero(spent > limit).tolist():
        period, used = problem.periods[k], spent[k].item()
        cap = sum(granted[: k + 1]) if problem.carry_over else granted[k]
        so_far = " up to here" if problem.carry_over and k else ""
        message = (
            f"the moves{so_far} cost {amount(used)}, which is {amount(used - cap)} over the budget "
            f"of {amount(cap)}"
        )
        found.append(broken("budget", period, message))
    return found
