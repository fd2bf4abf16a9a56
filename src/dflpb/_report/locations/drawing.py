"""Where the tiles and the arrows of one period lie.

Locations are tiles with aisles between them. Arrows keep to the aisles, so none crosses a name.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

from dflpb._base.types import Plan
from dflpb._report.locations.floor import Floor
from dflpb._report.pairs import Pairs, largest
from dflpb._report.picture import Point, arrow_head

PITCH = (100, 80)  # from one tile's centre to the next
TILE = (80, 60)
MARGIN = 7
TEXT_WIDTH = 70
NAME_HEIGHT = 37
_LANES = (0, -4.5, 4.5)  # across an aisle
_DOORS = (0, -13, 13)  # along a tile's side
_HEAD = 6.5
_REACH = 3.5  # into the tile, which leaves room for a head beside an aisle's nearest lane


@dataclass(frozen=True)
class Arrow:
    pair: int
    line: list[Point]
    heads: list[list[Point]]
    width: float


def floor_size(floor: Floor) -> Point:
    return floor.columns * PITCH[0] + 2 * MARGIN, floor.rows * PITCH[1] + 2 * MARGIN


def centres(floor: Floor) -> list[Point]:
    """Of each location's tile."""
    return [(x, y) for x, y in ((floor.cells + 0.5) * PITCH + MARGIN).tolist()]


def arrows(floor: Floor, layout: Plan, pairs: Pairs, count: int) -> list[Arrow]:
    """The heaviest flows, each on the route that least meets those before it."""
    heaviest, at = largest(pairs.flow, count), centres(floor)
    taken: list[tuple[Point, Point]] = []
    found = []
    for k in heaviest:
        ends = at[layout[pairs.first[k]]], at[layout[pairs.second[k]]]
        line = min(_routes(*ends), key=lambda route: _conflict(route, taken))
        taken += itertools.pairwise(line)
        width = 1.0 + 1.6 * float(pairs.flow[k] / pairs.flow[heaviest[0]])
        heads = []
        for has_head, tip, tail in ((pairs.forward[k], -1, -2), (pairs.backward[k], 0, 1)):
            if has_head:
                line[tip], head = _head(line[tail], line[tip], width)
                heads.append(head)
        found.append(Arrow(k, line, heads, width))
    return found


def _head(tail: Point, edge: Point, width: float) -> tuple[Point, list[Point]]:
    beyond = _REACH / math.dist(tail, edge)
    x, y = (end + beyond * (end - start) for start, end in zip(tail, edge, strict=True))
    return arrow_head(tail, (x, y), _HEAD, 2.2 + width * 0.7)


def _routes(start: Point, end: Point) -> Iterator[list[Point]]:
    """Ways from one tile's edge to another's, the plainest first."""
    steps = [round(abs(end[axis] - start[axis]) / PITCH[axis]) for axis in (0, 1)]
    # A route leaves along `axis`; u runs along that axis and v across it.
    for door, last_door, lane, axis in itertools.product(_DOORS, _DOORS, _LANES, (1, 0)):
        across = 1 - axis
        (u, v), (u1, v1) = (start[axis], start[across]), (end[axis], end[across])
        out, side = math.copysign(1, u1 - u), math.copysign(1, v1 - v)
        half, aisle = TILE[axis] / 2, PITCH[axis] / 2
        if sum(steps) == 1:
            straight = [(u + out * half, v + door), (u1 - out * half, v + door)]
            ways = [straight] if steps[axis] and not lane and not last_door else []
        elif steps[axis] <= 1:
            ways = [
                [
                    (u + way * half, v + door),
                    (u + way * aisle + lane, v + door),
                    (u + way * aisle + lane, v1 + last_door),
                    (u1 + (-way if steps[axis] else way) * half, v1 + last_door),
                ]
                for way in ([out] if steps[axis] else [-1, 1])
            ]
        elif steps[across] > 1:
            beside = v1 - side * PITCH[across] / 2 + lane
            ways = [
                [
                    (u + out * half, v + door),
                    (u + out * aisle + lane, v + door),
                    (u + out * aisle + lane, beside),
                    (u1 + last_door, beside),
                    (u1 + last_door, v1 - side * TILE[across] / 2),
                ]
            ]
        else:
            ways = []
        for way in ways:
            yield [(b, a) if axis else (a, b) for a, b in way]


def _conflict(route: list[Point], taken: list[tuple[Point, Point]]) -> float:
    """Each crossing counts 1, and running along another arrow far more."""
    total = 0.0
    for (a, b), (c, d) in itertools.product(itertools.pairwise(route), taken):
        wide = min(max(a[0], b[0]), max(c[0], d[0])) - max(min(a[0], b[0]), min(c[0], d[0]))
        if wide >= 0:
            high = min(max(a[1], b[1]), max(c[1], d[1])) - max(min(a[1], b[1]), min(c[1], d[1]))
            total += 1 + wide + high if high >= 0 else 0
    return total
