"""A plan's layouts as text: drawn as the floor where that is known and fits, else as a table."""

from __future__ import annotations

import numpy as np

from dflpb._base.text import counted, period_title
from dflpb._base.types import Plan
from dflpb._cli import console
from dflpb._cli.area_floor import Sketch
from dflpb._cli.console import styled
from dflpb._cli.location_floor import Drawing, drawing_of
from dflpb._cli.strokes import MARGIN, MOVED, MOVED_STYLE
from dflpb._model.kinds import AnyProblem, by_kind, model_of


def print_layouts(problem: AnyProblem, plan: Plan) -> None:
    model = model_of(problem)
    moved, drawing = model.moved(plan), _drawing(problem)
    if drawing is not None:
        _print_floors(problem, plan, moved, drawing)
    if drawing is None or model.is_continuous:  # a sketch is not exact
        _print_table(problem, plan, moved)
    if moved.any():
        console.say(
            f"  {MOVED} moved" + " at the start of the period" * (not model.is_static), "dim"
        )


def _drawing(problem: AnyProblem) -> Drawing | Sketch | None:
    drawing: Drawing | Sketch | None = by_kind(problem, drawing_of, Sketch)
    return drawing if drawing and drawing.fits else None


def _print_floors(
    problem: AnyProblem, plan: Plan, moved: np.ndarray, drawing: Drawing | Sketch
) -> None:
    if problem.initial_layout is not None and moved[0].any():
        console.heading("Today")
        drawing.print(problem.initial_layout, np.zeros_like(moved[0]))
    for t in range(problem.n_periods):
        title = model_of(problem).title_of(t)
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
    model = model_of(problem)
    columns = [
        [model.title_of(t), *map(_marked, model.place_names(layout), moved[t])]
        for t, layout in enumerate(plan)
    ]
    names, title = ["Department", *problem.departments], "Locations"
    if model.is_continuous:  # these are wide, and the moves tell the rest
        names[1:] = [f"{name} ({i})" for i, name in enumerate(problem.departments, 1)]
        names[0] += " (number)"
        columns, title = columns[:1], "Sizes, and lower left corners"
    if problem.initial_layout is not None:
        columns.insert(0, ["Today", *model.place_names(problem.initial_layout)])
    console.heading(title)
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
