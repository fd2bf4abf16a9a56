"""What the analyses return.

Each has `result`, the plan that a report shows; `complete`, false if Ctrl-C or the time limit
left solves undone; and `runtime`, in seconds of wall clock.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from dflpb._base.types import Numbers
from dflpb._model.result import Result

Parameter = Literal["moving", "handling", "discount_rate"]
RangeEnd = Literal["cheaper plan", "budget", "not examined"]


@dataclass(frozen=True, eq=False, kw_only=True)
class FrontierPoint:
    """The best plan found for one total budget.

    Attributes:
        budget: The total of the allocations, which are `result.problem.budget`.
        needed: The least total that this plan fits; at most `budget`.
        marginal: What each further unit of budget saves, on average up to the next point.
        result: The plan, with its bound and status at this budget.
    """

    budget: float
    needed: float
    marginal: float
    result: Result

    @property
    def cost(self) -> float:
        return self.result.cost


@dataclass(frozen=True, eq=False, kw_only=True)
class Frontier:
    """Cost against total budget.

    Attributes:
        points: By rising budget. Their costs never rise.
        shares: The fraction of a total that each period is allocated.
        enough: The total beyond which no cheaper plan was found.
        result: The best plan within the problem's own budget, or the first point's if none fits.
    """

    points: tuple[FrontierPoint, ...]
    shares: tuple[float, ...]
    enough: float
    result: Result
    complete: bool
    runtime: float


@dataclass(frozen=True, eq=False, kw_only=True)
class SensitivityPoint:
    """One value of one parameter.

    Attributes:
        value: A factor on the moving or handling costs, or a discount rate.
        plan_cost: What the chosen plan costs at this value; None if it breaks the budget.
        result: The best plan found at this value; None if no plan fits the budget.
        same_plan: Whether that is the chosen plan, which wins ties.
    """

    value: float
    plan_cost: float | None
    result: Result | None
    same_plan: bool

    @property
    def regret(self) -> float | None:
        """What keeping the chosen plan loses at this value."""
        if self.plan_cost is None or self.result is None:
            return None
        return self.plan_cost - self.result.cost


@dataclass(frozen=True, eq=False, kw_only=True)
class Response:
    """How the plan and its cost respond to one parameter, while the others stay as given.

    Attributes:
        parameter: "moving" and "handling" are factors on those costs.
        base: The parameter's value in the problem as given.
        low, high: Between these the chosen plan stays the best of those found.
        below, above: What ends that range on each side.
        proven: Whether no plan at all beats the chosen one in that range.
        points: By rising value; `base` is among them.
    """

    parameter: Parameter
    base: float
    low: float
    high: float
    below: RangeEnd
    above: RangeEnd
    proven: bool
    points: tuple[SensitivityPoint, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Sensitivity:
    """`result` is the chosen plan: the best found for the problem as given."""

    result: Result
    moving: Response
    handling: Response
    discount_rate: Response
    complete: bool
    runtime: float

    @property
    def responses(self) -> tuple[Response, ...]:
        return self.moving, self.handling, self.discount_rate


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome:
    """How the chosen plan fares if one scenario comes true.

    Attributes:
        name: The scenario; with fuzzy numbers "low", "likely" or "high".
        weight: Its probability; None with fuzzy numbers.
        cost: What the chosen plan costs then.
        within_budget: Whether the chosen plan keeps to the budget then.
        best: The best plan found for this scenario alone; None if no plan fits the budget.
    """

    name: str
    weight: float | None
    cost: float
    within_budget: bool
    best: Result | None

    @property
    def regret(self) -> float | None:
        """What foresight would have saved; None if the chosen plan breaks the budget."""
        return self.cost - self.best.cost if self.within_budget and self.best else None


@dataclass(frozen=True, eq=False, kw_only=True)
class Uncertainty:
    """One plan for an uncertain future.

    Attributes:
        kind: Which kind of uncertainty.
        rule: The ranking rule, as a sentence.
        result: The chosen plan. Its problem holds the figures that plans are ranked by, so its
            cost is the expected cost over scenarios, or the fuzzy cost at `confidence`.
        low, expected, high: The range of the plan's cost, and its expected value.
        outcomes: One for each scenario.
        confidence: Fuzzy only: the credibility asked for.
        budget_confidence: Fuzzy only: the credibility with which this plan keeps to the budget.
        spend: Fuzzy only: (3, T), the low, likely and high spend in each period.
    """

    kind: Literal["scenarios", "fuzzy"]
    rule: str
    result: Result
    low: float
    expected: float
    high: float
    outcomes: tuple[Outcome, ...]
    confidence: float | None = None
    budget_confidence: float | None = None
    spend: Numbers | None = field(default=None, repr=False)
    complete: bool
    runtime: float
