"""A floor of locations, drawn with characters."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator

import numpy as np

from dflpb._base.types import Plan
from dflpb._cli import console
from dflpb._cli.console import Styled, joined, padded, styled
from dflpb._cli.strokes import CORNERS, DOWN, LEFT, MARGIN, MOVED, MOVED_STYLE, RIGHT, UP, wall
from dflpb._model.problem import Problem
from dflpb._report.locations.floor import Floor, known_floor

_FRAME = 3  # a cell's wall, its mark and a space


class Drawing:
    """A box for each location, named in its top wall and holding its department's name."""

    def __init__(self, problem: Problem, floor: Floor) -> None:
        self.floor = floor
        self.locations = problem.locations
        self.at = {(x, y): j for j, (x, y) in enumerate(floor.cells.tolist())}
        room = (console.page_width() - MARGIN - 1) // floor.columns - _FRAME
        self.names = [_wrapped(name, room) for name in problem.departments]
        texts = [*self.locations, *(line for lines in self.names for line in lines)]
        self.inner = max(map(console.width, texts))
        self.fits = self.inner <= room

    def print(self, layout: Plan, moved: np.ndarray) -> None:
        holder = {j: i for i, j in enumerate(layout.tolist())}
        for y in range(self.floor.rows + 1):
            for line in (self._wall(y), *self._contents(y, holder, moved)):
                console.say(joined([" " * MARGIN, line]))

    def _upright(self, x: int, y: int) -> bool:
        """Whether there is a wall on the left of a cell."""
        return (x, y) in self.at or (x - 1, y) in self.at

    def _level(self, x: int, y: int) -> bool:
        """Whether there is a wall above a cell."""
        return (x, y) in self.at or (x, y - 1) in self.at

    def _wall(self, y: int) -> Styled:
        parts = []
        for x in range(self.floor.columns + 1):
            up, down = self._upright(x, y - 1), self._upright(x, y)
            left, right = self._level(x - 1, y), self._level(x, y)
            parts.append(wall(CORNERS[UP * up + DOWN * down + LEFT * left + RIGHT * right]))
            label = f" {self.locations[self.at[x, y]]} " if (x, y) in self.at else ""
            rest = self.inner + 2 - console.width(label)
            parts += [styled(label, "dim" * bool(label)), wall(" ─"[right] * rest)]
        return joined(parts)

    def _contents(self, y: int, holder: dict[int, int], moved: np.ndarray) -> Iterator[Styled]:
        if y == self.floor.rows:
            return
        row = [holder.get(self.at.get((x, y), -1)) for x in range(self.floor.columns + 1)]
        for k in range(max((len(self.names[i]) for i in row if i is not None), default=1)):
            parts = []
            for x, i in enumerate(row):
                text = styled("")
                if i is not None and k < len(self.names[i]):
                    mark = MOVED if moved[i] and k == 0 else " "
                    text = styled(mark + self.names[i][k], MOVED_STYLE if moved[i] else "")
                parts += [wall(" │"[self._upright(x, y)]), padded(text, self.inner + 2)]
            yield joined(parts)


def drawing_of(problem: Problem) -> Drawing | None:
    floor = known_floor(problem)
    return None if floor is None else Drawing(problem, floor)


def _wrapped(name: str, columns: int) -> list[str]:
    shown = console.safe(name)
    if console.width(shown) <= columns:
        return [shown]
    return textwrap.wrap(shown, max(1, columns), break_long_words=False)
