"""Proves, where that is easy, that the departments cannot fit. Each test errs towards fitting."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from dflpb._base.errors import InfeasibleError
from dflpb._base.names import listed
from dflpb._base.text import percent
from dflpb._base.types import Reals
from dflpb._core.areas import TOLERANCE
from dflpb._model.areas.geometry import covered_area, intersection, overhang, overlap, widened
from dflpb._model.areas.rules import Rules

MOST_STEPS = 20_000  # in looking for free places; what is still open then is left to the search


class Shape(NamedTuple):
    """What a space must have to hold a department."""

    area: float
    side: float
    sizes: tuple[tuple[float, float], ...]  # of a rigid one

    def fits(self, width: float, height: float) -> bool:
        if self.sizes:
            return any(w <= width and h <= height for w, h in self.sizes)
        return min(width, height) >= self.side and width * height >= self.area


def refuse_lack_of_room(rules: Rules) -> None:
    """Raises InfeasibleError for a shape that fits nowhere, and for too much area."""
    regions = np.where(
        rules.zoned[:, None], intersection(rules.zones, rules.outline), rules.outline
    )
    regions[rules.pinned] = rules.pins[rules.pinned]
    needs = np.hstack([rules.areas, rules.max_aspect, rules.min_side])
    firsts = sorted({row.tobytes(): t for t, row in reversed(list(enumerate(needs)))}.values())
    spaces = _Spaces(rules)
    for t in firsts:
        when = f"in period {rules.periods[t]!r}, " if firsts[1:] else ""
        reason = spaces.homeless(t, regions) or _crowded(rules, t, regions)
        if reason:
            raise InfeasibleError(f"no feasible plan: {when}{reason}")


class _Spaces:
    def __init__(self, rules: Rules) -> None:
        self.rules, self.steps = rules, 0

    def homeless(self, t: int, regions: Reals) -> str | None:
        rules = self.rules
        pins = widened(rules.pins[rules.pinned & rules.present[t]], rules.clearance)
        blocks = widened(np.concatenate([rules.obstacles, pins]), -2 * rules.slack)
        for i in np.flatnonzero(rules.present[t] & ~rules.pinned).tolist():
            shape, region = self._shape(t, i), widened(regions[i], 2 * rules.slack)
            if shape.side**2 > rules.areas[t, i] * (1 + TOLERANCE):
                why = "which no rectangle has"
            elif not shape.fits(*region[2:].tolist()):
                why = f"which does not fit {_region_name(rules, regions[i], rules.zoned[i])}"
            elif not self._has_place(shape, region, blocks):
                where = _region_name(rules, regions[i], rules.zoned[i])
                why = f"which fits nowhere between {_blocks_name(rules, len(pins))} {where}"
            else:
                continue
            return f"{rules.departments[i]!r} {_shape_name(rules, t, i)}, {why}"
        return None

    def _shape(self, t: int, i: int) -> Shape:
        rules = self.rules
        if rules.rigid[i]:
            width, height = (rules.sizes[i] - rules.slack).tolist()
            return Shape(0, 0, ((width, height), (height, width))[: 1 + int(rules.rotate[i])])
        area = float(rules.areas[t, i]) * (1 - 2 * TOLERANCE)
        side = max(math.sqrt(area / rules.max_aspect[t, i]), rules.min_side[t, i] - rules.slack)
        return Shape(area, side, ())

    def _has_place(self, shape: Shape, region: Reals, blocks: Reals) -> bool:
        """A free rectangle lies wholly on one of the four sides of any block."""
        x, y, width, height = region.tolist()
        waiting = [(x, y, x + width, y + height)]
        seen = set(waiting)
        while waiting:
            self.steps += 1
            left, bottom, right, top = waiting.pop()
            space = np.array([left, bottom, right - left, top - bottom])
            if self.steps > MOST_STEPS or not len(blocks):
                return True
            depth = overlap(blocks, space)
            if depth.max() <= 2 * self.rules.slack:
                return True
            x, y, width, height = blocks[depth.argmax()].tolist()
            for part in (
                (left, bottom, x, top),
                (x + width, bottom, right, top),
                (left, bottom, right, y),
                (left, y + height, right, top),
            ):
                if part not in seen and shape.fits(part[2] - part[0], part[3] - part[1]):
                    seen.add(part)
                    waiting.append(part)
        return False


def _crowded(rules: Rules, t: int, regions: Reals) -> str | None:
    """Widened by half the clearance, departments still do not overlap."""
    present, slack = rules.present[t], rules.slack
    areas = rules.areas[t] * (1 - TOLERANCE)
    half_perimeter = np.where(rules.rigid, rules.sizes.sum(axis=1), 2 * np.sqrt(areas))
    zones = np.unique(regions[rules.zoned & present & ~rules.pinned], axis=0)
    for region in (rules.outline, *zones):
        inside = present & (overhang(regions, region) <= slack)
        others = rules.pins[present & rules.pinned & ~inside]
        doubt = 8 * slack * (region[2:].sum() + 2 * rules.clearance)  # what tolerance gains each
        for gap in sorted({0.0, rules.clearance}):
            need = float((areas + gap * (half_perimeter + gap))[inside].sum())
            whole = widened(region, gap / 2)
            blocks = np.concatenate([widened(rules.obstacles, -gap / 2), widened(others, gap / 2)])
            blocks = intersection(blocks, whole)
            blocks = blocks[(blocks[:, 2:] > 0).all(axis=1)]
            room = float(whole[2:].prod())
            if need > room - blocks[:, 2:].prod(axis=1).sum():
                room -= covered_area(blocks)
                if need > room + doubt * (inside.sum() + len(blocks)):
                    who = "the departments"
                    if region is not rules.outline:
                        who = listed(rules.departments[i] for i in np.flatnonzero(inside))
                    where = _region_name(rules, region, region is not rules.outline)
                    if len(blocks):
                        where += f", beside {_blocks_name(rules, len(others))},"
                    return _shortage(who, where, need, room, gap)
    return None


def _shortage(who: str, where: str, need: float, room: float, gap: float) -> str:
    spaced = f" with the clearance of {gap:g}" if gap else ""
    more = f", {percent(need / room - 1)} too much" if room > 0 else ""
    return f"{who} need an area of {need:.6g}{spaced}{more}: {where} there is {max(room, 0):.6g}"


def _region_name(rules: Rules, region: Reals, is_zone: object) -> str:
    if not is_zone:
        return f"on the floor of {' × '.join(map(rules.length, rules.floor))}"
    if region[2:].min() <= 0:
        return "in its zone, as that lies off the floor"
    return f"in the zone of {rules.place_name(region)}"


def _blocks_name(rules: Rules, pins: int) -> str:
    return " and ".join(
        ["the obstacles"][: len(rules.obstacles)] + ["the pinned departments"][:pins]
    )


def _shape_name(rules: Rules, t: int, i: int) -> str:
    if rules.rigid[i]:
        turning = "" if rules.rotate[i] else " and may not be turned"
        return f"is {rules.sizes[i, 0]:g} × {rules.sizes[i, 1]:g}{turning}"
    aspect, side = rules.max_aspect[t, i], rules.min_side[t, i]
    terms = [f"max_aspect {aspect:g}"] * math.isfinite(aspect) + [f"min_side {side:g}"] * bool(side)
    return f"needs an area of {rules.areas[t, i]:g}" + " with " * bool(terms) + " and ".join(terms)
