"""A floor of rectangles, roughly to scale, drawn with characters."""

from __future__ import annotations

import itertools
import textwrap
from collections.abc import Sequence

import numpy as np

from dflpb._base.types import Plan
from dflpb._cli import console
from dflpb._cli.console import Styled, joined, styled
from dflpb._cli.strokes import CORNERS, DOWN, LEFT, MARGIN, MOVED, MOVED_STYLE, RIGHT, UP, wall
from dflpb._model.area_problem import AreaProblem

TALLER = 2.1  # than wide, is a character
ROWS = (2, 30)  # the least and the most
LEAST_CELLS = 12  # for each department, on average


class Sketch:
    """A box for each department, with its name or else its number. Obstacles are shaded."""

    def __init__(self, problem: AreaProblem) -> None:
        self.problem = problem
        width, height = problem.floor
        most = min(console.page_width() - MARGIN - 1, 40 + 3 * problem.n_departments)
        self.columns = max(8, round(min(most, ROWS[1] * TALLER * width / height)))
        self.rows = max(ROWS[0], round(self.columns * height / width / TALLER))
        self.fits = (
            self.rows * self.columns >= min(LEAST_CELLS, 3 * self.rows) * problem.n_departments
        )

    def print(self, layout: Plan, moved: np.ndarray) -> None:
        walls = np.zeros((self.rows + 1, self.columns + 1), int)
        boxes = {i: self._box(one) for i, one in enumerate(layout.tolist()) if any(one)}
        for left, top, right, bottom in [(0, 0, self.columns, self.rows), *boxes.values()]:
            walls[[top, bottom], left:right] |= RIGHT
            walls[[top, bottom], left + 1 : right + 1] |= LEFT
            walls[top:bottom, [left, right]] |= DOWN
            walls[top + 1 : bottom + 1, [left, right]] |= UP
        cells = [[CORNERS[meeting] for meeting in row] for row in walls.tolist()]
        for left, top, right, bottom in map(self._box, self.problem.obstacles.tolist()):
            for y in range(top, max(bottom, top + 1)):
                cells[y][left : right + 1] = "▒" * (right + 1 - left)
        for i, box in boxes.items():
            self._write(cells, i, box, moved=moved[i])
        for row in cells:
            runs = itertools.groupby(row, key=lambda cell: isinstance(cell, Styled))
            parts = [joined(run) if is_text else wall("".join(run)) for is_text, run in runs]
            console.say(joined([" " * MARGIN, *parts]))

    def _box(self, rectangle: Sequence[float]) -> tuple[int, int, int, int]:
        """Its left, top, right and bottom wall. The floor's y runs up."""
        (x, y, width, height), (across, up) = rectangle, self.problem.floor
        left, right = (round(self.columns * np.clip(u / across, 0, 1)) for u in (x, x + width))
        top, bottom = (round(self.rows * np.clip(1 - v / up, 0, 1)) for v in (y + height, y))
        return left, top, right, bottom

    def _write(self, cells: list[list[str]], i: int, box: Sequence[int], *, moved: bool) -> None:
        """In a box with no inside, the text lies on its wall."""
        left, top, right, bottom = box
        room, mark = right - left - 1, MOVED * bool(moved)
        name = mark + console.safe(self.problem.departments[i])
        lines = textwrap.wrap(name, max(1, room), break_long_words=False) or [name]
        if len(lines) > max(1, bottom - top - 1) or max(map(console.width, lines)) > room:
            lines = [f"{mark}{i + 1}"]
        for y, line in enumerate(lines, (top + bottom + 1 - len(lines)) // 2):
            length = console.width(line)
            x = max(0, min((left + right + 1 - length) // 2, self.columns + 1 - length))
            if not any(isinstance(cell, Styled) for cell in cells[y][x : x + length]):
                text = styled(line, MOVED_STYLE if moved else "")
                cells[y][x : x + length] = [text, *[styled("")] * (length - 1)]
