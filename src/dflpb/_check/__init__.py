"""Costs a plan that a person made or edited, and names each rule that it breaks."""

from dataclasses import dataclass
from typing import Literal

from dflpb._base.types import Plan
from dflpb._model.areas.compiled import Rule as AreaRule
from dflpb._model.breakdown import Breakdown

Rule = Literal["assignment", "allowed", "budget", AreaRule]


@dataclass(frozen=True)
class Violation:
    """A broken rule. `period` is None if it concerns the whole plan."""

    rule: Rule
    period: str | None
    message: str

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, eq=False)
class Check:
    """What `check` found.

    Attributes:
        violations: Each broken rule, by period.
        plan: (T, N), or None unless each department has a location of its own in each period.
            For an AreaProblem (T, N, 4), or None unless each that is present has a rectangle.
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
