"""The rules on rectangles, validated, and the ways in which a plan can break them."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dflpb._base.errors import InputError
from dflpb._base.types import Plan, Reals
from dflpb._base.validation import Axis
from dflpb._core.areas import TOLERANCE
from dflpb._model.areas.geometry import overhang, overlap

SMALLEST_SIDE = 10  # in slacks; the rules would say nothing of a smaller department

# What a fault is called, here and in the native model.
Rule = Literal[
    "absent",
    "floor",
    "size",
    "area",
    "aspect",
    "side",
    "pin",
    "zone",
    "obstacle",
    "overlap",
    "clearance",
]


class Fault(NamedTuple):
    """`other` is a second department or an obstacle, else -1."""

    rule: Rule
    period: int
    department: int
    other: int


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
    clearance: float
    obstacles: Reals
    metric: str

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

    def excess(self, plan: Plan, fault: Fault) -> float:
        """The length by which a rule is missed."""
        rule, t, i, k = fault
        own = plan[t, i]
        short, long = sorted(own[2:].tolist())
        area, aspect = float(self.areas[t, i]), float(self.max_aspect[t, i])
        sizes = [self.sizes[i], self.sizes[i, ::-1]][: 1 + int(self.rotate[i])]
        lengths: dict[str, Callable[[], Any]] = {
            "absent": lambda: long,
            "floor": lambda: overhang(own, self.outline),
            "size": lambda: np.abs(own[2:] - sizes).max(axis=1).min(),
            "area": lambda: (abs(short * long - area) - TOLERANCE * area) / (short + long),
            "aspect": lambda: (long - short * aspect * (1 + TOLERANCE)) / (1 + aspect),
            "side": lambda: self.min_side[t, i] - short,
            "pin": lambda: max(overhang(own, self.pins[i]), overhang(self.pins[i], own)),
            "zone": lambda: overhang(own, self.zones[i]),
            "obstacle": lambda: overlap(own, self.obstacles[k]),
            "overlap": lambda: overlap(own, plan[t, k]) + self.clearance,
            "clearance": lambda: overlap(own, plan[t, k]) + self.clearance,
        }
        return float(lengths[rule]())

    def in_words(self, plan: Plan, fault: Fault, quoted: Callable[[str], str] = repr) -> str:
        rule, t, i, k = fault
        who, own = quoted(self.departments[i]), plan[t, i]
        if rule in ("overlap", "clearance"):
            both, depth = (
                f"{quoted(self.departments[k])} and {who}",
                float(overlap(own, plan[t, k])),
            )
            if rule == "overlap":
                return f"{both} overlap by {_brief(depth)}"
            gap, needed = _told_apart(-depth * (-depth > self.slack), self.clearance)
            return f"{both} are {gap} apart, where the clearance is {needed}"
        if rule in ("size", "area", "aspect", "side"):
            return f"{who} {self._wrong_shape(rule, t, i, *own[2:].tolist())}"
        by = _brief(self.excess(plan, fault))
        if rule == "obstacle":
            return f"{who} reaches {by} into the obstacle of {self.place_name(self.obstacles[k])}"
        if rule == "absent":
            return f"{who} has a rectangle, though its area is 0, which means absent"
        if rule == "floor":
            return f"{who} sticks out of the floor by {by}"
        if rule == "pin":
            return f"{who} is {by} off its pin, which is {self.place_name(self.pins[i])}"
        return f"{who} sticks out of its zone by {by}; the zone is {self.place_name(self.zones[i])}"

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
