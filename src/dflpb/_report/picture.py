"""A picture as plain shapes. Each kind of floor makes one; svg.py and canvas.py draw it.

The origin is at the top left, and y runs down. Later marks cover earlier ones.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from dflpb._report.colours import INK
from dflpb._report.labels import Label

Point = tuple[float, float]

WIDTHS = (0, 330, 480, 670, 840, 1000)  # of a picture, in pixels; page.css has a rule for each
NEVER = 9999


@dataclass(frozen=True)
class Pen:
    colour: str
    width: float
    dash: float = 0  # the length of a dash


@dataclass(frozen=True)
class Box:
    x: float
    y: float
    width: float
    height: float
    fill: str | None = None
    pen: Pen | None = None
    radius: float = 0
    opacity: float = 1


@dataclass(frozen=True)
class Line:
    points: Sequence[Point]
    pen: Pen
    opacity: float = 1


@dataclass(frozen=True)
class Polygon:
    points: Sequence[Point]
    fill: str


@dataclass(frozen=True)
class Words:
    x: float
    y: float  # of the baseline
    text: str
    size: float
    colour: str = INK
    anchor: str = "middle"  # or "start" or "end"


@dataclass(frozen=True)
class Group:
    """Marks that belong together.

    Attributes:
        role: What they are, as classes for the page's styles and scripts.
        at: Where their origin lies.
        scale: By how much they are enlarged about it.
        turned: Whether they are turned a quarter to the left about it.
        shown: From which of the WIDTHS on they are shown, and below which.
    """

    marks: Sequence[Mark]
    role: str = ""
    at: Point = (0, 0)
    scale: float = 1
    turned: bool = False
    shown: tuple[int, int] = (0, NEVER)
    tooltip: str = ""
    department: int | None = None
    location: int | None = None


Mark = Box | Line | Polygon | Words | Group


@dataclass(frozen=True)
class Picture:
    """`key` has, for each department that may show as a number, the width from which it is named.

    `legend` has the roles whose look needs explaining.
    """

    width: float
    height: float
    marks: Sequence[Mark]
    key: dict[int, int] = field(default_factory=dict)
    legend: Sequence[str] = ()


def at_full_size(marks: Sequence[Mark]) -> list[Mark]:
    """What is shown where there is all the room that it needs."""
    return [
        replace(mark, marks=at_full_size(mark.marks), shown=(0, NEVER))
        if isinstance(mark, Group)
        else mark
        for mark in marks
        if not isinstance(mark, Group) or mark.shown[0] < NEVER == mark.shown[1]
    ]


def label_words(label: Label, middle: float = 0, colour: str = INK) -> list[Mark]:
    return [Words(0, middle + y, line, label.size, colour) for line, y in label.placed]


def arrow_head(tail: Point, tip: Point, length: float, wing: float) -> tuple[Point, list[Point]]:
    """Where a line from `tail` should end, and the triangle that continues it to `tip`."""
    way = math.dist(tail, tip)
    dx, dy = (tip[0] - tail[0]) / way, (tip[1] - tail[1]) / way
    x, y = tip[0] - dx * length, tip[1] - dy * length
    return (x + dx, y + dy), [tip, (x - dy * wing, y + dx * wing), (x + dy * wing, y - dx * wing)]
