"""The label in a department's rectangle: its name and size, as far as they can be read there."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from dflpb._report import colours
from dflpb._report.labels import LINE_HEIGHT, Label, Wrapping, text_width
from dflpb._report.picture import Mark, label_words

Lines = tuple[str, ...]

NAME_SIZE = 16
DETAIL_SIZE = 10.5
PADDING = 2.5


@dataclass(frozen=True)
class Lettering:
    """A name, or a number in its place, over a smaller line that may be empty."""

    name: Label
    detail: Label
    turned: bool = False
    numbered: bool = False

    @property
    def extent(self) -> tuple[float, float]:
        """Its width and height before it is turned."""
        parts = (self.name, self.detail)
        width = max(part.size * text_width(line) for part in parts for line in part.lines)
        return width, sum(part.height for part in parts)

    @property
    def footprint(self) -> tuple[float, float]:
        width, height = self.extent
        return (height, width) if self.turned else (width, height)

    def words(self, detail_colour: str = colours.DETAIL) -> list[Mark]:
        marks = label_words(self.name, -self.detail.height / 2)
        return marks + label_words(self.detail, self.name.height / 2, detail_colour)


NO_DETAIL = Label((), 0)


def named(
    wrappings: Sequence[Wrapping], details: Sequence[Lines], sides: Sequence[float], least: float
) -> Lettering | None:
    """No smaller than `least`. It has the first of the details that fits, and turns if it must."""
    largest, small = max(NAME_SIZE, 1.1 * least), max(DETAIL_SIZE, least)
    if least > 1.15 * DETAIL_SIZE:  # a small picture, which details would crowd
        details = [min(details, key=len)] if least <= NAME_SIZE else []
    found = []
    for turned, (rank, text) in itertools.product((False, True), enumerate([*details, ()])):
        width, height = (side - 2 * PADDING for side in (sides[::-1] if turned else sides))
        detail = Label(text, small)
        if small * max(map(text_width, text), default=0) > width:
            continue
        for lines, length in wrappings:
            fits = min(width / (length or 1), (height - detail.height) / len(lines) / LINE_HEIGHT)
            if (size := min(fits, largest)) >= (small if text else least):
                merit = min(size / largest, 0.85) * (1 if text else 0.65)
                if turned:  # a single mark on its side is hard to tell
                    merit *= 0.7 if length > 1 else 0.5
                lettering = Lettering(Label(lines, size), detail, turned)
                found.append(((merit, -rank, size * 0.93 ** len(lines)), lettering))
    return max(found, key=lambda one: one[0])[1] if found else None


def numbered(department: int, sides: Sequence[float], wanted: float) -> Lettering:
    """At the wanted size, or as large as fits."""
    text = str(department + 1)
    size = min(wanted, 0.95 * sides[0] / text_width(text), 0.95 * sides[1])
    return Lettering(Label((text,), size), NO_DETAIL, numbered=True)
