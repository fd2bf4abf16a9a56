"""Writes a whole problem as a workbook that explains itself."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Sequence
from typing import Any, BinaryIO

import numpy as np
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.names import key, tidy
from dflpb._base.types import Names, Numbers
from dflpb._io.cells.values import DASH, kind
from dflpb._io.formats.json_format import FORMAT
from dflpb._io.tables.vocabulary import is_total
from dflpb._io.workbook.reader import COLUMNS, CORNER, SETTINGS
from dflpb._model.problem import Problem

MOST_ROWS = 1_048_570  # of an .xlsx sheet, less the lines above a table
MOST_CHARACTERS = 32_767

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
READ_ME = (
    "Replace the values with your own, save the file, and run: dflpb solve THIS_FILE.xlsx",
    "To see how it was understood, run: dflpb inspect THIS_FILE.xlsx",
    "",
    "A period's handling cost is the sum of each flow times the distance that it travels.",
    "Give flows in cost per metre, so that handling and moves are in the same money.",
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


def _cell_names(names: Sequence[str]) -> Names:
    """Each name as a cell keeps it, and as no other name or total could be taken for it."""
    cells, seen = [], set()
    for name in names:
        odd = tidy(name) != name or not name.isprintable() or "_x" in name.lower()
        if (
            odd
            or not name
            or name[0] == '"'
            or is_total(name)
            or kind(name) == DASH
            or key(name) in seen
        ):
            units = np.frombuffer(name.encode("utf-16-le"), "<u2").tolist()
            simple = not odd and key(json.dumps(name)) not in seen and not is_total(name)
            name = json.dumps(name) if simple else '"' + "".join(f"\\u{u:04x}" for u in units) + '"'
        if len(name) > MOST_CHARACTERS:
            raise InputError(f"the name {name!r:.40}... is too long for a cell; write .json")
        seen.add(key(name))
        cells.append(name)
    return tuple(cells)


class _Writer:
    def __init__(self) -> None:
        self.book = Workbook(write_only=True)
        self.book.properties.creator = "dflpb"

    def _cell(self, sheet: Any, value: Any) -> Any:
        """openpyxl would round a number to 16 digits, and take a text with = for a formula."""
        if value is None or (isinstance(value, int) and abs(value) < 10**15):
            return value
        if isinstance(value, float) and float(f"{value:.15g}") == value and abs(value) < 1e15:
            return value
        cell = WriteOnlyCell(sheet, value if isinstance(value, str) else repr(value))
        cell.data_type = "n" if isinstance(value, float) else "s"
        if isinstance(value, str):
            cell.number_format = "@"
        return cell

    def _heading(self, sheet: Any, text: str) -> Any:
        cell = self._cell(sheet, text)
        cell.font, cell.fill = (
            Font("Calibri", 11, bold=True),
            PatternFill("solid", fgColor="DDE6F0"),
        )
        cell.alignment = Alignment(horizontal="center")
        return cell

    def _sheet(self, name: str, title: str, about: str, widths: Sequence[int]) -> Any:
        sheet = self.book.create_sheet(name)
        for k, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(k)].width = min(max(width + 3, 10), 100)
        sheet.page_setup.orientation = "landscape"
        sheet.freeze_panes = "B5" if len(widths) > 1 else None
        lines = [self._cell(sheet, title), self._cell(sheet, about)]
        lines[0].font, lines[1].font = (
            Font("Calibri", bold=True, size=13),
            Font("Calibri", 11, italic=True, color="555555"),
        )
        for line in ([lines[0]], [lines[1]], []):
            sheet.append(line)
        return sheet

    def text(self, name: str, title: str, about: str, lines: Iterable[str]) -> None:
        sheet = self._sheet(name, title, about, [95])
        for line in lines:
            sheet.append([line or None])

    def records(self, name: str, rows: Sequence[Sequence[Any]], more: Sequence[str] = ()) -> None:
        if len(rows) > MOST_ROWS:
            raise InputError(
                f"{name} would need {len(rows):,} rows, more than a sheet has; write .json"
            )
        header = [*COLUMNS[name].values(), *more]
        widths = [
            max(len(str(row[k] or "")) for row in [header, *rows[:200]]) for k in range(len(header))
        ]
        title = "Settings of the problem" if name == "Settings" else name
        sheet = self._sheet(name, title, ABOUT[name], widths)
        sheet.append([self._heading(sheet, text) for text in header])
        for row in rows:
            sheet.append([self._cell(sheet, value) for value in row])

    def chart(
        self, name: str, title: str, about: str, names: Names, values: list[list[Any]]
    ) -> None:
        widths = [max(map(len, (CORNER, *names))), *map(len, names)]
        sheet = self._sheet(name, title, about, widths)
        sheet.append([self._heading(sheet, text) for text in (CORNER, *names)])
        for label, row in zip(names, values, strict=True):
            sheet.append(
                [self._heading(sheet, label), *(self._cell(sheet, value) for value in row)]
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


def _flow_sheets(periods: Names) -> list[str]:
    names = [f"Flow {period}" for period in periods]
    fit = all(re.fullmatch(r"[\w+. -]{1,31}", name) and name.isascii() for name in names)
    return names if fit else [f"Flow {t + 1}" for t in range(len(periods))]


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


def write_workbook(problem: Problem, file: BinaryIO) -> None:
    departments, locations, periods = map(
        _cell_names, (problem.departments, problem.locations, problem.periods)
    )
    n, t = problem.n_departments, problem.n_periods
    # A cell takes up to 50 bytes of XML, and a file over the limit could not be read again.
    cells = 0 if problem.flow is None else np.count_nonzero(problem.flow) + len(locations) ** 2
    if (
        50 * cells > limits.MAX_UNPACKED_BYTES
        or t * n * n + len(locations) ** 2 > 0.9 * limits.MAX_CELLS
    ):
        raise InputError("the problem is too large for a workbook; write .json")
    tables = _tables(problem, departments, locations, periods)
    name = None if problem.name is None else _cell_names([problem.name])[0]
    writer = _Writer()
    writer.text("Read me", name or "A layout problem", "A whole problem for dflpb.", READ_ME)
    writer.records(
        "Settings",
        [
            [SETTINGS["format"], FORMAT, "Leave this row as it is."],
            [SETTINGS["name"], name, "A title for reports."],
            [
                SETTINGS["carry_over"],
                "yes" if problem.carry_over else "no",
                "Whether unspent budget stays available.",
            ],
            [
                SETTINGS["discount_rate"],
                problem.discount_rate,
                "A period: 0.08 makes each count 8% more than the next.",
            ],
        ],
        more=["Notes"],
    )
    for title, rows in tables.items():
        writer.records(title, rows)
    if problem.flow is not None and problem.distance is not None:
        writer.chart(
            "Distances", "Distances", ABOUT["Distances"], locations, problem.distance.tolist()
        )
        for sheet, period, flow in zip(_flow_sheets(periods), periods, problem.flow, strict=True):
            values = [[value or None for value in row] for row in flow.tolist()]
            writer.chart(
                sheet, f"Flows in period {period}"[:200], ABOUT["Flow"], departments, values
            )
    writer.book.save(file)


def _tables(
    problem: Problem, departments: Names, locations: Names, periods: Names
) -> dict[str, list[Any]]:
    n, t = len(departments), len(periods)
    costs = [problem.shift_cost, problem.shift_cost_per_distance]
    steady = [c[0].tolist() if c is not None and (c == c[0]).all() else [None] * n for c in costs]
    varying = [
        None if c is None or s[0] is not None else c.tolist()
        for c, s in zip(costs, steady, strict=True)
    ]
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
    budget = [None] * t if problem.budget is None else problem.budget.tolist()
    sheets = [None] * t if problem.flow is None else _flow_sheets(periods)
    tables: dict[str, list[Any]] = {
        "Departments": list(zip(departments, *steady, today, pinned, barred, strict=True)),
        "Locations": [[name, *point] for name, point in zip(locations, points, strict=True)],
        "Periods": list(zip(periods, budget, sheets, strict=True)),
    }
    if pairs:
        tables["Barred"] = [[departments[i], locations[j]] for i, j in pairs]
    if any(varying):
        tables["Costs by period"] = [
            [period, department, *(c and c[k][i] for c in varying)]
            for k, period in enumerate(periods)
            for i, department in enumerate(departments)
        ]
    if problem.rearrangement is not None:
        tables["Move costs"] = _entries(
            problem.rearrangement, [periods, departments, locations, locations]
        )
    if problem.handling is not None:
        axes = [periods, departments, locations, departments, locations]
        tables["Handling costs"] = _entries(problem.handling, axes)
    return tables
