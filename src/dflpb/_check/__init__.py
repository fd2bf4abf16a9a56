"""Costs a plan that a person made or edited, and names each rule that it breaks."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.types import Plan
from dflpb._check.draft import NOWHERE, Draft, Violation, draft_from_layouts
from dflpb._check.rules import assignment_violations, budget_violations, location_violations
from dflpb._model.breakdown import Breakdown, breakdown
from dflpb._model.kinds import require_problem
from dflpb._model.problem import Problem


@dataclass(frozen=True, eq=False)
class Check:
    """What `check` found.

    Attributes:
        violations: Each broken rule, by period.
        plan: (T, N), or None unless each department has a location of its own in each period.
        breakdown: The plan's costs and moves by period; None when `plan` is.
    """

    violations: tuple[Violation, ...]
    plan: Plan | None
    breakdown: Breakdown | None

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def cost(self) -> float | None:
        """The discounted total. A plan that breaks the budget or a pin still has one."""
        return None if self.breakdown is None else self.breakdown.cost


def check(problem: Problem, plan: Any) -> Check:
    """Costs a plan and lists the rules that it breaks.

    Args:
        problem: What the plan is for.
        plan: A file (workbook, CSV, JSON or QAPLIB solution), a Result, or a layout for each
            period, by index or by name.

    Raises:
        InputError: If `plan` cannot be read as a plan for this problem. Broken rules do not raise.
    """
    require_problem(problem, "check")
    draft = _draft(problem, plan)
    faults = assignment_violations(problem, draft)
    violations = faults + location_violations(problem, draft) + budget_violations(problem, draft)
    order = {None: -1} | {period: t for t, period in enumerate(problem.periods)}
    violations.sort(key=lambda violation: order[violation.period])
    if faults:
        return Check(tuple(violations), None, None)
    assert not np.any(draft.plan == NOWHERE)
    return Check(tuple(violations), draft.plan, breakdown(problem, draft.plan))


def read_plan(problem: Problem, path: str | os.PathLike[str]) -> Plan:
    """The plan in a file. It may break the budget or the allowed locations."""
    draft = _draft(problem, path)
    faults = assignment_violations(problem, draft)
    if faults:
        more = f" (and {len(faults) - 1} more; `dflpb check` lists them)" if faults[1:] else ""
        raise InputError(f"{os.fspath(path)}: {faults[0].message}{more}")
    return draft.plan


def _draft(problem: Problem, plan: Any) -> Draft:
    if isinstance(plan, str | os.PathLike):
        from dflpb._check.files import draft_from_file

        return draft_from_file(problem, plan)
    source = getattr(plan, "problem", None)
    if isinstance(source, Problem):
        names = (source.departments, source.locations)
        return draft_from_layouts(problem, plan.plan, written_for=names)
    return draft_from_layouts(problem, plan)
