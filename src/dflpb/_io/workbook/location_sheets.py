"""The rows of the workbook that only a problem on locations has."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.types import Names, Numbers
from dflpb._io.workbook.layout import COLUMNS
from dflpb._io.workbook.sheet_writer import MOST_ROWS, Sheets, cell_names
from dflpb._model.problem import Problem

ABOUT = {
    "Departments": "A row for each department. Only its name is needed.",
    "Locations": "A row for each place that can hold a department. x and y are for drawing.",
    "Distances": "From the row's location to the column's. One triangle is enough.",
    "Barred": "Further locations at which a department may not stand, one a row.",
    "Move costs": "What each move costs. A move that is not listed costs nothing.",
    "Handling costs": "What is paid while both departments stand as the row says.",
}
READ_ME = (
    "A move costs the department's shift cost, plus its cost per metre times the distance.",
    "Moves are paid from the budget of the period at whose start they happen.",
    "",
    "To add a department: add its row on Departments, and a row and a column on the flow sheets.",
    "To add a location: add its row on Locations, and a row and a column on Distances.",
    "To add a period: copy a flow sheet, and name the copy in a new row on Periods.",
    "Without the sheet Distances, distances are measured along x and y.",
    "Fill Today's location for every department, or for none: then the first layout is free.",
    "Pinned to and Barred from take one location, or several with commas between them.",
    "An empty flow is 0. A name in double quotes is a JSON string, which keeps odd characters.",
)


def _entries(values: Numbers, axes: Sequence[Names]) -> list[list[Any]]:
    if np.count_nonzero(values) > MOST_ROWS:
        raise InputError("the general costs need more rows than a sheet has; write .json")
    where = np.argwhere(values).tolist()
    costs = values[values != 0].tolist()
    return [
        [*(axis[k] for axis, k in zip(axes, index, strict=True)), cost]
        for index, cost in zip(where, costs, strict=True)
    ]


def _places(
    problem: Problem, locations: Names
) -> tuple[list[Any], list[Any], list[tuple[int, int]]]:
    """The columns Pinned to and Barred from, and the pairs that fit in neither."""
    pinned: list[Any] = [None] * problem.n_departments
    barred, pairs = pinned[:], []
    joinable = not any(re.search("[,;]", name) for name in locations)
    for i, row in enumerate([] if problem.allowed is None else problem.allowed):
        few, column = (row, pinned) if 2 * row.sum() <= len(row) else (~row, barred)
        chosen = [locations[j] for j in np.flatnonzero(few)]
        if len(chosen) == 1 or (joinable and len(", ".join(chosen)) < 100):
            column[i] = ", ".join(chosen) or None
        else:
            pairs += [(i, j) for j in np.flatnonzero(~row).tolist()]
    return pinned, barred, pairs


def sheets(problem: Problem, departments: Names, periods: Names, costs: list[list[Any]]) -> Sheets:
    n, locations = len(departments), cell_names(problem.locations)
    initial, coordinates = problem.initial_layout, problem.coordinates
    today = [None] * n if initial is None else [locations[j] for j in initial]
    points = [[None, None]] * len(locations) if coordinates is None else coordinates.tolist()
    pinned, barred, pairs = _places(problem, locations)
    tables: dict[str, list[Any]] = {
        "Departments": list(zip(departments, *costs, today, pinned, barred, strict=True)),
        "Locations": [[name, *point] for name, point in zip(locations, points, strict=True)],
    }
    if pairs:
        tables["Barred"] = [[departments[i], locations[j]] for i, j in pairs]
    if problem.rearrangement is not None:
        tables["Move costs"] = _entries(
            problem.rearrangement, [periods, departments, locations, locations]
        )
    if problem.handling is not None:
        axes = [periods, departments, locations, departments, locations]
        tables["Handling costs"] = _entries(problem.handling, axes)
    charts = {} if problem.distance is None else {"Distances": (locations, problem.distance)}
    return Sheets(COLUMNS, ABOUT, READ_ME, [], tables, charts)
