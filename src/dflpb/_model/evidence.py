"""What a search saw of how good its plan is. It is evidence, and never a proof."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal

SAME = 1e-6  # costs this close, relatively, are one plan's but for its last polish
NEAR = 0.002
AGREEING = 3  # searches that must end near the plan
QUIET = 0.001  # the most that the run's second half may have gained


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """A run is made of many searches. An independent one has its own start and random numbers,
    and never sees where another put a department. The others improve on plans already found.

    Attributes:
        searches: How many independent searches there were.
        same: How many of them ended at this plan's cost.
        near: How many ended within 0.2% of it, those included.
        nearest: How far above it the best of them ended, as a fraction; None if none found a plan.
        unbeaten: The share of the run's work that came after this plan was found.
        late_gain: What the second half of that work saved, as a fraction; None if it had no plan
            to improve on.
    """

    searches: int
    same: int
    near: int
    nearest: float | None
    unbeaten: float
    late_gain: float | None

    @property
    def verdict(self) -> Literal["agreed", "quiet", "improving"]:
        """Whether the searches agree, or else whether the plan had stopped improving."""
        if self.late_gain is None or self.late_gain > QUIET:
            return "improving"
        return "agreed" if self.near >= AGREEING else "quiet"


def weigh(
    ends: Sequence[float], improvements: Sequence[tuple[float, float]], work: float
) -> dict[str, Any]:
    """An Evidence's fields, which a Result's details hold with the cost that they are about.

    `ends` has each independent search's cost, and `improvements` the work and cost of each.
    """
    cost = improvements[-1][1]

    def excess(other: float) -> float:
        return max(0.0, (other - cost) / abs(cost)) if cost else math.inf if other > 0 else 0.0

    above = sorted(map(excess, ends))
    found = next(done for done, best in improvements if excess(best) <= SAME)
    halfway = min(
        (excess(best) for done, best in improvements if done <= work / 2), default=math.inf
    )
    return {
        "searches": len(above),
        "same": bisect_right(above, SAME),
        "near": bisect_right(above, NEAR),
        "nearest": above[0] if above and math.isfinite(above[0]) else None,
        "unbeaten": 1 - found / work,
        "late_gain": halfway if math.isfinite(halfway) else None,
    }


def evidence_for(cost: float, stored: object) -> Evidence | None:
    """None unless `stored` is what `weigh` made, for a plan of this cost."""
    if not isinstance(stored, dict) or stored.get("cost") != cost:
        return None
    values: dict[str, Any] = {field.name: stored.get(field.name) for field in fields(Evidence)}
    for name, value in values.items():
        is_number = isinstance(value, int | float) and 0 <= value < math.inf
        if not is_number and not (value is None and name in ("nearest", "late_gain")):
            return None
    return Evidence(**values)
