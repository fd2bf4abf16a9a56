"""How each role of a floor's marks looks in a legend."""

from __future__ import annotations

from dflpb._report import colours
from dflpb._report.picture import Box, Line, Mark, Pen, Picture, Polygon

SAMPLE = (22, 12)


def _box(fill: str | None, pen: Pen | None) -> list[Mark]:
    return [Box(1.5, 1.5, SAMPLE[0] - 3, SAMPLE[1] - 3, fill, pen, 1)]


def _arrow(pen: Pen) -> list[Mark]:
    return [Line([(0, 6), (15, 6)], pen), Polygon([(22, 6), (14, 1.5), (14, 10.5)], pen.colour)]


_SAMPLES = {
    "moved": _box(None, Pen(colours.MOVED, 2.5)),
    "origin": _arrow(Pen(colours.MOVED, 1.6, 4)),
    "flow": _arrow(Pen(colours.INK, 2.5)),
    "direct-flow": _arrow(Pen(colours.BLUE, 2.5)),
    "obstacle": _box(colours.OBSTACLE, None),
    "zone": _box(None, Pen(colours.ZONE, 1.4, 4)),
    "pinned": _box(None, Pen(colours.INK, 2)),
}


def sample(role: str) -> Picture:
    return Picture(*SAMPLE, _SAMPLES[role])
