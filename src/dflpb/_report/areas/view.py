"""A floor of rectangles as a picture, to scale."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from dflpb._base.text import counted, percent, printable
from dflpb._base.types import Plan
from dflpb._core.areas import TOLERANCE
from dflpb._model.area_problem import AreaProblem
from dflpb._model.kinds import model_of
from dflpb._report import colours
from dflpb._report.areas import callouts, lettering
from dflpb._report.areas.arrows import arrow
from dflpb._report.areas.frame import Frame, Patch
from dflpb._report.areas.lengths import Lengths
from dflpb._report.areas.lettering import DETAIL_SIZE, NO_DETAIL, Lettering
from dflpb._report.labels import Label, shortened, wrappings
from dflpb._report.pairs import Pairs, largest
from dflpb._report.picture import NEVER, Box, Group, Line, Mark, Pen, Picture, Point, Words
from dflpb._report.view import LEAST_PIXELS, FloorView, span

SLIVER = 6  # times as long as wide
_PIXELS_PER_UNIT = 1.1
_VACATED = Pen(colours.MOVED, 1, 3)
_LEAST_SIZE = 9  # of any text, in the picture's units
# The widths of the picture that have labels of their own, each with the least that it must suit.
_TIERS = (((0, 480), 330), ((480, 670), 480), ((670, 840), 670), ((840, NEVER), 840))


@dataclass(frozen=True)
class _Tag:
    """A department's label: where it is, and what it says in each tier."""

    centre: Point
    letterings: list[Lettering]
    outside: bool = False

    @property
    def patch(self) -> Patch:
        width, height = self.letterings[-1].footprint
        return Patch.around(self.centre, width + 6, height + 4)


