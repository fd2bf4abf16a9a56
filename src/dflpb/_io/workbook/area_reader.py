"""Reads the workbook of a problem with unequal areas."""

from __future__ import annotations

from typing import Any

import numpy as np

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, key
from dflpb._base.types import Reals
from dflpb._io.cells.source import within
from dflpb._io.cells.values import Cell
from dflpb._io.parts.floors import METRICS
from dflpb._io.parts.rectangles import by_department, rectangles_in
from dflpb._io.parts.rounding import allow_for_rounding
from dflpb._io.parts.rules import Rules
from dflpb._io.parts.sizes import blank_as_nan
from dflpb._io.tables.records import Records
from dflpb._io.tables.units import Units
from dflpb._io.workbook.book import Book, is_yes, read_flows, unquoted
from dflpb._io.workbook.layout import AREA_SETTINGS, RECTANGLE_SHEETS
from dflpb._model.area_problem import AreaProblem

# Each role's argument, the power of the unit that it is in, and what a blank stands for.
_SHAPE = {
    "area": ("areas", 2, np.nan),
    "max_aspect": ("max_aspect", 0, np.inf),
    "min_side": ("min_side", 1, 0),
}


def read_areas(book: Book) -> AreaProblem:
    settings = book.settings(AREA_SETTINGS)
    unit = key(settings["unit"][0]) if "unit" in settings else None
    units = Units(book.reading, unit)
    arguments = book.common_arguments(settings) | _floor(book, settings, units)
    table, departments = book.names("Departments")
    period_table, periods = book.names("Periods")
    n = len(departments.names)
    with within(book.file):
        limits.check_size(len(periods.names), n, n)
    arguments["flow"] = read_flows(book, period_table, departments)
    arguments |= _shapes(book, table, departments, periods, units) | _rigid(book, table, units)
    arguments |= _rectangles(book, departments, units)
    rules = Rules(departments.names, periods.names, book.reading)
    with within(book.file):
        book.add_costs(rules, table, period_table)
        if "rounds" not in settings or is_yes(*settings["rounds"]):
            allow_for_rounding(arguments, departments.names, book.reading)
        return AreaProblem(
            **arguments | rules.changes,
            departments=list(map(unquoted, departments.names)),
            periods=list(map(unquoted, periods.names)),
            unit=units.unit,
        )


def _floor(book: Book, settings: dict[str, tuple[Cell, str]], units: Units) -> dict[str, Any]:
    table = book.needed("Settings", "value")
    row_of = dict(zip(map(key, table.cells(table.roles["setting"])), table.rows, strict=True))
    lengths = {"clearance": 0.0}
    for setting in ("width", "height", "clearance"):
        if setting in settings:
            row = row_of[key(AREA_SETTINGS[setting])]
            line = Records(
                table.sheet, table.top, table.columns, table.roles, [row], holds="settings"
            )
            lengths[setting] = units.measures(line, [table.roles["value"]]).item()
        elif setting not in lengths:
            raise InputError(f"{table.sheet} needs a value for {AREA_SETTINGS[setting]!r}")
    metric, place = settings.get("metric", ("rectilinear", ""))
    if key(metric) not in METRICS:
        raise InputError(f"{place} holds {metric!r:.40}; write rectilinear or straight-line")
    floor = lengths["width"], lengths["height"]
    return {"floor": floor, "clearance": lengths["clearance"], "metric": METRICS[key(metric)]}


def _values(table: Records, role: str, power: int, units: Units) -> Reals:
    columns = [table.column(role)]
    values = units.measures(table, columns, power) if power else table.numbers(columns, alike=False)
    return blank_as_nan(table, columns, values)


def _shapes(
    book: Book, table: Records, departments: Matcher, periods: Matcher, units: Units
) -> dict[str, Reals]:
    """(T, N) areas and limits. What is given by period takes the place of the department's own."""
    later, found = book.table("Sizes by period"), {}
    for role, (argument, power, blank) in _SHAPE.items():
        values = np.full((len(periods.names), len(departments.names)), np.nan)
        if table.has(role):
            values[:] = _values(table, role, power, units)
        if later is not None and later.has(role):
            book.check_columns(later, "Sizes by period", ["department"])
            given = _values(later, role, power, units)[0]
            where = later.indices("period", periods), later.indices("department", departments)
            later.check_unique("department", list(zip(*where, strict=True)))
            values[where] = np.where(np.isnan(given), values[where], given)
        found[argument] = np.where(np.isnan(values), blank, values)
    return found


def _rigid(book: Book, table: Records, units: Units) -> dict[str, Any]:
    sizes = np.zeros((len(table.rows), 2))
    if table.has("width") or table.has("height"):
        book.check_columns(table, "Departments", ["width", "height"])
        sizes = np.nan_to_num(
            np.vstack([_values(table, side, 1, units) for side in ("width", "height")])
        ).T
        for k, j in np.argwhere((sizes == 0) & (sizes[:, ::-1] > 0))[:1].tolist():
            place = table.place(k, table.roles[("width", "height")[j]])
            raise InputError(f"{place} is empty; give both rigid sides, or neither")
    turns = table.answers("rotate") if table.has("rotate") else [None] * len(sizes)
    return {"sizes": sizes, "rotate": [answer is not False for answer in turns]}


def _rectangles(book: Book, departments: Matcher, units: Units) -> dict[str, Reals]:
    found = {"pins": np.zeros((len(departments.names), 4))}
    for argument, name in (*RECTANGLE_SHEETS.items(), ("obstacles", "Obstacles")):
        table = book.table(name)
        if table is None or not table.rows:
            continue
        book.check_columns(table, name, ["x", "y", "width", "height"])
        rectangles = rectangles_in(table, units)
        if argument == "obstacles":
            found[argument] = rectangles.values
            continue
        given = by_department(rectangles, departments)
        found[argument] = np.array(
            [given.get(i, np.zeros(4)) for i in range(len(departments.names))]
        )
        named = set(map(departments.find, rectangles.names))
        absent = [name for i, name in enumerate(departments.names) if i not in named]
        if argument == "initial_layout" and absent:
            book.reading.warn(f"{table} has no row for {absent[0]!r}; arriving counts as a move")
    return found
