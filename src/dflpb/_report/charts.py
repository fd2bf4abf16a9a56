"""Axes and marks of the page's charts, in the coordinates of their SVG."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dflpb._base.types import Reals
from dflpb._report.labels import text_width

WIDTH, HEIGHT = 440, 296
FONT = 12
BADGE = 9  # the radius of a lettered mark
_UNITS = ((1e6, 1e6, "M"), (1e4, 1e3, "k"))  # from what size, the unit, and its letter


@dataclass(frozen=True)
class Axis:
    title: str
    values: list[float]  # of the ticks, which span the axis
    labels: list[str]
    start: float
    end: float

    def at(self, value: ArrayLike) -> Reals:
        share = (np.asarray(value, float) - self.values[0]) / (self.values[-1] - self.values[0])
        return np.asarray(self.start + share * (self.end - self.start)).round(1)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        return list(zip(self.at(self.values).tolist(), self.labels, strict=True))


def _ticks(values: ArrayLike, suffix: str) -> tuple[list[float], list[str]]:
    """Round numbers that span the values, and labels that tell them apart."""
    array = np.asarray(values, float)
    low, high = float(array.min()), float(array.max())
    if high - low <= max(1e-9 * abs(high), 1e-300):
        high += max(abs(high) * 0.01, 1)
    power = 10.0 ** math.floor(math.log10((high - low) / 5))
    step = next(m * power for m in (1, 2, 5, 10) if m * power * 5.5 >= high - low)
    steps = range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)
    ticks = [k * step for k in steps]
    size = max(abs(low), abs(high))
    if not 1e-4 < size < 1e12:
        digits = 1 + math.ceil(math.log10(max(size / step, 1)))
        return ticks, [f"{tick:.{digits}g}{suffix}" for tick in ticks]
    unit, letter = next(
        ((u, s) for least, u, s in _UNITS if size >= least and step >= u / 100), (1, "")
    )
    decimals = max(0, -math.floor(math.log10(step / unit) + 1e-9))
    labels = [f"{tick / unit:,.{decimals}f}{letter}" if tick else "0" for tick in ticks]
    return ticks, [label + suffix for label in labels]


class Chart:
    """A frame that holds the given values."""

    width, height = WIDTH, HEIGHT

    def __init__(
        self, x_title: str, x: ArrayLike, y_title: str, y: ArrayLike, x_suffix: str = ""
    ) -> None:
        x_ticks, y_ticks = _ticks(x, x_suffix), _ticks(y, "")
        left = 14 + FONT * max(*map(text_width, y_ticks[1]), text_width(x_ticks[1][0]) / 2)
        right = WIDTH - max(14, FONT * text_width(x_ticks[1][-1]) / 2 + 2)
        if FONT * sum(text_width(label) + 0.6 for label in x_ticks[1]) > right - left:
            x_ticks[1][1::2] = [""] * (len(x_ticks[1]) // 2)
        self.x = Axis(x_title, *x_ticks, round(left), round(right))
        self.y = Axis(y_title, *y_ticks, HEIGHT - 52, 34)

    def points(self, x: ArrayLike, y: ArrayLike) -> list[tuple[float, float]]:
        return list(zip(self.x.at(x).tolist(), self.y.at(y).tolist(), strict=True))

    def dots(self, x: ArrayLike, y: ArrayLike) -> str:
        """A path with a dot for each point. Points that would hide each other are drawn once."""
        spots = np.unique((self.x.at(x) // 2 + 1j * (self.y.at(y) // 2)) * 2 + (1 + 1j))
        return "".join(f"M{spot.real:g} {spot.imag:g}h0" for spot in spots.tolist())

    def badges(self, points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
        """A place for a lettered mark near each point, clear of the points and of each other."""
        placed: list[tuple[float, float]] = []
        for x, y in points:
            around = (
                (round(x + r * math.cos(a), 1), round(y - r * math.sin(a), 1))
                for r, a in itertools.product(range(18, 200, 14), np.radians(range(30, 390, 30)))
            )
            placed.append(next(p for p in around if self._is_clear(p, points, placed)))
        return placed

    def _is_clear(
        self,
        spot: tuple[float, float],
        points: Sequence[tuple[float, float]],
        badges: Sequence[tuple[float, float]],
    ) -> bool:
        return (
            self.x.start + BADGE <= spot[0] <= WIDTH - BADGE
            and self.y.end <= spot[1] <= self.y.start - BADGE
            and all(math.dist(spot, point) > BADGE + 5 for point in points)
            and all(math.dist(spot, badge) > 2 * BADGE + 1 for badge in badges)
        )