class AreaView(FloorView):
    problem: AreaProblem
    scripts = ("rectangles", "area_rules", "area_snapping", "area_swaps", "areas")
    shaping = True
    places = "Sizes and places"
    dragging = "Drag a department to move it, onto another to swap, or by a handle to reshape."

    def __init__(self, problem: AreaProblem, plan: Plan) -> None:
        self.problem, self.model = problem, model_of(problem)
        self.lengths = Lengths(problem)
        self.names = [wrappings(printable(name)) for name in problem.departments]
        self.caption = f"To scale: the floor is {self.lengths.sides(self.model.floor)}."
        sides = np.sort(plan[..., 2:])
        unlimited = np.isinf(self.model.max_aspect) & (self.model.min_side == 0) & ~self.model.rigid
        if (unlimited & (sides[..., 1] > SLIVER * sides[..., 0]) & ~self.model.pinned).any():
            self.caption += " Some are slivers, since no maximum aspect was given."
        self.legend = {
            "moved": "Moved here" if self.model.present.all() else "Moved here, or new",
            "origin": "From where",
            "direct-flow": "Heaviest flows",
            "pinned": "Fixed",
            "obstacle": "Obstacle",
            "zone": f"Zone for {self.some(self.model.zoned)}",
        }
        self._inside: dict[tuple[int, float, float], list[Lettering]] = {}
        self.frame = frame = Frame(self.model.floor)
        layouts = np.unique(np.concatenate([self.model.layouts_before(plan), plan]), axis=0)
        levels = [tag.centre[1] for layout in layouts for tag in self._tags(layout).values()]
        top, bottom = frame.floor.y, frame.floor.y + frame.floor.height
        bands = (min(levels, default=top) < top, max(levels, default=top) > bottom)
        self.frame = Frame(self.model.floor, bands)
        self.width, self.height = self.frame.width, self.frame.height
        self.most_pixels, self.least_pixels = round(self.width * _PIXELS_PER_UNIT), 0

    def picture(self, layout: Plan, before: Plan, pairs: Pairs | None = None) -> Picture:
        moved = np.flatnonzero((np.abs(layout - before) > self.model.slack).any(axis=1)).tolist()
        tags = self._tags(layout)
        in_front = sorted(tags, key=moved.__contains__)  # so that no neighbour hides an outline
        tiles = [self._tile(i, layout, before, moved=i in moved) for i in in_front]
        flows = [] if pairs is None else self._flows(layout, tags, pairs)
        origins = self._origins(layout, before, moved, tags)
        labels = [self._label(i, tag, self.frame.patch(layout[i])) for i, tag in tags.items()]
        under, over = self._building()
        key = {
            i: max(tier[1] for (tier, _), one in tiers if one.numbered)
            for i, tag in tags.items()
            if any(one.numbered for one in tag.letterings)
            for tiers in [zip(_TIERS, tag.letterings, strict=True)]
        }
        present = {
            "moved": set(moved) & tags.keys(),
            "origin": origins,
            "direct-flow": flows,
            "pinned": self.model.pins.any(),
            "obstacle": len(self.model.obstacles),
            "zone": self.model.zones.any(),
        }
        left = [Box(*self._on_floor(before[i]), pen=_VACATED) for i in moved if before[i].any()]
        marks = [*under, Group(left, "vacated"), *tiles, *over, *origins, *flows, *labels]
        return Picture(self.width, self.height, marks, key, [r for r in present if present[r]])

    def ground(self) -> Picture:
        under, over = self._building()
        return Picture(self.width, self.height, [*under, *over])

    def editor_data(self) -> dict[str, Any]:
        model = self.model
        shapes = ("areas", "max_aspect", "min_side", "sizes", "rotate")
        places = ("floor", "obstacles", "pins", "zones", "clearance", "slack", "metric")
        return {key: getattr(model, key) for key in (*shapes, *places)} | {
            "frame": self.frame.floor,
            "tolerance": TOLERANCE,
            "decimals": self.lengths.decimals,
            "unit": self.lengths.suffix,
        }

    def facts(self) -> list[tuple[str, str]]:
        model, unit = self.model, self.lengths.suffix
        shaped = model.present & ~model.rigid
        aspect, side = model.max_aspect[shaped], model.min_side[shaped]
        shapes = [f"{self.some(model.rigid)} rigid"] * bool(model.rigid.any())
        if (limited := aspect[np.isfinite(aspect)]).size:
            shapes.append(f"at most {span(limited)} times as long as wide")
        if side.any():
            shapes.append(f"sides of at least {span(side[side > 0])}{unit}")
        rules = {
            f"{self.some(model.pinned)} fixed": model.pinned.any(),
            f"{self.some(model.zoned)} kept to a zone": model.zoned.any(),
            f"a clearance of {model.clearance:,g}{unit}": model.clearance,
            counted(len(model.obstacles), "obstacle"): len(model.obstacles),
        }
        filled = percent(model.areas.sum(axis=1).max() / np.prod(model.floor))
        return [
            ("Floor", f"{self.lengths.sides(model.floor)}; the departments fill {filled}"),
            ("Distances", f"{model.metric.capitalize()}, between centres"),
            ("Shapes", _sentence(shapes) or "Any rectangle"),
            ("Other rules", _sentence(filter(rules.get, rules)) or "None"),
        ]

    def _building(self) -> tuple[list[Mark], list[Mark]]:
        """What lies under the departments, and what over them."""
        over: list[Mark] = [
            Group(
                [Box(*self._on_floor(obstacle), colours.OBSTACLE)],
                "obstacle",
                tooltip=f"Obstacle: {self.model.place_name(obstacle)}",
            )
            for obstacle in self.model.obstacles
        ]
        zones = self.model.zones
        for zone in np.unique(zones[zones.any(axis=1)], axis=0):
            who = (self.problem.departments[i] for i in np.flatnonzero((zones == zone).all(axis=1)))
            x, y, width, height = self._on_floor(zone)
            outline = Box(x + 1, y + 1, width - 2, height - 2, pen=Pen(colours.ZONE, 1.5, 7))
            over.append(Group([outline], "zone", tooltip=f"Zone of {', '.join(who)}"))
        return self.frame.grid(), [*over, *self.frame.walls()]

    def _on_floor(self, rectangle: Plan) -> Patch:
        """Cut off at the walls, beyond which an obstacle or today's layout may reach."""
        low = rectangle[:2].clip(0, self.model.floor)
        high = (rectangle[:2] + rectangle[2:]).clip(0, self.model.floor)
        return self.frame.patch([*low.tolist(), *(high - low).tolist()])

    def _tile(self, i: int, layout: Plan, before: Plan, *, moved: bool) -> Group:
        patch = self.frame.patch(layout[i].tolist())
        tooltip = f"{self.problem.departments[i]}: {self.model.place_name(layout[i])}"
        role, pen = "block", Pen(colours.MUTED, 0.7)
        if moved:
            role, pen = "block moved", Pen(colours.MOVED, min(2.6, min(patch[2:]) / 4))
            was = f", was {self.model.place_name(before[i])}"
            tooltip += was if before[i].any() else ", new"
        elif self.model.pins[i].any():
            pen = Pen(colours.INK, min(2, min(patch[2:]) / 4))
        inset = pen.width if pen.width > 1 else 0
        patch = Patch.around(patch.centre, patch.width - inset, patch.height - inset)
        box = Box(*patch, colours.department_colour(i), pen)
        return Group([box], role, tooltip=tooltip, department=i)

    def _least_sizes(self) -> list[float]:
        return [max(LEAST_PIXELS * self.frame.width / pixels, _LEAST_SIZE) for _, pixels in _TIERS]

    def _letterings(self, i: int, rectangle: Plan) -> list[Lettering]:
        """In each tier: the name, or else the number."""
        _, _, width, height = rectangle.tolist()
        if (i, width, height) not in self._inside:
            sides = self.frame.patch(rectangle.tolist())[2:]
            details = self.lengths.sizes(width, height, rigid=self.model.rigid[i])
            self._inside[i, width, height] = [
                lettering.named(self.names[i], details, sides, least)
                or lettering.numbered(i, sides, max(1.1 * least, 12))
                for least in self._least_sizes()
            ]
        return self._inside[i, width, height]

    def _tags(self, layout: Plan) -> dict[int, _Tag]:
        present = np.flatnonzero(layout[:, 2] > 0).tolist()
        patches = {i: self.frame.patch(layout[i].tolist()) for i in present}
        tags = {i: _Tag(patches[i].centre, self._letterings(i, layout[i])) for i in present}
        taken = [*patches.values(), *map(self._on_floor, self.model.obstacles)]
        left = {}
        for i in [i for i in present if tags[i].letterings[-1].numbered]:
            outside = self._called_out(i, layout[i])
            if spot := callouts.beside(self.frame, patches[i], _extent(outside), taken):
                taken.append(spot)
                tags[i] = _Tag(spot.centre, outside, outside=True)
            else:
                left[i] = outside
        # Where the bands cannot hold the names, they take the numbers that are too small inside.
        least = self._least_sizes()[-1]
        tiny = [i for i in left if tags[i].letterings[-1].name.size < least]
        for labels in (left, {i: [left[i][0]] * len(_TIERS) for i in tiny}):
            extents = {i: _extent(outside) for i, outside in labels.items()}
            if (spots := callouts.in_bands(self.frame, patches, extents)) is not None:
                return tags | {i: _Tag(spots[i].centre, labels[i], outside=True) for i in spots}
        return tags

    def _called_out(self, i: int, rectangle: Plan) -> list[Lettering]:
        name = Label((shortened(self.problem.departments[i], 16),), 12.5)
        size = min(self.lengths.sizes(*rectangle[2:].tolist(), rigid=self.model.rigid[i]), key=len)
        return [
            Lettering(name, Label(size, DETAIL_SIZE) if least <= DETAIL_SIZE else NO_DETAIL)
            if least <= name.size and k
            else lettering.numbered(i, (99, 99), max(least, name.size))
            for k, least in enumerate(self._least_sizes())
        ]

    def _label(self, i: int, tag: _Tag, patch: Patch) -> Group:
        marks: list[Mark] = [_leader(tag, patch)] if tag.outside else []
        tiers = zip(_TIERS, tag.letterings, strict=True)
        for one, same in itertools.groupby(tiers, key=lambda pair: pair[1]):
            widths = [width for (tier, _), _ in same for width in tier]
            width, height = one.extent
            # A backing, so that a line that passes under the words does not strike them out.
            backing = Patch.around((0, 0), width + 5 * tag.outside, height + 3 * tag.outside)
            fill = colours.department_colour(i)
            box = Box(*backing, fill, radius=3, opacity=0.8)
            if tag.outside:  # hollow, or else it would pass for a department
                box = Box(*backing, "#ffffff", Pen(fill, 2), radius=6)
            words = [box, *one.words()]
            role = "number" if one.numbered else "name"
            inside = words[1:] if one.numbered and not tag.outside else words
            shown = (widths[0], widths[-1])
            marks.append(Group(inside, role, tag.centre, turned=one.turned, shown=shown))
        return Group(marks, "tag outside" if tag.outside else "tag", department=i)

    def _end(self, tag: _Tag, rectangle: Plan) -> Patch:
        """What an arrow to or from a department stays out of."""
        if not tag.outside:
            return tag.patch
        return Patch.around(self.frame.patch(rectangle.tolist()).centre, 4, 4)

    def _flows(self, layout: Plan, tags: dict[int, _Tag], pairs: Pairs) -> list[Mark]:
        heaviest = largest(pairs.flow, self.heaviest_flows())
        avoided = [tag.patch for tag in tags.values()]
        marks: list[Mark] = []
        for k in reversed(heaviest):
            i, j = int(pairs.first[k]), int(pairs.second[k])
            if i in tags and j in tags:
                ends = (self._end(tags[i], layout[i]), self._end(tags[j], layout[j]))
                pen = Pen(colours.BLUE, 1.1 + 2.3 * float(pairs.flow[k] / pairs.flow[heaviest[0]]))
                heads = (bool(pairs.backward[k]), bool(pairs.forward[k]))
                tooltip = pairs.in_words(k, self.problem.departments)
                marks.append(
                    Group(arrow(ends, heads, pen, avoided, self.frame), "arrow", tooltip=tooltip)
                )
        return marks

    def _origins(
        self, layout: Plan, before: Plan, moved: list[int], tags: dict[int, _Tag]
    ) -> list[Mark]:
        avoided = [tag.patch for tag in tags.values()]
        pen = Pen(colours.MOVED, 1.4, 5)
        marks: list[Mark] = []
        for i in [i for i in moved if before[i].any()]:
            old = self._on_floor(before[i])
            parts: list[Mark] = []
            start = self._start(old, avoided)
            if i not in tags:
                parts += [
                    Box(*old, pen=pen),
                    Words(*start.centre, "closes", DETAIL_SIZE, pen.colour),
                ]
            else:
                ends = (start, self._end(tags[i], layout[i]))
                if way := arrow(ends, (False, True), pen, avoided, self.frame):
                    parts += [Box(*start, colours.MOVED, radius=start.width / 2), *way]
            verb = "was" if i in tags else "closes; it was"
            tooltip = f"{self.problem.departments[i]} {verb} {self.model.place_name(before[i])}"
            marks.append(Group(parts, "origin", tooltip=tooltip, department=i))
        return marks

    @staticmethod
    def _start(old: Patch, labels: list[Patch]) -> Patch:
        """A dot in a department's former place, clear of the label of whoever is there now."""
        x, y = old.centre
        steps = ((0, 0), (0, -0.33), (0, 0.33), (-0.36, 0), (0.36, 0), (-0.36, -0.36), (0.36, 0.36))
        dots = [Patch.around((x + u * old.width, y + v * old.height), 7, 7) for u, v in steps]
        return next((dot for dot in dots if not any(map(dot.meets, labels))), dots[0])


def _sentence(clauses: Iterable[str]) -> str:
    text = "; ".join(clauses)
    return text[:1].upper() + text[1:]


def _extent(letterings: list[Lettering]) -> Point:
    widths, heights = zip(*(one.extent for one in letterings), strict=True)
    return max(widths) + 5, max(heights) + 3


def _leader(tag: _Tag, patch: Patch) -> Mark:
    x, y = tag.centre
    reach = min(5, min(patch[2:]) / 2)
    end = (
        min(max(x, patch.x + reach), patch.x + patch.width - reach),
        min(max(y, patch.y + reach), patch.y + patch.height - reach),
    )
    dot = Box(*Patch.around(end, 3.5, 3.5), colours.INK, radius=1.75)
    return Group([Line([tag.centre, end], Pen(colours.INK, 0.7)), dot])
