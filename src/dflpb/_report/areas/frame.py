"""Where a floor lies in its picture, and the walls, the grid and the rulers around it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from dflpb._base.types import Plan
from dflpb._report import colours
from dflpb._report.labels import text_width
from dflpb._report.picture import NEVER, WIDTHS, Box, Group, Line, Mark, Pen, Point, Words

ROOM = (880, 600)  # for the floor itself, in the picture's units
LEAST_WIDTH = 520
BAND = 52  # above and below the floor, for the names of small departments
ARCHES = 120  # above a floor that is a mere strip, for its arrows
_MARGIN = 14


class Patch(NamedTuple):
    """A rectangle in the picture."""

    x: float
    y: float
    width: float
    height: float

    @classmethod
    def around(cls, centre: Point, width: float, height: float) -> Patch:
        return cls(centre[0] - width / 2, centre[1] - height / 2, width, height)

    @property
    def centre(self) -> Point:
        return self.x + self.width / 2, self.y + self.height / 2

    def meets(self, other: Patch) -> bool:
        return (
            self.x < other.x + other.width
            and other.x < self.x + self.width
            and self.y < other.y + other.height
            and other.y < self.y + self.height
        )

    def holds(self, point: Point) -> bool:
        return 0 <= point[0] - self.x <= self.width and 0 <= point[1] - self.y <= self.height


class Frame:
    """The floor's y runs up, as in CAD. `bands` says whether there is one above and one below."""

    def __init__(self, sides: Sequence[float], bands: Sequence[bool] = (False, False)) -> None:
        self.sides = sides
        self.scale = min(room / side for room, side in zip(ROOM, sides, strict=True))
        width, height = (side * self.scale for side in sides)
        self.ticks = [self._ticks(side, 80) for side in sides]
        widest = max(text_width(text) for _, text in self.ticks[1])
        left = 10 + min(widest * 22, max(widest * 12, 30))
        self.width = max(left + width + 2 * _MARGIN, LEAST_WIDTH)
        left += (self.width - left - width - 2 * _MARGIN) / 2
        self.is_strip = height < 40
        top = _MARGIN + max(BAND * bands[0], ARCHES * self.is_strip)
        self.floor = Patch(left + _MARGIN / 2, top, width, height)
        self.ruler = self.floor.y + height + BAND * bands[1]
        self.height = self.ruler + 36

    def patch(self, rectangle: Sequence[float]) -> Patch:
        x, y, width, height = (value * self.scale for value in rectangle)
        return Patch(self.floor.x + x, self.floor.y + self.floor.height - y - height, width, height)

    def on_floor(self, rectangle: Plan) -> Patch:
        """Cut off at the walls, beyond which an obstacle or today's layout may reach."""
        low = rectangle[:2].clip(0, self.sides)
        high = (rectangle[:2] + rectangle[2:]).clip(0, self.sides)
        return self.patch([*low.tolist(), *(high - low).tolist()])

    def grid(self) -> list[Mark]:
        x, y, width, height = self.floor
        pen = Pen(colours.PALE, 0.7)
        upright = [Line([(x + u, y), (x + u, y + height)], pen) for u, _ in self.ticks[0]]
        levels = [y + height - v for v, _ in self.ticks[1]]
        across = [Line([(x, level), (x + width, level)], pen) for level in levels]
        return [Box(x, y, width, height, colours.WASH), *upright, *across]

    def walls(self) -> list[Mark]:
        x, y, width, height = self.floor
        pen, bottom = Pen(colours.FAINT, 1), self.ruler + 2
        marks: list[Mark] = [Box(x - 1, y - 1, width + 2, height + 2, pen=Pen(colours.INK, 2))]
        marks.append(Line([(x, bottom), (x + width, bottom)], pen))
        marks += [Line([(x + u, bottom), (x + u, bottom + 5)], pen) for u, _ in self.ticks[0]]
        marks += [
            Line([(x - 7, y + height - v), (x - 2, y + height - v)], pen) for v, _ in self.ticks[1]
        ]
        wide = next(width for width in WIDTHS if width >= 0.68 * self.width)
        small, large = self._numbers(12), self._numbers(min(22, self.width / 42))
        return [*marks, Group(small, shown=(wide, NEVER)), Group(large, shown=(0, wide))]

    def _numbers(self, size: float) -> list[Mark]:
        """Those of the rulers, as far as there is room for them."""
        x, y, _, height = self.floor
        across, up = self.ticks
        crowded = size * max(text_width(text) for _, text in across) > 70
        marks: list[Mark] = [
            Words(x + u, self.ruler + 8 + 0.85 * size, text, size, colours.MUTED)
            for u, text in across[:: 1 + crowded]
            if x + u + size * text_width(text) / 2 <= self.width
        ]
        if size * max(text_width(text) for _, text in up) <= x - 9 and len(up) > 1:
            marks += [
                Words(x - 9, y + height - v + 0.35 * size, text, size, colours.MUTED, "end")
                for v, text in up
            ]
        return marks

    def _ticks(self, side: float, apart: float) -> list[tuple[float, str]]:
        """Round lengths from 0, with how far each is from the wall in the picture."""
        least = apart / self.scale
        power = 10.0 ** math.floor(math.log10(least))
        step = next(m * power for m in (1, 2, 5, 10) if m * power >= 0.8 * least)
        count = math.floor(side / step + 1e-9)
        return [(k * step * self.scale, f"{k * step:,.10g}") for k in range(count + 1)]
