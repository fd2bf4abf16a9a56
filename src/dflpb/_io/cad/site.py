"""What a drawing's outlines stand for: the floor, obstacles and departments.

A name is a text inside an outline, or else the name of its block or its layer.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, key, listed
from dflpb._base.types import Reals
from dflpb._io.cad import conventions
from dflpb._io.cad.entities import Text, read_entities
from dflpb._io.cad.outlines import Outline, bounding_box, closed_outlines
from dflpb._io.cells.sheets import is_source, split_source
from dflpb._io.cells.source import within
from dflpb._io.tables.units import Units

_FLOOR = re.compile(r"(?<![a-z])(floor|halle?|building|walls?|outline|boundary)(?![a-z])")
_OBSTACLE = re.compile(
    r"(?<![a-z])(obstacle|pillar|col(umn)?|post|stair(case|well)?|aisle|blocked|keep.?out"
    r"|hindernis(se)?|(säule|stütze)n?)s?(?![a-z])"
)
_MOST_NAMED = 8


def is_drawing(source: Any) -> bool:
    return is_source(source) and split_source(source)[0].suffix.lower() in (".dxf", ".dwg")


def open_site(source: Any, units: Units, departments: Matcher | None) -> tuple[Site, str | None]:
    """From FILE or FILE:LAYER. Several options may name one file, which is read once."""
    path, layer = split_source(source)
    if path not in units.reading.drawings:
        units.reading.drawings[path] = Site(path, units, departments or Matcher(()))
    return units.reading.drawings[path], layer


class Site:
    """A drawing. Places count from the floor's lower left corner, and `used` is what was taken."""

    def __init__(self, path: Path, units: Units, departments: Matcher) -> None:
        self.path, self.units, self.departments = path, units, departments
        self.used: set[Outline] = set()
        with within(self.path):
            self.entities = entities = read_entities(self.path)
        self.outlines, self.loose = closed_outlines(entities.strokes)
        self.outlines += [
            Outline(circle.layer, bounding_box(circle.points), None, [circle.block], is_round=True)
            for circle in entities.circles
        ]
        self.stray = self._label(entities.texts)
        self.named = {one: i for one in self.outlines if (i := self._department(one)) is not None}
        self.hall = self._hall()
        self.origin = np.zeros(2) if self.hall is None else self.hall.box[:2]
        rest = [one for one in self.outlines if one is not self.hall and one not in self.named]
        self.marked = [one for one in rest if _says(_OBSTACLE, one)]
        self.unknown = [
            one for one in rest if one not in self.marked and one.layer != conventions.ZONES
        ]

    def floor(self, layer: str | None = None) -> Reals:
        """Its width and height. For an L they are the whole's, with the corner an obstacle."""
        if layer is not None:
            self.hall = max(self._on(layer, self.outlines), key=lambda one: one.area)
            self.origin = self.hall.box[:2]
        hall = self.hall
        if hall is None or hall.gaps is None:
            raise InputError(
                f"{self.path} has no floor; draw one closed outline with square corners around "
                f"all else, or on a layer called Floor{self._passed_over('. It has ')}"
            )
        if self.origin.any():
            corner = _point(self.origin)
            self.units.reading.note(f"{self.path}: places count from the floor's corner, {corner}")
        self._report([hall])
        return np.asarray(self._measured([hall.box])[0, 2:])

    def obstacles(self, layer: str | None = None) -> Reals:
        """Those of a layer, or those so called, or else all outlines that are no department."""
        chosen = self._on(layer, self.outlines) if layer else self.marked or self.unknown
        chosen = [one for one in chosen if one is not self.hall]
        if not layer and not self.marked:
            self._warn("no layer is called Obstacles, so these were taken for obstacles", chosen)
        return self.with_missing_corners(chosen)

    def with_missing_corners(self, obstacles: list[Outline]) -> Reals:
        boxed = [one for one in obstacles if not one.is_rectangle]
        self._warn("each of these obstacles is taken as the rectangle around it", boxed)
        self._report(obstacles)
        corners = self.hall.gaps if self.hall else None
        return self._measured([one.box for one in obstacles] + (corners or []))

    def layout(
        self, layer: str | None = None, preferred: str = conventions.TODAY
    ) -> list[tuple[str, Reals, str]]:
        """Each department's name, its rectangle, and where that is in the file."""
        chosen = self._on(layer, self.named) if layer else list(self.named)
        chosen = [one for one in chosen if key(one.layer) == key(preferred)] or chosen
        if not chosen:
            raise InputError(
                f"{self.path} has no rectangle with a department's name in it, such as "
                f"{listed(self.departments.names, 3)}{self._passed_over('. It has ')}"
            )
        for i, count in Counter(map(self.named.get, chosen)).items():
            same = [one for one in chosen if self.named[one] == i]
            if count > 1 and len(layers := dict.fromkeys(one.layer for one in same)) > 1:
                raise InputError(
                    f"{self.path} has {self._name(same[0])!r:.60} on the layers {listed(layers)}; "
                    f"name one, as in {self.path}:{same[0].layer}"
                )
        for one in chosen:
            if not one.is_rectangle:
                raise InputError(
                    f"{self.path}: {self._name(one)!r:.60} is {self._described(one)}; "
                    "draw it as a rectangle with its sides along x and y"
                )
        self._report(chosen)
        values = self._measured([one.box for one in chosen])
        return [
            (self._name(one), rectangle, f"{self.path}, {self._described(one)}")
            for one, rectangle in zip(chosen, values, strict=True)
        ]

    def layers(self) -> set[str]:
        """Those with departments, as keys."""
        return {key(one.layer) for one in self.named}

    def _measured(self, boxes: list[Reals]) -> Reals:
        values = np.reshape(boxes, (-1, 4)) - [*self.origin, 0, 0]
        return self.units.converted(values, self.entities.unit, self.path)

    def _name(self, outline: Outline) -> str:
        return self.departments.names[self.named[outline]]

    def _warn(self, message: str, outlines: list[Outline]) -> None:
        if names := listed(map(self._described, outlines), _MOST_NAMED, quoted=False):
            self.units.reading.warn(f"{self.path}: {message}: {names}")

    def _on(self, layer: str, outlines: Iterable[Outline]) -> list[Outline]:
        outlines = list(outlines)
        if chosen := [one for one in outlines if key(one.layer) == key(layer)]:
            return chosen
        layers = listed(dict.fromkeys(one.layer for one in outlines), 12) or "none"
        raise InputError(
            f"{self.path} has no such outlines on a layer {layer!r:.60}; it has on {layers}"
        )

    def _label(self, texts: list[Text]) -> list[Text]:
        """Gives each text to the innermost outline around it, on its own layer if there is one.

        Of outlines that overlap, the one whose centre is nearest gets it. Returns those in none.
        """
        order = sorted(self.outlines, key=lambda one: one.area)
        boxes = np.reshape([one.box for one in order], (-1, 4))
        stray = []
        for text in texts:
            inside = ((text.at >= boxes[:, :2]) & (text.at <= boxes[:, :2] + boxes[:, 2:])).all(1)
            around = [order[k] for k in np.flatnonzero(inside)]
            # The floor is around everything, so sharing a layer with it says nothing.
            own = [one for one in around if one.layer == text.layer and one is not order[-1]]
            if around := (own or around)[:_MOST_NAMED]:
                rivals = [around[0], *(one for one in around[1:] if not _holds(one, around[0]))]
                ways = [math.dist(text.at, one.box[:2] + one.box[2:] / 2) for one in rivals]
                rivals[ways.index(min(ways))].labels.append(text.words)
            else:
                stray.append(text)
        return stray

    def _department(self, outline: Outline) -> int | None:
        """One that its texts name, whole or in a line. An outline that holds several is none."""
        block, *texts = outline.labels
        lines = [line for text in texts for line in text.splitlines()]
        find = self.departments.find
        if outline.layer in (conventions.FLOOR, conventions.OBSTACLES, conventions.ZONES):
            return None
        for cells in (texts, lines, [block], [outline.layer] * (outline.layer != "0")):
            if found := {find(cell) for cell in cells} - {None}:
                return found.pop() if len(found) == 1 else None
        return None

    def _hall(self) -> Outline | None:
        """The innermost of those so called that hold every department; else one around all."""
        free = [one for one in self.outlines if one not in self.named and not one.is_round]
        if called := [one for one in free if _says(_FLOOR, one)]:
            largest = max(one.area for one in called)
            faces = [one for one in called if one.area > 0.8 * largest]  # of a thick wall
            return min(faces, key=lambda one: one.area)
        outer = max(self.outlines, key=lambda one: one.area, default=None)
        if outer is None or not all(_holds(outer, one) for one in self.outlines):
            return None
        if outer in self.named and len(self.outlines) > 1:  # a name lies loose on the floor
            del self.named[outer]
        return None if outer in self.named or _says(_OBSTACLE, outer) else outer

    def _described(self, outline: Outline) -> str:
        shape = "rectangle" if outline.is_rectangle else "circle" if outline.is_round else "polygon"
        label = next((f" {text!r:.40}" for text in outline.labels[1:]), "")
        return f"the {shape}{label} at {_point(outline.box)} on layer {outline.layer!r:.40}"

    def _passed_over(self, lead: str) -> str:
        left = [one for one in (*self.unknown, *self.marked) if one not in self.used]
        things = list(map(self._described, left))
        if self.named and not self.used & self.named.keys():
            things.append("the departments' rectangles, which --initial-layout would take")
        placed = set(self.named.values())
        loose = [text.words for text in self.stray] + (self.hall.labels if self.hall else [])
        things += [
            f"the name {words!r:.40}, which has no rectangle of its own"
            for words in loose
            if self.departments.find(words) not in (None, *placed)
        ]
        kinds = Counter(("open line", one.layer) for one in self.loose) + self.entities.others
        counts = [f"{n} × {kind} on layer {layer!r:.40}" for (kind, layer), n in kinds.items()]
        lists = [listed(one, _MOST_NAMED, quoted=False) for one in (things, counts) if one]
        return lead + "; ".join(lists) if lists else ""

    def _report(self, used: Iterable[Outline]) -> None:
        """Once for a file, though several options read it: the last has seen all that is used."""
        reading, lead = self.units.reading, f"{self.path}: not used: "
        self.used.update(used)
        reading.warnings[:] = [text for text in reading.warnings if not text.startswith(lead)]
        if passed_over := self._passed_over(lead):
            reading.warn(passed_over)


def _says(words: re.Pattern[str], outline: Outline) -> bool:
    return any(words.search(text[:200].casefold()) for text in (outline.layer, *outline.labels[:9]))


def _holds(outer: Outline, inner: Outline) -> bool:
    slack = 1e-6 * outer.box[2:].max()
    low = inner.box[:2] - outer.box[:2]
    return bool((low >= -slack).all() and (low + inner.box[2:] <= outer.box[2:] + slack).all())


def _point(values: Reals) -> str:
    return f"({values[0] + 0.0:.6g}, {values[1] + 0.0:.6g})"
