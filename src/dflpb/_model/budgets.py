"""The paper's three budgets, each derived from the spend of the best plan without a budget."""

from __future__ import annotations

from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from dflpb._base.errors import InputError
from dflpb._base.types import Numbers

KINDS = {
    1: "the total spend in equal parts",
    2: "half of each period's spend",
    3: "each period's spend plus 10%",
}


def paper_budget(spend: ArrayLike, kind: int, *, first_period: bool | None = None) -> Numbers:
    """An allocation for each period, rounded down if the spend is in integers.

    Type 1 shares the total among the periods in which departments can move. `first_period` says
    whether the first is one, as it is with an initial layout; by default, if it has any spend.
    """
    if kind not in KINDS:
        raise InputError(f"the budget type must be 1, 2 or 3, not {kind!r:.40}")
    spend = np.asarray(spend)
    spent = [Fraction(amount) for amount in spend.tolist()]
    if kind == 1:
        idle = 0 if first_period or (first_period is None and spent[0]) else 1
        share = Fraction(sum(spent), max(1, len(spent) - idle))
        shares = [Fraction(0)] * idle + [share] * (len(spent) - idle)
    else:
        shares = [amount * (Fraction(1, 2) if kind == 2 else Fraction(11, 10)) for amount in spent]
    if spend.dtype.kind in "iu":
        return np.array([int(share) for share in shares], dtype=np.int64)
    return np.array([float(share) for share in shares])
