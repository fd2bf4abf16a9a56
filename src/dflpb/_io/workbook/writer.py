"""Writes a whole problem as a workbook that explains itself."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.types import Names, Numbers
from dflpb._io.formats.json_format import format_of
from dflpb._io.workbook import area_sheets
from dflpb._io.workbook.layout import AREA_COLUMNS, COLUMNS, SETTINGS
from dflpb._io.workbook.sheet_writer import MOST_ROWS, Writer, cell_names, flow_sheets
from dflpb._model.area_problem import AreaProblem
from dflpb._model.kinds import AnyProblem
from dflpb._model.problem import Problem

ABOUT = {
    "Settings": "What holds for the whole plan.",
    "Departments": "A row for each department. Only its name is needed.",
    "Locations": "A row for each place that can hold a department. x and y are for drawing.",
    "Periods": "A row for each period, in order. Leave every budget empty for no limit.",
    "Distances": "From the row's location to the column's. One triangle is enough.",
    "Flow": "Trips or loads in the period, from the row's department to the column's.",
    "Barred": "Further locations at which a department may not stand, one a row.",
    "Costs by period": "Moving costs that change from period to period.",
    "Move costs": "What each move costs. A move that is not listed costs nothing.",
    "Handling costs": "What is paid while both departments stand as the row says.",
}
HOW_TO_RUN = (
    "Replace the values with your own, save the file, and run: dflpb solve THIS_FILE.xlsx",
    "To see how it was understood, run: dflpb inspect THIS_FILE.xlsx",
    "",
    "A period's handling cost is the sum of each flow times the distance that it travels.",
    "Give flows in cost per metre, so that handling and moves are in the same money.",
)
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


def write_workbook(problem: AnyProblem, file: BinaryIO) -> None:
    departments, periods = cell_names(problem.departments), cell_names(problem.periods)
    locations = cell_names(problem.locations) if isinstance(problem, Problem) else ()
    n, t = problem.n_departments, problem.n_periods
    # A cell takes up to 50 bytes of XML, and a file over the limit could not be read again.
    cells = 0 if problem.flow is None else np.count_nonzero(problem.flow) + len(locations) ** 2
    if (
        50 * cells > limits.MAX_UNPACKED_BYTES
        or t * n * n + len(locations) ** 2 > 0.9 * limits.MAX_CELLS
    ):
        raise InputError("the problem is too large for a workbook; write .json")
    name = None if problem.name is None else cell_names([problem.name])[0]
    settings = _settings(problem, name)
    costs, by_period = _moving_costs(problem, departments, periods)
    if isinstance(problem, AreaProblem):
        writer, read_me = Writer(AREA_COLUMNS, ABOUT | area_sheets.ABOUT), area_sheets.READ_ME
        settings += area_sheets.settings(problem)
        tables = area_sheets.tables(problem, departments, periods, costs)
    else:
        writer, read_me = Writer(COLUMNS, ABOUT), READ_ME
        tables = _tables(problem, departments, locations, periods, costs)
    budget = [None] * t if problem.budget is None else problem.budget.tolist()
    sheets = [None] * t if problem.flow is None else flow_sheets(periods)
    tables["Periods"] = list(zip(periods, budget, sheets, strict=True))
    tables |= {"Costs by period": by_period} if by_period else {}
    writer.text(
        "Read me", name or "A layout problem", "A whole problem for dflpb.", (*HOW_TO_RUN, *read_me)
    )
    writer.records("Settings", settings, more=["Notes"])
    for title in (title for title in writer.columns if title in tables):
        writer.records(title, tables[title])
    if isinstance(problem, Problem) and problem.flow is not None and problem.distance is not None:
        distances = problem.distance.tolist()
        writer.chart("Distances", "Distances", ABOUT["Distances"], locations, distances)
    for k, flow in enumerate(() if problem.flow is None else problem.flow):
        values = [[value or None for value in row] for row in flow.tolist()]
        title = f"Flows in period {periods[k]}"[:200]
        writer.chart(str(sheets[k]), title, ABOUT["Flow"], departments, values)
    writer.book.save(file)


def _settings(problem: AnyProblem, name: str | None) -> list[list[Any]]:
    carried = "yes" if problem.carry_over else "no"
    return [
        [SETTINGS["format"], format_of(problem), "Leave this row as it is."],
        [SETTINGS["name"], name, "A title for reports."],
        [SETTINGS["carry_over"], carried, "Whether unspent budget stays available."],
        [
            SETTINGS["discount_rate"],
            problem.discount_rate,
            "A period: 0.08 makes each count 8% more than the next.",
        ],
    ]


def _moving_costs(
    problem: AnyProblem, departments: Names, periods: Names
) -> tuple[list[list[Any]], list[list[Any]]]:
    """The two columns of costs that stay the same, and the rows of those that do not."""
    costs = [problem.shift_cost, problem.shift_cost_per_distance]
    blank = [None] * len(departments)
    steady = [c[0].tolist() if c is not None and (c == c[0]).all() else blank for c in costs]
    varying = [
        None if c is None or s is not blank else c.tolist()
        for c, s in zip(costs, steady, strict=True)
    ]
    rows = [
        [period, department, *(c and c[k][i] for c in varying)]
        for k, period in enumerate(periods if any(varying) else ())
        for i, department in enumerate(departments)
    ]
    return steady, rows


def _tables(
    problem: Problem, departments: Names, locations: Names, periods: Names, steady: list[list[Any]]
) -> dict[str, list[Any]]:
    n = len(departments)
    today = (
        [None] * n
        if problem.initial_layout is None
        else [locations[j] for j in problem.initial_layout]
    )
    pinned, barred, pairs = _places(problem, locations)
    points = (
        [[None, None]] * len(locations)
        if problem.coordinates is None
        else problem.coordinates.tolist()
    )
    tables: dict[str, list[Any]] = {
        "Departments": list(zip(departments, *steady, today, pinned, barred, strict=True)),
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
    return tables
