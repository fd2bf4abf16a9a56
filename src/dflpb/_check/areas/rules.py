"""The rules that a plan of rectangles must keep, each checked as far as a draft allows."""

from __future__ import annotations

from typing import Any

from dflpb._base.types import Numbers, Plan
from dflpb._check import Violation
from dflpb._check.areas.draft import draft_from_layouts
from dflpb._check.areas.files import draft_from_file
from dflpb._check.drafts import broken, draft_of
from dflpb._check.names import quoted
from dflpb._model.area_problem import AreaProblem
from dflpb._model.kinds import model_of


def examine(problem: AreaProblem, plan: Any) -> tuple[list[Violation], Numbers, Plan | None]:
    draft, model = draft_of(problem, plan, draft_from_file, draft_from_layouts), model_of(problem)
    gaps = model.missing(draft.plan)
    for t, missing in enumerate(gaps):
        draft.lack(t, missing, "rectangle")
    violations = draft.faults + [
        broken(fault.rule, problem.periods[fault.period], model.in_words(draft.plan, fault, quoted))
        for fault in model.faults(draft.plan)
    ]
    if draft.faults:
        return violations, model.spend_between(draft.plan, gaps), None
    return violations, model.spend(draft.plan), draft.plan
