"""Reads the workbook that holds a whole problem; `writer` lays it out."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, key, label
from dflpb._base.types import Numbers
from dflpb._base.validation import suggestion
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.source import within
from dflpb._io.cells.values import Cell
from dflpb._io.formats.json_format import check_format
from dflpb._io.parts import floors
from dflpb._io.parts.flows import WEIGHTS, flows_from, placed
from dflpb._io.parts.rules import Rules, discount_rate
from dflpb._io.tables import survey
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.records import Records
from dflpb._io.tables.vocabulary import is_total, words
from dflpb._model.problem import Problem, from_arguments

CORNER = "From \\ To"
SETTINGS = {
    "format": "dflpb format",
    "name": "Name",
    "carry_over": "Carry over",
    "discount_rate": "Discount rate",
}
# Each sheet's columns, by role. The first is filled in every row.
COLUMNS = {
    "Settings": {"setting": "Setting", "value": "Value"},
    "Departments": {
        "department": "Department",
        "shift_cost": "Shift cost",
        "cost_per_distance": "Cost per metre moved",
        "today": "Today's location",
        "pinned": "Pinned to",
        "barred": "Barred from",
    },
    "Locations": {"location": "Location", "x": "x", "y": "y"},
    "Periods": {"period": "Period", "budget": "Budget", "sheet": "Flow sheet"},
    "Barred": {"department": "Department", "barred": "Barred from"},
    "Costs by period": {
        "period": "Period",
        "department": "Department",
        "shift_cost": "Shift cost",
        "cost_per_distance": "Cost per metre moved",
    },
    "Move costs": {
        "period": "Period",
        "department": "Department",
        "from": "From",
        "to": "To",
        "cost": "Cost",
    },
    "Handling costs": {
        "period": "Period",
        "department": "Department",
        "location": "Location",
        "other": "Other department",
        "other_location": "Other location",
        "cost": "Cost",
    },
}


def unquoted(name: str) -> str:
    """A name that a cell would not keep as it is stands there as a JSON string."""
    if len(name) > 1 and name[0] == name[-1] == '"':
        try:
            return str(json.loads(name))
        except ValueError:
            pass
    return name


class Book:
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.sheets = {key(sheet.name): sheet for sheet in sheets}
        self.file, self.reading = sheets[0].file, sheets[0].reading

    def table(self, name: str) -> Records | None:
        sheet, wanted = self.sheets.get(key(name)), COLUMNS[name]
        if sheet is None:
            return None
        first, heading = next(iter(wanted.items()))
        tops = [r for r, row in enumerate(sheet.rows[:50]) if words(heading) in map(words, row)]
        if not tops:
            raise InputError(f"{sheet} has no column {heading!r}")
        top, row = tops[0], sheet.rows[tops[0]]
        headings = {words(cell): c for c, cell in reversed(list(enumerate(row))) if cell}
        roles = {role: headings[words(h)] for role, h in wanted.items() if words(h) in headings}
        for c in set(headings.values()) - set(roles.values()):
            lost = [h for role, h in wanted.items() if role not in roles]
            if hint := suggestion(row[c], lost):
                raise InputError(f"{sheet.place(top, c)}: the column {row[c]!r} is unknown{hint}")
        columns = sorted(roles.values())
        rows = [
            r
            for r in range(top + 1, len(sheet.rows))
            if any(sheet.cell(r, c) is not None for c in columns)
            and not is_total(sheet.cell(r, roles[first]))
        ]
        return Records(sheet, top, columns, roles, rows)

    def needed(self, name: str, *roles: str) -> Records:
        table = self.table(name)
        if table is None or not table.rows:
            raise InputError(f"{self.file}: the sheet {name!r} is missing or empty")
        _check_columns(table, name, roles)
        return table

    def names(self, name: str) -> tuple[Records, Matcher]:
        table, role = self.needed(name), next(iter(COLUMNS[name]))
        names = [label(cell) for cell in table.labels(role)]
        table.check_unique(role, names)
        return table, Matcher(names, f"{role} on the sheet {name!r}")


def _check_columns(table: Records, name: str, roles: Sequence[str]) -> None:
    for role in roles:
        if role not in table.roles:
            raise InputError(f"{table.sheet} has no column {COLUMNS[name][role]!r}")


def read(sheets: Sequence[Sheet]) -> Problem | None:
    """None unless a sheet Settings has the line that marks the format."""
    marked = any(
        key(sheet.name) == "settings" and key(cell) == SETTINGS["format"]
        for sheet in sheets
        for row in sheet.rows[:50]
        for cell in row[:5]
    )
    if not marked:
        return None
    book = Book(sheets)
    arguments = _settings(book)
    book.reading.note(f"{book.file}: a workbook that holds a whole problem")
    department_table, departments = book.names("Departments")
    location_table, locations = book.names("Locations")
    period_table, periods = book.names("Periods")
    with within(book.file):
        limits.check_size(len(periods.names), len(departments.names), len(locations.names))

    points = _points(location_table, locations)
    if book.table("Handling costs") is not None:
        axes = [periods, departments, locations, departments, locations]
        arguments["handling"] = _general(book, "Handling costs", axes)
    else:
        arguments["flow"] = _flows(book, period_table, departments)
        arguments["distance"] = _distances(book, locations, points)
    if book.table("Move costs") is not None:
        axes = [periods, departments, locations, locations]
        arguments["rearrangement"] = _general(book, "Move costs", axes)
    arguments["coordinates"] = None if points is None else points.values
    names = {
        "departments": departments.names,
        "locations": locations.names,
        "periods": periods.names,
    }
    with within(book.file):
        problem = from_arguments(arguments, names)
        rules = Rules(problem, book.reading)
        rules.department_table(department_table)
        if "budget" in period_table.roles:
            rules.budget_table(period_table)
        _further_rules(book, rules)
        names = {word: [unquoted(name) for name in given] for word, given in names.items()}
        return problem.replace(**rules.changes, **names)


def _settings(book: Book) -> dict[str, Any]:
    table = book.needed("Settings", "value")
    known = Matcher(list(SETTINGS.values()), "setting")
    which, column = table.indices("setting", known).tolist(), table.roles["value"]
    table.check_unique("setting", which)
    arguments: dict[str, Any] = {}
    for k, cell in enumerate(table.cells(column)):
        setting, place = list(SETTINGS)[which[k]], table.place(k, column)
        table.sheet.check_known(table.rows[k], column)
        if cell is None:
            continue
        if setting == "format":
            with within(place):
                check_format(int(cell) if re.fullmatch("[0-9]{1,9}", label(cell)) else cell)
        elif setting == "name":
            arguments["name"] = unquoted(label(cell))
        elif setting == "discount_rate":
            arguments[setting] = discount_rate(cell, book.reading, place)
        elif key(cell) in ("yes", "true", "1", "no", "false", "0"):
            arguments[setting] = key(cell) in ("yes", "true", "1")
        else:
            raise InputError(f"{place} holds {cell!r:.40}; write yes or no")
    return arguments


def _points(table: Records, locations: Matcher) -> floors.Points | None:
    if not (table.has("x") or table.has("y")):
        return None
    _check_columns(table, "Locations", "xy")
    columns = [table.roles[axis] for axis in "xy"]
    for column in columns:
        table.check_filled(column, "; give every x and y, or none")
    return floors.Points(tuple(locations.names), table.numbers(columns).T, str(table))


def _as_written(sheet: Sheet, names: Matcher) -> Chart | None:
    """The chart under the corner cell, if it has every name in order and nothing more."""
    top = next((r for r, row in enumerate(sheet.rows[:50]) if row[:1] == [CORNER]), None)
    if top is None:
        return None
    n = len(names.names)
    side: list[Cell] = [row[0] if row else None for row in sheet.rows[top + 1 :]]
    for line in (sheet.rows[top][1:], side):
        found = [names.find(cell) for cell in line if cell is not None]
        if found != list(range(n)) or None in line[:n]:
            return None
    return Chart(sheet, list(range(top + 1, top + n + 1)), list(range(1, n + 1)), top, 0)


def _only_table(sheet: Sheet, names: Matcher, what: str) -> survey.Table:
    chart = _as_written(sheet, names)
    tables = [chart] if chart else survey.choose(survey.tables_in(sheet), what)
    if len(tables) != 1:
        raise InputError(f"{sheet} must hold one {what} table, not {len(tables)}")
    return tables[0]


def _flows(book: Book, periods: Records, departments: Matcher) -> list[Numbers]:
    _check_columns(periods, "Periods", ["sheet"])
    sheets = list(book.sheets.values())
    known = Matcher([sheet.name or "" for sheet in sheets], "sheet")
    which = periods.indices("sheet", known).tolist()
    for k, sheet in enumerate(sheets):
        if k not in which and key(sheet.name).startswith("flow"):
            book.reading.warn(f"{sheet} was left out, as no row of the sheet 'Periods' names it")
    read = {}
    for k in dict.fromkeys(which):
        table = _only_table(sheets[k], departments, "flow")
        flows = flows_from(table, WEIGHTS)
        if len(flows.values) != 1:
            raise InputError(f"{table} must hold the flows of one period")
        read[k] = placed(flows.values[0], flows.departments, departments, str(table))
    return [read[k] for k in which]


def _distances(book: Book, locations: Matcher, points: floors.Points | None) -> Numbers:
    sheet = book.sheets.get("distances")
    chart = None if sheet is None else _as_written(sheet, locations)
    blank = chart is not None and len(chart.rows) > 1 and not chart.read().typed.any()
    if sheet is None or blank or not sheet.rows:
        if points is None:
            raise InputError(
                f"{book.file} needs the sheet 'Distances', or every location's x and y"
            )
        book.reading.note(f"{points.source}: with no table of distances, they are rectilinear")
        return floors.from_points(points, "rectilinear").distance
    if chart is not None and (square := chart.read()).typed.all():
        return square.values
    table = _only_table(sheet, locations, "distance")
    floor = floors.from_table(table)
    if floor.locations is not None:
        have = Matcher(floor.locations, "location in this table")
        for name in locations.names:
            have.index(name, str(table))
    return placed(floor.distance, floor.locations, locations, str(table))


def _general(book: Book, name: str, axes: list[Matcher]) -> Numbers:
    """A list of the entries that are not 0."""
    table, roles = book.table(name), list(COLUMNS[name])
    assert table is not None
    _check_columns(table, name, roles)
    shape = [len(axis.names) for axis in axes]
    with within(table.sheet):
        limits.check_shape("the costs", shape)
    if not table.rows:
        return np.zeros(shape, np.int64)
    where = tuple(table.indices(role, axis) for role, axis in zip(roles, axes, strict=False))
    table.check_unique("cost", np.ravel_multi_index(where, shape).tolist())
    costs = table.numbers([table.roles["cost"]], blank_warns=True)[0]
    values = np.zeros(shape, costs.dtype)
    values[where] = costs
    return values


def _further_rules(book: Book, rules: Rules) -> None:
    barred = book.table("Barred")
    if barred is not None and barred.rows:
        _check_columns(barred, "Barred", ["barred"])
        rules.places_table(barred, "barred", allow=False)
    costs = book.table("Costs by period")
    if costs is not None and costs.rows:
        _check_columns(costs, "Costs by period", ["department"])
        by_period = rules.moving_costs(costs)
        if by_period.keys() & rules.changes.keys():
            raise InputError(f"{costs.sheet} and 'Departments' give the same costs")
        rules.changes |= by_period
    if rules.problem.shift_cost is None and "shift_cost" in rules.changes:
        raise InputError(f"{book.file} has the sheet 'Move costs' and shift costs; keep one")
