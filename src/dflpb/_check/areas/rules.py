"""The rules that a plan of rectangles must keep, each checked as far as a draft allows."""

from __future__ import annotations

from itertools import compress
from typing import Any

import numpy as np

from dflpb._base.names import listed
from dflpb._base.types import Numbers, Plan
from dflpb._check import Violation
from dflpb._check.areas.draft import draft_from_layouts
from dflpb._check.areas.files import draft_from_file
from dflpb._check.drafts import draft_of
from dflpb._check.names import quoted
from dflpb._model.area_problem import AreaProblem
from dflpb._model.kinds import model_of


def examine(problem: AreaProblem, plan: Any) -> tuple[list[Violation], Numbers, Plan | None]:
    draft, model = draft_of(problem, plan, draft_from_file, draft_from_layouts), model_of(problem)
    gaps = model.missing(draft.plan)
    for k, missing in enumerate(gaps & ~draft.explained):
        if names := [quoted(name) for name in compress(problem.departments, missing)]:
            who = listed(names, len(names), quoted=False, last=" and ")
            draft.fault(k, f"{who} {'have' if names[1:] else 'has'} no rectangle")
    violations = list(draft.faults)
    for fault in model.faults(draft.plan):
        period = problem.periods[fault.period]
        message = f"period {quoted(period)}: {model.in_words(draft.plan, fault, quoted)}"
        violations.append(Violation(fault.rule, period, message))
    if not draft.faults:
        return violations, model.spend(draft.plan), draft.plan
    # A move to or from a gap in the draft counts as free, so no overrun is invented.
    gaps[1:] |= gaps[:-1].copy()
    t, i = np.nonzero(model.moved(draft.plan) & ~gaps)
    costs = model.move_costs(t, i, model.layouts_before(draft.plan)[t, i], draft.plan[t, i])
    return violations, np.bincount(t, costs, problem.n_periods), None
