"""Chooses exact integers or floats for a problem's costs, and turns its budget into limits."""

from __future__ import annotations

import math
from itertools import accumulate

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.types import Numbers

INTEGER_RANGE = 2**61  # leaves room to add and subtract totals in 64 bits
REAL_RANGE = 1e290
TIE = 1e-11  # real costs this close, relatively, differ by rounding alone


def is_cheaper(cost: float, than: float) -> bool:
    if isinstance(cost, int) and isinstance(than, int):
        return cost < than
    return cost < than - TIE * abs(than)


def worst_total(costs: dict[str, Numbers]) -> float:
    """No plan's terms sum to more than this in magnitude."""
    with np.errstate(over="ignore", invalid="ignore"):
        if "handling" in costs:
            total = _size(costs["handling"]).max(axis=(2, 4)).sum()
        else:
            total = _size(costs["flow"]).sum() * _size(costs["distance"]).max()
        return float(total + worst_spend(costs))


def worst_spend(costs: dict[str, Numbers]) -> float:
    if "rearrangement" in costs:
        return float(_size(costs["rearrangement"].max(axis=(2, 3))).sum())
    total = _size(costs["shift"]).sum()
    if "rate" in costs:
        total += _size(costs["rate"]).sum() * _size(costs["distance"]).max()
    return float(total)


def _size(array: Numbers) -> Numbers:
    return np.asarray(np.abs(array, dtype=np.float64))


def is_whole(array: Numbers) -> bool:
    if array.dtype.kind == "i":
        return True
    return bool((np.abs(array) < INTEGER_RANGE).all() and (array == np.rint(array)).all())


def in_one_arithmetic(costs: dict[str, Numbers]) -> tuple[bool, dict[str, Numbers]]:
    """Whether the costs are integers, and all of them as int64 if so, else as float64."""
    worst = worst_total(costs)
    if worst >= INTEGER_RANGE and all(array.dtype.kind == "i" for array in costs.values()):
        raise InputError(
            f"a plan could cost {worst:.3g}, beyond the 2^61 that integer costs are exact to; "
            "use a larger unit, or pass the data as floats"
        )
    _check_real_range(worst)
    integer = worst < INTEGER_RANGE and all(map(is_whole, costs.values()))
    dtype = np.int64 if integer else np.float64
    return integer, {name: array.astype(dtype, copy=False) for name, array in costs.items()}


def in_reals(costs: dict[str, Numbers], longest: float) -> dict[str, Numbers]:
    """All as float64, for distances that are real numbers up to `longest`."""
    _check_real_range(worst_total(costs | {"distance": np.array(max(longest, 1))}))
    return {name: array.astype(np.float64, copy=False) for name, array in costs.items()}


def _check_real_range(worst: float) -> None:
    if not worst < REAL_RANGE:
        raise InputError(f"a plan could cost more than {REAL_RANGE:g}; use a larger unit")


def spending_limits(budget: Numbers, carry_over: bool, integer: bool) -> Numbers:
    """The cap on spend up to each period with carry-over, or in each period without."""
    from fractions import Fraction

    tolerance = Fraction(1, 10**12)  # so that spending 0.1 + 0.2 fits a budget of 0.3
    caps = [Fraction(allocation) for allocation in budget.tolist()]
    if carry_over:
        caps = list(accumulate(caps))
    if not integer:
        return np.array([float(min(cap * (1 + tolerance), Fraction(REAL_RANGE))) for cap in caps])
    slack = [min(cap * tolerance, Fraction(1, 1000)) for cap in caps]
    floors = [math.floor(cap + extra) for cap, extra in zip(caps, slack, strict=True)]
    return np.array([min(floor, INTEGER_RANGE) for floor in floors], dtype=np.int64)
