"""The rules that a plan on locations must keep, each checked as far as a draft allows."""

from __future__ import annotations

from typing import Any

import numpy as np

from dflpb._base.types import Numbers, Plan
from dflpb._check import Violation
from dflpb._check.drafts import broken, draft_of
from dflpb._check.locations.draft import NOWHERE, Draft, draft_from_layouts
from dflpb._check.locations.files import draft_from_file
from dflpb._check.names import quoted
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem


def examine(problem: Problem, plan: Any) -> tuple[list[Violation], Numbers, Plan | None]:
    draft = draft_of(problem, plan, draft_from_file, draft_from_layouts)
    _check_assignment(draft)
    spend = model_of(problem).spend_between(draft.plan, draft.plan == NOWHERE)
    return draft.faults + _barred(problem, draft.plan), spend, None if draft.faults else draft.plan


def _check_assignment(draft: Draft) -> None:
    """Each department needs one location, and no location holds two."""
    for t, layout in enumerate(draft.plan):
        if len(layout) > 1 and (layout == NOWHERE).all() and not draft.explained[t].any():
            draft.fault(t, "no department has a location")
        else:
            draft.lack(t, layout == NOWHERE, "location")
        for j in np.flatnonzero(np.bincount(layout[layout != NOWHERE]) > 1).tolist():
            where = quoted(draft.problem.locations[j])
            draft.fault(t, f"{draft.who(layout == j)} share location {where}, which holds only one")


def _barred(problem: Problem, plan: Plan) -> list[Violation]:
    if problem.allowed is None:
        return []
    found = []
    barred = ~problem.allowed[np.arange(problem.n_departments), plan]
    for t, i in np.argwhere(barred & (plan != NOWHERE)).tolist():
        where, choices = problem.locations[plan[t, i]], np.flatnonzero(problem.allowed[i])
        message = f"{quoted(problem.departments[i])} is not allowed at {quoted(where)}"
        if len(choices) == 1:
            message += f"; it is pinned to {quoted(problem.locations[choices[0]])}"
        found.append(broken("allowed", problem.periods[t], message))
    return found
