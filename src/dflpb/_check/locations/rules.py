"""The rules that a plan on locations must keep, each checked as far as a draft allows."""

from __future__ import annotations

from typing import Any

import numpy as np

from dflpb._base.names import listed
from dflpb._base.types import Numbers, Plan
from dflpb._check import Violation
from dflpb._check.drafts import draft_of
from dflpb._check.locations.draft import NOWHERE, Draft, draft_from_layouts
from dflpb._check.locations.files import draft_from_file
from dflpb._check.names import quoted
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem


def examine(problem: Problem, plan: Any) -> tuple[list[Violation], Numbers, Plan | None]:
    draft = draft_of(problem, plan, draft_from_file, draft_from_layouts)
    faults = assignment_violations(problem, draft)
    violations = faults + location_violations(problem, draft)
    return violations, _spend(problem, draft), None if faults else draft.plan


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


def _spend(problem: Problem, draft: Draft) -> Numbers:
    """A move to or from a gap in the draft counts as free, so no overrun is invented."""
    model = model_of(problem)
    plan = draft.plan
    before = model.layouts_before(plan)
    t, i = np.nonzero((plan != before) & (plan != NOWHERE) & (before != NOWHERE))
    spent = np.zeros(problem.n_periods, np.int64 if model.integer else np.float64)
    np.add.at(spent, t, model.move_costs(t, i, before[t, i], plan[t, i]))
    return spent
