"""Places for the labels that do not fit in their rectangles: beside them, or outside the walls."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean

from dflpb._report.areas.frame import BAND, Frame, Patch
from dflpb._report.picture import Point

_GAP = 8


def beside(frame: Frame, patch: Patch, extent: Point, taken: Sequence[Patch]) -> Patch | None:
    """On free floor next to the rectangle."""
    for spot in _spots(patch, *extent):
        corners = ((spot.x, spot.y), (spot.x + spot.width, spot.y + spot.height))
        if all(map(frame.floor.holds, corners)) and not any(map(spot.meets, taken)):
            return spot
    return None


def _spots(patch: Patch, width: float, height: float) -> Iterator[Patch]:
    x, y = patch.centre
    across, down = (patch.width + width) / 2 + _GAP, (patch.height + height) / 2 + _GAP
    for dx, dy in ((0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)):
        yield Patch.around((x + dx * across, y + dy * down), width, height)


def in_bands(
    frame: Frame, patches: Mapping[int, Patch], extents: Mapping[int, Point]
) -> dict[int, Patch] | None:
    """In a row above the floor and one below, in the rectangles' order. None if they are too many.

    Each goes to the nearer row, unless that is much the fuller or is where a strip's arrows are.
    """
    rows: tuple[list[int], list[int]] = ([], [])
    lengths = [0.0, 0.0]
    top, bottom = frame.floor.y, frame.floor.y + frame.floor.height
    for i in sorted(extents, key=lambda i: patches[i].centre):
        length, y = extents[i][0] + _GAP, patches[i].centre[1]
        ways = y - top + frame.width * frame.is_strip, bottom - y
        prices = [
            math.inf if used + length > frame.width else way + 0.3 * used
            for way, used in zip(ways, lengths, strict=True)
        ]
        if min(prices) == math.inf:
            return None
        side = prices.index(min(prices))
        rows[side].append(i)
        lengths[side] += length
    levels = (top - 0.62 * BAND, bottom + 0.62 * BAND)
    placed = {}
    for row, level in zip(rows, levels, strict=True):
        wanted = [patches[i].centre[0] for i in row]
        centres = _spread(wanted, [extents[i][0] + _GAP for i in row], frame.width)
        for i, x in zip(row, centres, strict=True):
            placed[i] = Patch.around((x, level), *extents[i])
    return placed


def _spread(wanted: list[float], lengths: list[float], room: float) -> list[float]:
    """Centres in the same order, as near the wanted ones as pieces of these lengths can lie."""
    packed = [sum(lengths[:k]) + length / 2 for k, length in enumerate(lengths)]
    runs: list[list[float]] = []  # pieces that touch, each with the shift that it would like
    for x, start in zip(wanted, packed, strict=True):
        runs.append([x - start])
        while len(runs) > 1 and fmean(runs[-2]) > fmean(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    shifts = [min(max(fmean(run), 0), room - sum(lengths)) for run in runs for _ in run]
    return [start + shift for start, shift in zip(packed, shifts, strict=True)]
