"""Each department's label: inside its rectangle or called out, at each width of the picture."""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np

from dflpb._base.text import printable
from dflpb._base.types import Plan
from dflpb._model.area_problem import AreaProblem
from dflpb._model.kinds import model_of
from dflpb._report import colours
from dflpb._report.areas import callouts, lettering
from dflpb._report.areas.frame import Frame, Patch
from dflpb._report.areas.lengths import Lengths
from dflpb._report.areas.lettering import DETAIL_SIZE, NO_DETAIL, Lettering
from dflpb._report.labels import Label, shortened, wrappings
from dflpb._report.picture import NEVER, Box, Group, Line, Mark, Pen, Point
from dflpb._report.view import LEAST_PIXELS

_LEAST_SIZE = 9  # of any text, in the picture's units
# The widths of the picture that have labels of their own, each with the least that it must suit.
_TIERS = (((0, 480), 330), ((480, 670), 480), ((670, 840), 670), ((840, NEVER), 840))


@dataclass(frozen=True)
class Tag:
    """`block` is the department's rectangle. `letterings` has one for each tier."""

    department: int
    block: Patch
    centre: Point
    letterings: list[Lettering]
    outside: bool = False

    @property
    def patch(self) -> Patch:
        width, height = self.letterings[-1].footprint
        return Patch.around(self.centre, width + 6, height + 4)

    @property
    def target(self) -> Patch:
        """What an arrow to or from the department stays out of."""
        return Patch.around(self.block.centre, 4, 4) if self.outside else self.patch

    @property
    def named_from(self) -> int:
        """The width of the picture below which it is a number."""
        tiers = zip(_TIERS, self.letterings, strict=True)
        return max((widths[1] for (widths, _), one in tiers if one.numbered), default=0)

    def drawn(self) -> Group:
        marks = [self._leader()] if self.outside else []
        tiers = zip(_TIERS, self.letterings, strict=True)
        for one, same in itertools.groupby(tiers, key=lambda pair: pair[1]):
            widths = [width for (tier, _), _ in same for width in tier]
            words, role = [*self._backing(one), *one.words()], "number" if one.numbered else "name"
            shown = (widths[0], widths[-1])
            marks.append(Group(words, role, self.centre, turned=one.turned, shown=shown))
        return Group(marks, "tag outside" if self.outside else "tag", department=self.department)

    def _backing(self, one: Lettering) -> list[Mark]:
        """So that a line that passes under the words does not strike them out."""
        (width, height), colour = one.extent, colours.department_colour(self.department)
        if self.outside:  # hollow, or else it would pass for a department
            return [Box(*Patch.around((0, 0), width + 5, height + 3), "#ffffff", Pen(colour, 2), 6)]
        patch = Patch.around((0, 0), width, height)
        return [] if one.numbered else [Box(*patch, colour, radius=3, opacity=0.8)]

    def _leader(self) -> Mark:
        (x, y), (left, top, width, height) = self.centre, self.block
        reach = min(5, width / 2, height / 2)
        end = (
            min(max(x, left + reach), left + width - reach),
            min(max(y, top + reach), top + height - reach),
        )
        dot = Box(*Patch.around(end, 3.5, 3.5), colours.INK, radius=1.75)
        return Group([Line([self.centre, end], Pen(colours.INK, 0.7)), dot])


class Tagger:
    """Labels the layouts of a plan. Its `frame` has the bands that any of them needs."""

    def __init__(self, problem: AreaProblem, plan: Plan) -> None:
        self.model, self.lengths = model_of(problem), Lengths(problem)
        self.names = [wrappings(printable(name)) for name in problem.departments]
        self._inside: dict[tuple[int, float, float], list[Lettering]] = {}
        self.frame = Frame(problem.floor)
        layouts = np.unique(np.concatenate([self.model.layouts_before(plan), plan]), axis=0)
        tags = [tag for layout in layouts for tag in self.tags(layout).values() if tag.outside]
        levels = [(tag.centre[1] - self.frame.floor.y) / self.frame.floor.height for tag in tags]
        self.frame = Frame(problem.floor, (min(levels, default=0) < 0, max(levels, default=0) > 1))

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

    def tags(self, layout: Plan) -> dict[int, Tag]:
        present = np.flatnonzero(layout[:, 2] > 0).tolist()
        patches = {i: self.frame.patch(layout[i].tolist()) for i in present}
        tags = {
            i: Tag(i, patches[i], patches[i].centre, self._letterings(i, layout[i]))
            for i in present
        }
        taken = [*patches.values(), *map(self.frame.on_floor, self.model.obstacles)]
        left = {}
        for i in [i for i in present if tags[i].letterings[-1].numbered]:
            outside = self._called_out(i, layout[i])
            if spot := callouts.beside(self.frame, patches[i], _extent(outside), taken):
                taken.append(spot)
                tags[i] = Tag(i, patches[i], spot.centre, outside, outside=True)
            else:
                left[i] = outside
        # Where the bands cannot hold the names, they take the numbers that are too small inside.
        least = self._least_sizes()[-1]
        tiny = [i for i in left if tags[i].letterings[-1].name.size < least]
        for labels in (left, {i: [left[i][0]] * len(_TIERS) for i in tiny}):
            extents = {i: _extent(outside) for i, outside in labels.items()}
            if (spots := callouts.in_bands(self.frame, patches, extents)) is not None:
                return tags | {
                    i: Tag(i, patches[i], spots[i].centre, labels[i], outside=True) for i in spots
                }
        return tags

    def _called_out(self, i: int, rectangle: Plan) -> list[Lettering]:
        name = Label((shortened(self.model.departments[i], 16),), 12.5)
        size = min(self.lengths.sizes(*rectangle[2:].tolist(), rigid=self.model.rigid[i]), key=len)
        return [
            Lettering(name, Label(size, DETAIL_SIZE) if least <= DETAIL_SIZE else NO_DETAIL)
            if least <= name.size and k
            else lettering.numbered(i, (99, 99), max(least, name.size))
            for k, least in enumerate(self._least_sizes())
        ]


def _extent(letterings: list[Lettering]) -> Point:
    widths, heights = zip(*(one.extent for one in letterings), strict=True)
    return max(widths) + 5, max(heights) + 3
