"""The rules that a plan must keep, each checked as far as a draft allows."""

from __future__ import annotations

import numpy as np

from dflpb._base.names import listed
from dflpb._base.text import amount
from dflpb._check.draft import NOWHERE, Draft, Violation
from dflpb._check.names import quoted
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem


def _departments(problem: Problem, indices: list[int]) -> str:
    names = [quoted(problem.departments[i]) for i in indices]
    return listed(names, len(names), quoted=False, last=" and ")


def assignment_violations(problem: Problem, draft: Draft) -> list[Violation]:
    """Each department needs one location, and no location holds two."""
    found = list(draft.faults)
    for period, layout, explained in zip(problem.periods, draft.plan, draft.explained, strict=True):
        messages = []
        missing = np.flatnonzero((layout == NOWHERE) & ~explained).tolist()
        if len(missing) == len(layout) > 1:
            messages.append("no department has a location")
        elif missing:
            verb = "have" if missing[1:] else "has"
            messages.append(f"{_departments(problem, missing)} {verb} no location")
        for j in np.flatnonzero(np.bincount(layout[layout != NOWHERE]) > 1).tolist():
            who = _departments(problem, np.flatnonzero(layout == j).tolist())
            messages.append(
                f"{who} share location {quoted(problem.locations[j])}, which holds only one"
            )
        found += [
            Violation("assignment", period, f"period {quoted(period)}: {m}") for m in messages
        ]
    return found


def location_violations(problem: Problem, draft: Draft) -> list[Violation]:
    if problem.allowed is None:
        return []
    found = []
    barred = ~problem.allowed[np.arange(problem.n_departments), draft.plan]
    for t, i in np.argwhere(barred & (draft.plan != NOWHERE)).tolist():
        period, choices = problem.periods[t], np.flatnonzero(problem.allowed[i])
        message = (
            f"period {quoted(period)}: {quoted(problem.departments[i])} is not allowed at "
            f"{quoted(problem.locations[draft.plan[t, i]])}"
        )
        if len(choices) == 1:
            message += f"; it is pinned to {quoted(problem.locations[choices[0]])}"
        found.append(Violation("allowed", period, message))
    return found


def budget_violations(problem: Problem, draft: Draft) -> list[Violation]:
    """A move to or from a gap in the draft counts as free, so no overrun is invented."""
    model = model_of(problem)
    if problem.budget is None or model.limit is None:
        return []
    plan = draft.plan
    before = model.layouts_before(plan)
    t, i = np.nonzero((plan != before) & (plan != NOWHERE) & (before != NOWHERE))
    spent = np.zeros_like(model.limit)
    np.add.at(spent, t, model.move_costs(t, i, before[t, i], plan[t, i]))
    granted = problem.budget.tolist()
    found = []
    if problem.carry_over:
        spent = spent.cumsum()
    for k in np.flatnonzero(spent > model.limit).tolist():
        period, used = problem.periods[k], spent[k].item()
        cap = sum(granted[: k + 1]) if problem.carry_over else granted[k]
        so_far = " up to here" if problem.carry_over and k else ""
        message = (
            f"period {quoted(period)}: the moves{so_far} cost {amount(used)}, which is "
            f"{amount(used - cap)} over the budget of {amount(cap)}"
        )
        found.append(Violation("budget", period, message))
    return found
