"""Finds the closed outlines among a drawing's lines, and cuts those with square corners up."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from dflpb._base.types import Reals
from dflpb._io.cad.entities import Point, Stroke

MOST_CORNERS = 200
_SLANT = 1e-6  # of an outline's size; a side that is off by less is level or upright


@dataclass(eq=False)
class Outline:
    """`box` is x, y, width and height. `gaps` are the parts of it that lie outside the outline.

    They are None where a side is slanted, so that no rectangles make it up.
    """

    layer: str
    box: Reals
    gaps: list[Reals] | None
    labels: list[str] = field(default_factory=list)
    is_round: bool = False

    @property
    def is_rectangle(self) -> bool:
        return self.gaps == []

    @property
    def area(self) -> float:
        return float(self.box[2] * self.box[3])


def closed_outlines(strokes: Sequence[Stroke]) -> tuple[list[Outline], list[Stroke]]:
    """Also gives the strokes that close nothing. Those that join up to a ring make one outline."""
    rings = [stroke for stroke in strokes if _key(stroke.points[0]) == _key(stroke.points[-1])]
    groups: dict[tuple[str, str], list[Stroke]] = defaultdict(list)
    for stroke in strokes:
        if _key(stroke.points[0]) != _key(stroke.points[-1]):
            groups[stroke.layer, stroke.block].append(stroke)
    loose: list[Stroke] = []
    for group in groups.values():
        for chain, points in _chains(group):
            if _key(points[0]) == _key(points[-1]):
                rings.append(Stroke(chain[0].layer, points, chain[0].block))
            else:
                loose += chain
    outlines = []
    for ring in rings:
        box = bounding_box(ring.points)
        if box[2:].min() > 0:
            outlines.append(Outline(ring.layer, box, _gaps(ring.points, box), [ring.block]))
        else:
            loose.append(ring)
    return outlines, loose


def bounding_box(points: Sequence[Point]) -> Reals:
    return np.concatenate([np.min(points, axis=0), np.ptp(points, axis=0)])


def _key(point: Point) -> Point:
    return round(point[0], 6), round(point[1], 6)


def _chains(strokes: list[Stroke]) -> Iterator[tuple[list[Stroke], list[Point]]]:
    """Strokes end to end. Where several meet, the one that was drawn first goes on."""
    ending: dict[Point, list[int]] = defaultdict(list)
    for k, stroke in enumerate(strokes):
        for end in (stroke.points[0], stroke.points[-1]):
            ending[_key(end)].append(k)
    used: set[int] = set()
    for first in range(len(strokes)):
        chain, points = [], [strokes[first].points[0]]
        following = None if first in used else first
        while following is not None:
            k = following
            used.add(k)
            chain.append(strokes[k])
            forward = _key(strokes[k].points[0]) == _key(points[-1])
            points += strokes[k].points[1:] if forward else strokes[k].points[-2::-1]
            here = _key(points[-1])
            onward = [other for other in ending[here][:50] if other not in used]
            following = None if here == _key(points[0]) else min(onward, default=None)
        if chain:
            yield chain, points


def _gaps(points: list[Point], box: Reals) -> list[Reals] | None:
    slack, ring = _SLANT * box[2:].max(), np.array(points)
    steps = np.abs(np.diff(ring, axis=0))
    if len(ring) > MOST_CORNERS or (steps.min(axis=1) > slack).any():
        return None
    xs, ys = (cuts[np.diff(cuts, prepend=-np.inf) > slack] for cuts in np.sort(ring.T))
    upright = steps[:, 1] > slack
    walls, (low, high) = ring[1:][upright, 0], np.sort([ring[:-1, 1], ring[1:, 1]], 0)[:, upright]
    gaps = []
    for bottom, top in itertools.pairwise(ys.tolist()):
        crossed = walls[(low < (bottom + top) / 2) & ((bottom + top) / 2 < high)]
        edges = [xs[0], *np.sort(crossed), xs[-1]]  # outside and inside by turns
        for left, right in zip(edges[::2], edges[1::2], strict=False):
            if right - left > slack:
                gaps.append(np.array([left, bottom, right - left, top - bottom]))
    return gaps
