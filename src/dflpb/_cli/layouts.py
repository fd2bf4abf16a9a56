"""A plan's layouts as text: drawn as the floor where that is known and fits, else as a table."""

from __future__ import annotations

import numpy as np

from dflpb._base.text import counted, period_title
from dflpb._base.types import Plan
from dflpb._cli import console
from dflpb._cli.console import styled
from dflpb._cli.location_floor import MARGIN, MOVED, MOVED_STYLE, Drawing
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._model.problem import Problem
from dflpb._report.locations.floor import known_floor


def print_layouts(problem: AnyProblem, plan: Plan) -> None:
    moved = model_of(problem).moved(plan)
    drawing = None
    if isinstance(problem, Problem) and (floor := known_floor(problem)) is not None:
        drawing = Drawing(problem, floor)
    if drawing is not None and drawing.fits:
        _print_floors(problem, plan, moved, drawing)
    else:
        _print_table(problem, plan, moved)
    if moved.any():
        console.say(f"  {MOVED} moved at the start of the period", "dim")


def _print_floors(problem: AnyProblem, plan: Plan, moved: np.ndarray, drawing: Drawing) -> None:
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


def _print_table(problem: AnyProblem, plan: Plan, moved: np.ndarray) -> None:
    named = model_of(problem).place_names
    columns = [
        [period_title(period), *map(_marked, named(layout), marks)]
        for period, layout, marks in zip(problem.periods, plan, moved, strict=True)
    ]
    if problem.initial_layout is not None:
        columns.insert(0, ["Today", *named(problem.initial_layout)])
    names = ["Department", *problem.departments]
    console.heading("Locations" if isinstance(problem, Problem) else "Rectangles")
    # Periods that would run past the edge of the page go into a further table.
    room = console.page_width() - MARGIN - max(map(console.width, names))
    count = max(1, room // (2 + max(console.width(cell) for cells in columns for cell in cells)))
    for start in range(0, len(columns), count):
        if start:
            console.say()
        headers, *rows = zip(names, *columns[start : start + count], strict=True)
        console.table(headers, rows, align="l" * len(headers))


def _marked(location: str, moved: bool) -> str:
    return styled(f"{location} {MOVED}", MOVED_STYLE) if moved else location
