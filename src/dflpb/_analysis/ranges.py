"""Over what values of one parameter a plan stays the cheapest of a set of plans."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np
from numpy.polynomial import polynomial

from dflpb._analysis.results import Parameter, RangeEnd
from dflpb._base.types import Plan, Reals
from dflpb._model.arithmetic import TIE
from dflpb._model.kinds import AnyProblem, model_of

STEP = 1e-9  # "just beyond" a factor, relatively; well outside the budget's rounding tolerance


@dataclass(frozen=True)
class Curve:
    """A plan's cost as a polynomial: in a factor, or in 1 / (1 + discount rate).

    Beyond the value `limit`, the plan breaks the budget.
    """

    coefficients: Reals
    in_rate: bool = False
    limit: float = math.inf

    def beats(self, other: Curve, value: float) -> bool:
        """Whether this plan costs less there, whatever the budget says."""
        x = 1 / (1 + value) if self.in_rate else value
        size = polynomial.polyval(x, np.abs(other.coefficients))
        return bool(polynomial.polyval(x, other.coefficients - self.coefficients) > TIE * size)

    def crossings(self, other: Curve) -> list[float]:
        """Every value at which the two cost the same, and perhaps some more."""
        difference = self.coefficients - other.coefficients
        difference[np.abs(difference) <= TIE * np.abs(other.coefficients)] = 0
        if not difference[1:].any():
            return []
        roots = [x for x in polynomial.polyroots(difference).real.tolist() if x > 0]
        return [1 / x - 1 for x in roots] if self.in_rate else roots


def curve(problem: AnyProblem, parameter: Parameter, plan: Plan) -> Curve:
    handling, spend = (part.astype(np.float64) for part in model_of(problem).period_costs(plan))
    limit = affordable_factor(problem, spend)
    if parameter == "moving":
        return Curve(np.array([handling, spend]) @ model_of(problem).weight, limit=limit)
    limit = math.inf if model_of(problem).is_feasible(plan) else -math.inf
    if parameter == "handling":
        return Curve(np.array([spend, handling]) @ model_of(problem).weight, limit=limit)
    return Curve(handling + spend, in_rate=True, limit=limit)


def affordable_factor(problem: AnyProblem, spend: Reals) -> float:
    """The most by which these spends can be multiplied within the budget."""
    if problem.budget is None:
        return math.inf
    spends, caps = spend.tolist(), problem.budget.tolist()
    if problem.carry_over:
        spends, caps = accumulate(spends), accumulate(caps)
    pairs = zip(spends, caps, strict=True)
    return float(min((cap / spent for spent, cap in pairs if spent), default=math.inf))


def range_end(own: Curve, rivals: list[Curve], base: float, edge: float) -> tuple[float, RangeEnd]:
    """How far from `base` towards `edge` no rival is both affordable and cheaper, and why."""
    end, reason = edge, "not examined"
    if own.limit < edge and base < edge:
        end, reason = max(base, own.limit), "budget"
    for rival in rivals:
        low, high = sorted((base, end))
        cuts = {x for x in (*rival.crossings(own), rival.limit) if low < x < high}
        for near, far in pairwise(sorted({base, end, *cuts}, reverse=end < base)):
            middle = (near + far) / 2
            if middle * (1 + STEP / 2) <= rival.limit and rival.beats(own, middle):
                end, reason = near, "cheaper plan"
                break
    return end, reason  # type: ignore[return-value]
