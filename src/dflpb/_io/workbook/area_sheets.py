"""The rows of the workbook that only a problem with unequal areas has."""

from __future__ import annotations

from typing import Any

import numpy as np

from dflpb._base.types import Names, Reals
from dflpb._io.parts.rounding import rounded_sizes
from dflpb._io.workbook.layout import AREA_SETTINGS, RECTANGLE_SHEETS
from dflpb._model.area_problem import AreaProblem
from dflpb._model.kinds import model_of

ABOUT = {
    "Departments": "A row for each department, with its area or with two rigid sides.",
    "Today": "Where each department stands today. Leave the sheet without rows for a free start.",
    "Pins": "A row for each department that stands exactly on this rectangle.",
    "Zones": "A row for each department that stays inside this rectangle.",
    "Obstacles": "A row for each rectangle where nothing stands.",
    "Sizes by period": "Areas and limits that change over the periods. An area of 0 is absent.",
}
READ_ME: tuple[str, ...] = (
    "Any change of a department's rectangle is a move. It costs the shift cost, plus the cost per",
    "distance times the way of its centre, and is paid from the budget of the period of the move.",
    "",
    "Every length is in the unit on Settings, and every area in its square. A rectangle's x and y",
    "are its corner nearest to the floor's corner at (0, 0). Distances run between centres.",
    "Max aspect is the longer side over the shorter. Rigid sides override the area and its limits.",
    "To add a department: add its row on Departments, and a row and a column on the flow sheets.",
    "To add a period: copy a flow sheet, and name the copy in a new row on Periods.",
    "An empty flow is 0. A name in double quotes is a JSON string, which keeps odd characters.",
)


def settings(problem: AreaProblem) -> list[list[Any]]:
    is_exact = bool(rounded_sizes(model_of(problem).arguments()))  # it would read back otherwise
    rows = {
        "width": (problem.floor[0], "Along x."),
        "height": (problem.floor[1], "Along y."),
        "unit": (problem.unit, "Of all lengths: mm, cm, m, km, in, ft or yd."),
        "clearance": (problem.clearance, "The least gap between two departments."),
        "metric": (problem.metric, "rectilinear or straight-line."),
        "rounds": (
            "no" if is_exact else "yes",
            "Whether a size follows today's rectangle or a pin that it nearly equals.",
        ),
    }
    return [[AREA_SETTINGS[setting], *row] for setting, row in rows.items()]


def _cells(values: Reals, blank: float | None) -> list[Any]:
    return [None if value == blank else value for value in values.tolist()]


def tables(
    problem: AreaProblem, departments: Names, periods: Names, costs: list[list[Any]]
) -> dict[str, list[Any]]:
    model = model_of(problem)
    areas = np.where(model.rigid, -1, model.areas)
    shapes = [(areas, -1), (model.max_aspect, np.inf), (model.min_side, 0)]
    steady = [(values == values[0]).all(axis=0) for values, _ in shapes]
    own = [
        _cells(np.where(same, values[0], blank), blank)
        for (values, blank), same in zip(shapes, steady, strict=True)
    ]
    sides = [_cells(side, 0) for side in model.sizes.T]
    turns = [
        "no" if not turn else "yes" if rigid else None
        for turn, rigid in zip(model.rotate, model.rigid, strict=True)
    ]
    found: dict[str, list[Any]] = {
        "Departments": list(zip(departments, *own, *sides, turns, *costs, strict=True)),
        "Obstacles": [[k, *row] for k, row in enumerate(model.obstacles.tolist(), 1)],
        "Sizes by period": [
            [
                period,
                departments[i],
                *(
                    None if same[i] else _cells(values[t, i : i + 1], blank)[0]
                    for (values, blank), same in zip(shapes, steady, strict=True)
                ),
            ]
            for t, period in enumerate(periods)
            for i in np.flatnonzero(~np.all(steady, axis=0)).tolist()
        ],
    }
    for argument, sheet in RECTANGLE_SHEETS.items():
        rectangles = getattr(model, argument)
        found[sheet] = [
            [name, *(row if any(row) else [None] * 4)]
            for name, row in zip(
                departments, [] if rectangles is None else rectangles.tolist(), strict=False
            )
            if any(row) or argument == "initial_layout"
        ]
    return found
