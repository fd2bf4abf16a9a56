"""A plan's layouts as text: drawn as the floor where that is known and fits, else as a table."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator

import numpy as np

from dflpb._base.text import counted, period_title
from dflpb._base.types import Plan
from dflpb._cli import console
from dflpb._cli.console import Styled, joined, padded, styled
from dflpb._model.problem import Problem
from dflpb._report.floor import Floor, known_floor

MOVED = "*"
_MOVED_STYLE = "bold yellow"
_MARGIN = 2
_FRAME = 3  # a cell's wall, its mark and a space

# By the walls that meet there: up, down, left and right count 8, 4, 2 and 1.
_CORNERS = " ───│┌┐┬│└┘┴│├┤┼"
_PLAIN = str.maketrans("─│┌┐┬└┘┴├┤┼", "-|+++++++++")


def print_layouts(problem: Problem, plan: Plan) -> None:
    first = plan[0] if problem.initial_layout is None else problem.initial_layout
    moved = plan != np.vstack([first, plan[:-1]])
    floor = known_floor(problem)
    drawing = None if floor is None else _Drawing(problem, floor)
    if drawing is not None and drawing.fits:
        _print_floors(problem, plan, moved, drawing)
    else:
        _print_table(problem, plan, moved)
    if moved.any():
        console.say(f"  {MOVED} moved at the start of the period", "dim")


def _print_floors(problem: Problem, plan: Plan, moved: np.ndarray, drawing: _Drawing) -> None:
    if problem.initial_layout is not None and moved[0].any():
        console.heading("Today")
        drawing.print(problem.initial_layout, np.zeros_like(moved[0]))
    for t, period in enumerate(problem.periods):
        title = period_title(period)
        if moved[t].any():
            title += f": {counted(int(moved[t].sum()), 'move')}"
        elif t > 0:
            title += f": no moves, as in {period_title(problem.periods[t - 1])}"
        elif problem.initial_layout is not None:
            title += ": no moves, as today"
        console.heading(title)
        if t == 0 or moved[t].any():
            drawing.print(plan[t], moved[t])


def _print_table(problem: Problem, plan: Plan, moved: np.ndarray) -> None:
    columns = [
        [period_title(period), *map(_marked, (problem.locations[j] for j in layout), marks)]
        for period, layout, marks in zip(problem.periods, plan, moved, strict=True)
    ]
    if problem.initial_layout is not None:
        columns.insert(0, ["Today", *(problem.locations[j] for j in problem.initial_layout)])
    names = ["Department", *problem.departments]
    console.heading("Locations")
    # Periods that would run past the edge of the page go into a further table.
    room = console.page_width() - _MARGIN - max(map(console.width, names))
    count = max(1, room // (2 + max(console.width(cell) for cells in columns for cell in cells)))
    for start in range(0, len(columns), count):
        if start:
            console.say()
        headers, *rows = zip(names, *columns[start : start + count], strict=True)
        console.table(headers, rows, align="l" * len(headers))


def _marked(location: str, moved: bool) -> str:
    return styled(f"{location} {MOVED}", _MOVED_STYLE) if moved else location


class _Drawing:
    """A box for each location, named in its top wall and holding its department's name."""

    def __init__(self, problem: Problem, floor: Floor) -> None:
        self.floor = floor
        self.locations = problem.locations
        self.at = {(x, y): j for j, (x, y) in enumerate(floor.cells.tolist())}
        self.symbols = {} if console.can_print(_CORNERS) else _PLAIN
        room = (console.page_width() - _MARGIN - 1) // floor.columns - _FRAME
        self.names = [_wrapped(name, room) for name in problem.departments]
        texts = [*self.locations, *(line for lines in self.names for line in lines)]
        self.inner = max(map(console.width, texts))
        self.fits = self.inner <= room

    def print(self, layout: Plan, moved: np.ndarray) -> None:
        holder = {j: i for i, j in enumerate(layout.tolist())}
        for y in range(self.floor.rows + 1):
            for line in (self._wall(y), *self._contents(y, holder, moved)):
                console.say(joined([" " * _MARGIN, line]))

    def _line(self, symbols: str) -> Styled:
        return styled(symbols.translate(self.symbols), "dim" if symbols.strip() else "")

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
            parts.append(self._line(_CORNERS[8 * up + 4 * down + 2 * left + right]))
            label = f" {self.locations[self.at[x, y]]} " if (x, y) in self.at else ""
            rest = self.inner + 2 - console.width(label)
            parts += [styled(label, "dim" * bool(label)), self._line(" ─"[right] * rest)]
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
                    text = styled(mark + self.names[i][k], _MOVED_STYLE if moved[i] else "")
                parts += [self._line(" │"[self._upright(x, y)]), padded(text, self.inner + 2)]
            yield joined(parts)


def _wrapped(name: str, columns: int) -> list[str]:
    shown = console.safe(name)
    if console.width(shown) <= columns:
        return [shown]
    return textwrap.wrap(shown, max(1, columns), break_long_words=False)
