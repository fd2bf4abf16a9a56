"""A floor of rectangles as a picture, to scale."""

from __future__ import annotations

from typing import Any

import numpy as np

from dflpb._base.names import some
from dflpb._base.text import percent, sentence
from dflpb._base.types import Plan
from dflpb._core.areas import TOLERANCE
from dflpb._model.area_problem import AreaProblem
from dflpb._model.areas.arguments import ARGUMENTS, Topic, in_use, unknown_to
from dflpb._model.areas.geometry import overhang
from dflpb._model.kinds import model_of
from dflpb._report import colours
from dflpb._report.areas.arrows import arrow
from dflpb._report.areas.frame import Patch
from dflpb._report.areas.lengths import Lengths
from dflpb._report.areas.lettering import DETAIL_SIZE
from dflpb._report.areas.tags import Tag, Tagger
from dflpb._report.pairs import Pairs, largest
from dflpb._report.picture import Box, Group, Mark, Pen, Picture, Words
from dflpb._report.view import FloorView

SLIVER = 6  # times as long as wide
_PIXELS_PER_UNIT = 1.1
_VACATED = Pen(colours.MOVED, 1, 3)


class AreaView(FloorView):
    problem: AreaProblem
    scripts = ("rectangles", "area_rules", "area_snapping", "area_swaps", "areas")
    shaping = True
    places = "Sizes and places"
    dragging = "Drag a department to move it, onto another to swap, or by a handle to reshape."

    def __init__(self, problem: AreaProblem, plan: Plan) -> None:
        self.problem, self.model = problem, model_of(problem)
        self.lengths = Lengths(problem)
        self.caption = self._caption(plan)
        self.legend = {
            "moved": "Moved here" if self.model.present.all() else "Moved here, or new",
            "origin": "From where",
            "direct-flow": "Heaviest flows",
            "pinned": "Fixed",
            "obstacle": "Obstacle",
            "zone": f"Zone for {some(problem.departments, self.model.zoned)}",
        }
        self.tagger = Tagger(problem, plan)
        self.frame = self.tagger.frame
        self.width, self.height = self.frame.width, self.frame.height
        self.most_pixels, self.least_pixels = round(self.width * _PIXELS_PER_UNIT), 0

    def picture(self, layout: Plan, before: Plan, pairs: Pairs | None = None) -> Picture:
        moved = np.flatnonzero((np.abs(layout - before) > self.model.slack).any(axis=1)).tolist()
        tags = self.tagger.tags(layout)
        in_front = sorted(tags, key=moved.__contains__)  # so that no neighbour hides an outline
        tiles = [self._tile(i, layout, before, moved=i in moved) for i in in_front]
        flows = [] if pairs is None else self._flows(tags, pairs)
        origins = self._origins(before, moved, tags)
        labels = [tag.drawn() for tag in sorted(tags.values(), key=lambda tag: not tag.outside)]
        key = {i: tag.named_from for i, tag in tags.items() if tag.named_from}
        under, over = self._building()
        present = {
            "moved": set(moved) & tags.keys(),
            "origin": origins,
            "direct-flow": flows,
            "pinned": self.model.pins.any(),
            "obstacle": len(self.model.obstacles),
            "zone": self.model.zones.any(),
        }
        left = [
            Box(*self.frame.on_floor(before[i]), pen=_VACATED) for i in moved if before[i].any()
        ]
        marks = [*under, Group(left, "vacated"), *tiles, *over, *origins, *flows, *labels]
        return Picture(self.width, self.height, marks, key, [r for r in present if present[r]])

    def ground(self) -> Picture:
        under, over = self._building()
        return Picture(self.width, self.height, [*under, *over])

    def unknown_to_editor(self) -> list[str]:
        return unknown_to("editor", self.model)

    def editor_data(self) -> dict[str, Any]:
        known = [key for key, row in ARGUMENTS.items() if "editor" in row.known_to]
        return {key: getattr(self.model, key) for key in (*known, "slack", "spacings")} | {
            "confinements": [each[:4] for each in self.model.confinements],
            "frame": self.frame.floor,
            "tolerance": TOLERANCE,
            "decimals": self.lengths.decimals,
            "unit": self.lengths.suffix,
        }

    def facts(self) -> list[tuple[str, str]]:
        model = self.model

        def words(topic: Topic) -> str:
            return sentence(
                row.words(model) for row in in_use(model).values() if row.topic == topic
            )

        filled = percent(model.total_area / np.prod(model.floor))
        return [
            ("Floor", f"{self.lengths.sides(model.floor)}; the departments fill {filled}"),
            ("Distances", f"{model.metric.capitalize()}, between centres"),
            ("Shapes", words("Shapes") or "Any rectangle"),
            ("Other rules", words("Other rules") or "None"),
        ]

    def _caption(self, plan: Plan) -> str:
        model, sides = self.model, np.sort(plan[..., 2:])
        caption = f"To scale: the floor is {self.lengths.sides(model.floor)}."
        free = np.isinf(model.max_aspect) & (model.min_side == 0) & ~model.rigid & ~model.pinned
        if (free & (sides[..., 1] > SLIVER * sides[..., 0])).any():
            caption += " Some are slivers, since no maximum aspect was given."
        today = model.initial_layout
        if today is not None and (beyond := overhang(today, model.outline) > model.slack).any():
            caption += f" Beyond the walls today: {some(model.departments, beyond)}."
        return caption

    def _building(self) -> tuple[list[Mark], list[Mark]]:
        """What lies under the departments, and what over them."""
        over: list[Mark] = [
            Group(
                [Box(*self.frame.on_floor(obstacle), colours.OBSTACLE)],
                "obstacle",
                tooltip=f"Obstacle: {self.model.place_name(obstacle)}",
            )
            for obstacle in self.model.obstacles
        ]
        zones = self.model.zones
        for zone in np.unique(zones[zones.any(axis=1)], axis=0):
            who = (self.problem.departments[i] for i in np.flatnonzero((zones == zone).all(axis=1)))
            x, y, width, height = self.frame.on_floor(zone)
            outline = Box(x + 1, y + 1, width - 2, height - 2, pen=Pen(colours.ZONE, 1.5, 7))
            over.append(Group([outline], "zone", tooltip=f"Zone of {', '.join(who)}"))
        return self.frame.grid(), [*over, *self.frame.walls()]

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

    def _flows(self, tags: dict[int, Tag], pairs: Pairs) -> list[Mark]:
        heaviest = largest(pairs.flow, self.heaviest_flows())
        avoided = [tag.patch for tag in tags.values()]
        marks: list[Mark] = []
        for k in reversed(heaviest):
            i, j = int(pairs.first[k]), int(pairs.second[k])
            if i in tags and j in tags:
                ends = (tags[i].target, tags[j].target)
                pen = Pen(colours.BLUE, 1.1 + 2.3 * float(pairs.flow[k] / pairs.flow[heaviest[0]]))
                heads = (bool(pairs.backward[k]), bool(pairs.forward[k]))
                tooltip = pairs.in_words(k, self.problem.departments)
                marks.append(
                    Group(arrow(ends, heads, pen, avoided, self.frame), "arrow", tooltip=tooltip)
                )
        return marks

    def _origins(self, before: Plan, moved: list[int], tags: dict[int, Tag]) -> list[Mark]:
        avoided = [tag.patch for tag in tags.values()]
        pen = Pen(colours.MOVED, 1.4, 5)
        marks: list[Mark] = []
        for i in [i for i in moved if before[i].any()]:
            old = self.frame.on_floor(before[i])
            parts: list[Mark] = []
            start = self._start(old, avoided)
            if i not in tags:
                parts += [
                    Box(*old, pen=pen),
                    Words(*start.centre, "closes", DETAIL_SIZE, pen.colour),
                ]
            else:
                ends = (start, tags[i].target)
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
