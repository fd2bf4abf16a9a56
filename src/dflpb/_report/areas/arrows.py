"""Arrows from one rectangle's label to another's, bent so that they pass between the others."""

from __future__ import annotations

import math
from collections.abc import Sequence

from dflpb._report.areas.frame import ARCHES, Frame, Patch
from dflpb._report.picture import Line, Mark, Pen, Point, Polygon, arrow_head

_STEPS = 48
_SHORTEST = 15
_MOST_BULGE = 46


def arrow(
    ends: tuple[Patch, Patch],
    heads: tuple[bool, bool],
    pen: Pen,
    avoided: Sequence[Patch],
    frame: Frame,
) -> list[Mark]:
    """It starts and ends outside `ends`. `heads` says whether each end gets one."""
    start, end = (patch.centre for patch in ends)
    way = math.dist(start, end)
    if way < _SHORTEST / 2:
        return []
    within = Patch(0, 0, frame.width, frame.height)
    middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
    reach = Patch.around(
        middle, *(abs(b - a) + 2 * _MOST_BULGE for a, b in zip(start, end, strict=True))
    )
    others = [patch for patch in avoided if patch.meets(reach) and patch not in ends]

    def trouble(bulge: float) -> float:
        points = _curve(start, end, bulge)[2:-2:2]
        met = sum(patch.holds(point) for point in points for patch in others)
        return met + 9 * sum(not within.holds(point) for point in points)

    bend = min(way / 8, _MOST_BULGE / 2)
    bulge = min((bend / 2, -bend / 2, 2 * bend, -2 * bend), key=trouble)
    if frame.is_strip:
        bulge = math.copysign(ARCHES * math.sqrt(way / frame.floor.width), end[0] - start[0])
    points = _curve(start, end, bulge)
    first = next((k for k, point in enumerate(points) if not ends[0].holds(point)), _STEPS // 2)
    last = next((k for k in range(_STEPS, 0, -1) if not ends[1].holds(points[k])), _STEPS // 2)
    length, wing = 6 + 1.3 * pen.width, 2.8 + 0.85 * pen.width
    while (last - first) * way / _STEPS < max(_SHORTEST, sum(heads) * length + 3):
        if (first, last) == (0, _STEPS):
            break
        first, last = max(first - 1, 0), min(last + 1, _STEPS)
    line, marks = points[first : last + 1], []
    for has_head in heads:
        line.reverse()
        if has_head and len(line) > 1:
            body = [point for point in line if math.dist(point, line[-1]) > length] or line[:1]
            neck, head = arrow_head(body[-1], line[-1], length, wing)
            line = [*body, neck]
            marks.append(Polygon(head, pen.colour))
    return [Line([*line[:-1:3], line[-1]], pen, 0.8), *marks]


def _curve(start: Point, end: Point, bulge: float) -> list[Point]:
    dx, dy = end[0] - start[0], end[1] - start[1]
    side = 4 * bulge / math.hypot(dx, dy)
    shares = [k / _STEPS for k in range(_STEPS + 1)]
    return [
        (start[0] + s * (dx + side * (1 - s) * dy), start[1] + s * (dy - side * (1 - s) * dx))
        for s in shares
    ]
