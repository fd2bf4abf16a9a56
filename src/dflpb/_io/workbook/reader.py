"""Reads the workbook that holds a whole problem; `writer` lays it out."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, key, label
from dflpb._base.types import Numbers
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.source import within
from dflpb._io.formats.json_format import check_format
from dflpb._io.parts import floors
from dflpb._io.parts.flows import placed
from dflpb._io.parts.location_rules import LocationRules
from dflpb._io.tables.records import Records
from dflpb._io.workbook.area_reader import read_areas
from dflpb._io.workbook.book import Book, as_written, only_table, read_flows, unquoted
from dflpb._io.workbook.layout import (
    AREA_COLUMNS,
    AREA_SETTINGS,
    COLUMNS,
    SETTINGS,
)
from dflpb._model.kinds import AnyProblem
from dflpb._model.problem import Problem, from_arguments


def read(sheets: Sequence[Sheet]) -> AnyProblem | None:
    """None unless a sheet Settings has the line that marks the format."""
    rows = [row for sheet in sheets if key(sheet.name) == "settings" for row in sheet.rows[:50]]
    marks = [row for row in rows if SETTINGS["format"] in map(key, row[:5])]
    if not marks:
        return None
    sheets[0].reading.note(f"{sheets[0].file}: a workbook that holds a whole problem")
    # The format comes first, since a newer one has settings that are unknown here.
    table = Book(sheets, COLUMNS).needed("Settings", "value")
    for k, cell in enumerate(table.cells(table.roles["value"])):
        if table.sheet.rows[table.rows[k]] is marks[0] and cell is not None:
            with within(table.place(k, table.roles["value"])):
                check_format(int(cell) if re.fullmatch("[0-9]{1,9}", label(cell)) else cell)
    floor = {key(AREA_SETTINGS[side]) for side in ("width", "height")}
    if floor & set(map(key, table.cells(table.roles["setting"]))):
        return read_areas(Book(sheets, AREA_COLUMNS))
    return _read_locations(Book(sheets, COLUMNS))


def _read_locations(book: Book) -> Problem:
    arguments = book.common_arguments(book.settings(SETTINGS))
    department_table, departments = book.names("Departments")
    location_table, locations = book.names("Locations")
    period_table, periods = book.names("Periods")
    with within(book.file):
        limits.check_size(len(periods.names), len(departments.names), len(locations.names))

    points = _points(book, location_table, locations)
    if book.table("Handling costs") is not None:
        axes = [periods, departments, locations, departments, locations]
        arguments["handling"] = _general(book, "Handling costs", axes)
    else:
        arguments["flow"] = read_flows(book, period_table, departments)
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
        rules = LocationRules(problem, book.reading)
        book.add_costs(rules, department_table, period_table)
        if barred := book.filled("Barred", "barred"):
            rules.places_table(barred, "barred", allow=False)
        if problem.shift_cost is None and "shift_cost" in rules.changes:
            raise InputError(f"{book.file} has the sheet 'Move costs' and shift costs; keep one")
        names = {word: [unquoted(name) for name in given] for word, given in names.items()}
        return problem.replace(**rules.changes, **names)


def _points(book: Book, table: Records, locations: Matcher) -> floors.Points | None:
    if not (table.has("x") or table.has("y")):
        return None
    book.check_columns(table, "Locations", "xy")
    columns = [table.roles[axis] for axis in "xy"]
    for column in columns:
        table.check_filled(column, "; give every x and y, or none")
    return floors.Points(tuple(locations.names), table.numbers(columns).T, str(table))


def _distances(book: Book, locations: Matcher, points: floors.Points | None) -> Numbers:
    sheet = book.sheets.get("distances")
    chart = None if sheet is None else as_written(sheet, locations)
    blank = chart is not None and len(chart.rows) > 1 and not chart.read(None).typed.any()
    if sheet is None or blank or not sheet.rows:
        if points is None:
            raise InputError(
                f"{book.file} needs the sheet 'Distances', or every location's x and y"
            )
        book.reading.note(f"{points.source}: with no table of distances, they are rectilinear")
        return floors.from_points(points, "rectilinear").distance
    if chart is not None and (square := chart.read("distances")).typed.all():
        return square.values
    table = only_table(sheet, locations, "distance")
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
    book.check_columns(table, name, roles)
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
