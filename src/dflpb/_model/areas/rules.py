"""The rules on rectangles, validated, and the ways in which a plan can break them."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dflpb._base.errors import InputError
from dflpb._base.types import Plan, Reals
from dflpb._base.validation import Axis
from dflpb._core.areas import TOLERANCE
from dflpb._model.areas.compiled import Confinement, Rule, Spacing
from dflpb._model.areas.geometry import overlap

SMALLEST_SIDE = 10  # in slacks; the rules would say nothing of a smaller department


class Fault(NamedTuple):
    rule: Rule
    period: int
    department: int
    excess: float  # the length by which the rule is missed
    other: int  # the second department, of a rule on two; else -1
    obstacle: int  # that it stands on; else -1


class Rules:
    """The arguments' values, at their full shapes. `AreaModel` sets them from their table."""

    floor: tuple[float, float]
    unit: str | None
    areas: Reals
    sizes: Reals  # here, and in `pins` and `zones`, a row of zeros stands for none
    max_aspect: Reals
    min_side: Reals
    rotate: NDArray[np.bool_]
    initial_layout: Plan | None
    pins: Reals
    zones: Reals
    walls: NDArray[np.bool_]  # (N, 4): north, east, south, west
    clearance: float
    apart: NDArray[np.void]
    obstacles: Reals
    metric: str

    confinements: list[Confinement]
    spacings: list[Spacing]

    def __init__(self, period: Axis, department: Axis) -> None:
        self.periods, self.departments = period[1], department[1]
        self.department_axis, self.both_axes = department, [period, department]

    @cached_property
    def outline(self) -> Reals:
        return np.array([0, 0, *self.floor])

    @cached_property
    def slack(self) -> float:
        """Lengths that differ by no more are equal."""
        return TOLERANCE * max(self.floor)

    @cached_property
    def present(self) -> NDArray[np.bool_]:
        return self.areas > 0

    @cached_property
    def rigid(self) -> NDArray[np.bool_]:
        return self.sizes[:, 0] > 0

    @cached_property
    def shaped(self) -> NDArray[np.bool_]:
        """(T, N): whether the limits on the shape hold for it."""
        return self.present & ~self.rigid

    @cached_property
    def pinned(self) -> NDArray[np.bool_]:
        return self.pins[:, 2] > 0

    @cached_property
    def zoned(self) -> NDArray[np.bool_]:
        return self.zones[:, 2] > 0

    @property
    def total_area(self) -> float:
        """In the fullest period."""
        return float(self.areas.sum(axis=1).max())

    @property
    def suffix(self) -> str:
        """What follows a length."""
        return f" {self.unit}" if self.unit else ""

    def by_name(self, rows: Reals) -> dict[str, Any]:
        """Without the departments that have only zeros."""
        named = zip(self.departments, rows.tolist(), strict=True)
        return {name: tuple(row) for name, row in named if any(row)}

    def _refuse_specks(self) -> None:
        side = np.where(self.rigid, self.sizes.min(axis=1), np.sqrt(self.areas))
        for t, i in np.argwhere(self.present & (side < SMALLEST_SIDE * self.slack))[:1]:
            raise InputError(
                f"department {self.departments[i]!r} is only {side[t, i]:.3g} across, on a floor "
                f"that is {max(self.floor):g} long; give all lengths and areas in one unit"
            )

    def length(self, value: float) -> str:
        """To about a thousandth of the floor's shorter side."""
        decimals = max(0, 3 - math.floor(math.log10(min(self.floor))))
        return np.format_float_positional(round(value, decimals) + 0.0, trim="-")

    def place_name(self, rectangle: Reals) -> str:
        if not rectangle.any():
            return "absent"
        x, y, width, height = map(self.length, rectangle.tolist())
        return f"{width} × {height} at ({x}, {y})"

    def in_words(self, plan: Plan, fault: Fault, quoted: Callable[[str], str] = repr) -> str:
        rule, t, i, excess, k, obstacle = fault
        who, own, by = quoted(self.departments[i]), plan[t, i], _brief(excess)
        if k >= 0:
            both = f"{quoted(self.departments[k])} and {who}"
            depth = float(overlap(own, plan[t, k]))
            if rule == "overlap":
                return f"{both} overlap by {_brief(depth)}"
            gap, needed = _told_apart(-depth * (-depth > self.slack), excess - depth)
            least = "the clearance is" if rule == "clearance" else "the least allowed is"
            return f"{both} are {gap} apart, where {least} {needed}"
        if rule in ("size", "area", "aspect", "side"):
            return f"{who} {self._wrong_shape(rule, t, i, *own[2:].tolist())}"
        if rule == "obstacle":
            place = self.place_name(self.obstacles[obstacle])
            return f"{who} reaches {by} into the obstacle of {place}"
        if rule == "absent":
            return f"{who} has a rectangle, though its area is 0, which means absent"
        if rule == "floor":
            return f"{who} sticks out of the floor by {by}"
        broken = next(each for each in self.confinements if each[:2] == (rule, i))
        return f"{who} {broken.words.format(by)}"

    def _wrong_shape(self, rule: str, t: int, i: int, width: float, height: float) -> str:
        short, long = sorted((width, height))
        if rule == "size":
            has, needs = zip(*map(_told_apart, (width, height), self.sizes[i]), strict=True)
            turning = "either way round" if self.rotate[i] else "and it may not be turned"
            return f"is {' × '.join(has)}, where its size is {' × '.join(needs)}, {turning}"
        found, limit, sentence = {
            "area": (short * long, self.areas, "has an area of {}, where it needs {}"),
            "aspect": (
                long / short,
                self.max_aspect,
                "is {} times as long as wide, where the limit is {}",
            ),
            "side": (short, self.min_side, "has a side of {}, where the least allowed is {}"),
        }[rule]
        return sentence.format(*_told_apart(found, limit[t, i]))


def _brief(value: float, digits: int = 4) -> str:
    digits = max(digits, len(f"{value:.0f}"))
    return f"{value + 0.0:.{digits}g}"


def _told_apart(a: float, b: float) -> tuple[str, str]:
    """With as many digits as it takes to see a difference that the rules would."""
    digits = next((d for d in range(4, 10) if _brief(a, d) != _brief(b, d)), 4)
    return _brief(a, digits), _brief(b, digits)
