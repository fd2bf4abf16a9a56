"""A floor of locations as a picture: a tile for each, and arrows in the aisles between them."""

from __future__ import annotations

from typing import Any

from dflpb._base.names import some
from dflpb._base.text import counted, printable, span
from dflpb._base.types import Plan
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem
from dflpb._report import colours
from dflpb._report.labels import fit_label, text_width
from dflpb._report.locations import drawing
from dflpb._report.locations.floor import arrange_floor
from dflpb._report.pairs import Pairs
from dflpb._report.picture import (
    NEVER,
    WIDTHS,
    Box,
    Group,
    Line,
    Mark,
    Pen,
    Picture,
    Polygon,
    Words,
    label_words,
)
from dflpb._report.view import LEAST_PIXELS, FloorView

MOST_PIXELS_PER_UNIT = 1.7


class LocationView(FloorView):
    problem: Problem
    scripts = ("locations",)
    shaping = False
    places = "Locations"
    dragging = "Drag a department to another location. Whoever stands there swaps with it."

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.floor = arrange_floor(problem)
        self.caption, self.centres = self.floor.caption, drawing.centres(self.floor)
        flows = "Costliest pairs" if problem.flow is None else "Heaviest flows"
        self.legend = {"moved": "Moved here", "flow": flows}
        self.width, self.height = drawing.floor_size(self.floor)
        # A floor is at most about a screen or a sheet high, unless even its numbers need more.
        scale = min(MOST_PIXELS_PER_UNIT, max(820 / self.height, 0.5))
        self.most_pixels = round(self.width * scale)
        self.least_pixels = round(self.width * 0.28)
        names = [printable(name) for name in problem.departments]
        # If all names are short, they grow until even a phone can show them.
        one_line = 0.99 * drawing.TEXT_WIDTH / max(1, *map(text_width, names))
        size = max(13, min(1.01 * LEAST_PIXELS * self.width / WIDTHS[1], one_line, 28))
        box = (drawing.TEXT_WIDTH, drawing.NAME_HEIGHT)
        self.names = [fit_label(name, *box, size, 6) for name in names]
        self.name_needs = [self.needs(name.size if name else 0) for name in self.names]

    def picture(self, layout: Plan, before: Plan, pairs: Pairs | None = None) -> Picture:
        marks = self._tiles(layout.tolist(), before.tolist())
        legend = ["moved"] if (layout != before).any() else []
        if pairs is not None:
            arrows = drawing.arrows(self.floor, layout, pairs, self.heaviest_flows())
            marks += [self._arrow(arrow, pairs) for arrow in reversed(arrows)]
            legend += ["flow"] if arrows else []
        key = {i: need for i, need in enumerate(self.name_needs) if need}
        return Picture(self.width, self.height, marks, key, legend)

    def ground(self) -> Picture:
        return Picture(self.width, self.height, self._tiles([], []))

    def editor_data(self) -> dict[str, Any]:
        model = model_of(self.problem)
        return {
            "locations": model.locations,
            "location_labels": [printable(name) for name in model.locations],
            "allowed": model.allowed,
            "centres": self.centres,
            "tile": drawing.TILE,
        }

    def facts(self) -> list[tuple[str, str]]:
        distance, allowed, rules = self.problem.distance, self.problem.allowed, []
        if allowed is not None:
            choices = allowed.sum(axis=1)
            if (choices == 1).any():
                rules.append(f"{some(self.problem.departments, choices == 1)} pinned")
            if barred := int(((choices > 1) & (choices < allowed.shape[1])).sum()):
                rules.append(f"{counted(barred, 'department')} barred from some locations")
        general = ("Handling", "General costs by pair of locations")
        return [
            general if distance is None else ("Distances", span(distance)),
            ("Location rules", "; ".join(rules) or "None"),
        ]

    def _tiles(self, layout: list[int], before: list[int]) -> list[Mark]:
        holders = {j: i for i, j in enumerate(layout)}
        origins = {j: origin for j, origin in zip(layout, before, strict=True) if origin != j}
        tiles = (self._tile(j, holders.get(j), origins.get(j)) for j in range(len(self.centres)))
        return [Box(0, 0, self.width, self.height, colours.WASH, radius=4), *tiles]

    def _tile(self, j: int, i: int | None, origin: int | None) -> Group:
        """Location j with department i, which stood at `origin` before if it moved."""
        width, height = drawing.TILE
        if i is None:
            role, fill, pen = "tile empty", None, Pen(colours.FAINT, 0.6, 3)
        elif origin is None:
            role, fill, pen = "tile", colours.department_colour(i), Pen(colours.EDGE, 0.6)
        else:
            role, fill, pen = "tile moved", colours.department_colour(i), Pen(colours.MOVED, 3)
        box = Box(-width / 2, -height / 2, width, height, fill, pen, 4)
        marks = [box, *self._place(j, i, origin)]
        if i is not None:
            name, need = self.names[i], self.name_needs[i]
            if name:
                marks.append(Group(label_words(name, -5.5), "name", shown=(need, NEVER)))
            if need:
                number = Words(0, 11, str(i + 1), 32 if self.width > 700 else 26)
                marks.append(Group([number], shown=(0, need)))
        locations = self.problem.locations
        tooltip = f"{'Empty' if i is None else self.problem.departments[i]} at {locations[j]}"
        tooltip += "" if origin is None else f", moved from {locations[origin]}"
        return Group(marks, role, self.centres[j], tooltip=tooltip, department=i, location=j)

    def _place(self, j: int, i: int | None, origin: int | None) -> list[Mark]:
        """A tile's location, with where a moved department came from if there is room."""
        here = printable(self.problem.locations[j])
        choices = [(here, 5.0)]
        if origin is not None:
            choices.insert(0, (f"{printable(self.problem.locations[origin])} → {here}", 8.0))
        for text, least in choices:
            size = min(8.5, drawing.TEXT_WIDTH / (text_width(text) or 1))
            if size >= least:
                colour = colours.DETAIL if origin is None else colours.MOVED_TEXT
                words = Words(0, 2 if i is None else 22.5, text, size, colour)
                need = max(self.needs(size), 0 if i is None else self.name_needs[i])
                return [Group([words], "place", shown=(need, NEVER))]
        return []

    def _arrow(self, arrow: drawing.Arrow, pairs: Pairs) -> Group:
        marks: list[Mark] = [
            Line(arrow.line, Pen(colours.WASH, arrow.width + 2)),
            Line(arrow.line, Pen(colours.INK, arrow.width)),
            *(Polygon(head, colours.INK) for head in arrow.heads),
        ]
        return Group(marks, "arrow", tooltip=pairs.in_words(arrow.pair, self.problem.departments))
