"""Writes a whole problem as a workbook that explains itself."""

from __future__ import annotations

from typing import Any, BinaryIO

import numpy as np

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.types import Names
from dflpb._io.workbook import area_sheets, location_sheets
from dflpb._io.workbook.layout import SETTINGS
from dflpb._io.workbook.sheet_writer import Writer, cell_names, flow_sheets
from dflpb._model.kinds import AnyProblem, by_kind, model_of

ABOUT = {
    "Settings": "What holds for the whole plan.",
    "Periods": "A row for each period, in order. Leave every budget empty for no limit.",
    "Flow": "Trips or loads in the period, from the row's department to the column's.",
    "Costs by period": "Moving costs that change from period to period.",
}
HOW_TO_RUN = (
    "Replace the values with your own, save the file, and run: dflpb solve THIS_FILE.xlsx",
    "To see how it was understood, run: dflpb inspect THIS_FILE.xlsx",
    "",
    "A period's handling cost is the sum of each flow times the distance that it travels.",
    "Give flows in cost per metre, so that handling and moves are in the same money.",
)


def write_workbook(problem: AnyProblem, file: BinaryIO) -> None:
    departments, periods = cell_names(problem.departments), cell_names(problem.periods)
    locations = model_of(problem).axes.get("location", ())
    n, t = problem.n_departments, problem.n_periods
    # A cell takes up to 50 bytes of XML, and a file over the limit could not be read again.
    cells = 0 if problem.flow is None else np.count_nonzero(problem.flow) + len(locations) ** 2
    with_blanks = t * n * n + len(locations) ** 2
    if 50 * cells > limits.MAX_UNPACKED_BYTES or with_blanks > 0.9 * limits.MAX_CELLS:
        raise InputError("the problem is too large for a workbook; write .json")
    name = None if problem.name is None else cell_names([problem.name])[0]
    costs, by_period = _moving_costs(problem, departments, periods)
    own = by_kind(problem, location_sheets.sheets, area_sheets.sheets, departments, periods, costs)
    writer, tables = Writer(own.columns, ABOUT | own.about), own.tables
    budget = [None] * t if problem.budget is None else problem.budget.tolist()
    sheets = [None] * t if problem.flow is None else flow_sheets(periods)
    tables["Periods"] = list(zip(periods, budget, sheets, strict=True))
    tables |= {"Costs by period": by_period} if by_period else {}
    writer.text(
        "Read me",
        name or "A layout problem",
        "A whole problem for dflpb.",
        (*HOW_TO_RUN, *own.read_me),
    )
    writer.records("Settings", _settings(problem, name) + own.settings, more=["Notes"])
    for title in (title for title in writer.columns if title in tables):
        writer.records(title, tables[title])
    for title, (names, chart) in own.charts.items():
        writer.chart(title, title, own.about[title], names, chart.tolist())
    for k, flow in enumerate(() if problem.flow is None else problem.flow):
        values = [[value or None for value in row] for row in flow.tolist()]
        title = f"Flows in period {periods[k]}"[:200]
        writer.chart(str(sheets[k]), title, ABOUT["Flow"], departments, values)
    writer.book.save(file)


def _settings(problem: AnyProblem, name: str | None) -> list[list[Any]]:
    carried = "yes" if problem.carry_over else "no"
    return [
        [SETTINGS["format"], model_of(problem).format, "Leave this row as it is."],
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
