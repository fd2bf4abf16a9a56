"""Reads the workbook of a problem with unequal areas."""

from __future__ import annotations

from typing import Any

import numpy as np

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, key
from dflpb._base.types import Reals
from dflpb._base.validation import one_of
from dflpb._io.cells.source import within
from dflpb._io.cells.values import Cell
from dflpb._io.parts.area_rules import AreaRules
from dflpb._io.parts.floors import METRICS
from dflpb._io.parts.rectangles import rectangles_in
from dflpb._io.parts.sizes import blank_as_nan
from dflpb._io.tables.records import Records
from dflpb._io.tables.units import Units
from dflpb._io.workbook.book import Book, is_yes, read_flows, unquoted
from dflpb._io.workbook.layout import AREA_SETTINGS, BY_PERIOD, RECTANGLES, ROLES, SINGLE
from dflpb._model.area_problem import AreaProblem
from dflpb._model.areas.arguments import UNITS


def read_areas(book: Book) -> AreaProblem:
    """Takes each value from its own cell, and leaves it to `AreaRules` to put them together."""
    settings = book.settings(AREA_SETTINGS)
    table, departments = book.names("Departments")
    period_table, periods = book.names("Periods")
    n = len(departments.names)
    arguments = book.common_arguments(settings)
    arguments |= {"departments": departments.names, "periods": periods.names}
    with within(book.file):
        limits.check_size(len(periods.names), n, n)
        if "unit" in settings:
            arguments["unit"] = one_of("unit", key(settings["unit"][0]), UNITS)
    rules = AreaRules(arguments, book.reading)
    rules.changes |= _floor(book, settings, rules.units)
    rules.changes["flow"] = read_flows(book, period_table, departments)
    rules.changes |= _shapes(book, table, departments, periods, rules.units)
    rules.changes |= _rigid(book, table, rules.units)
    _rectangles(book, rules, departments)
    with within(book.file):
        book.add_costs(rules, table, period_table)
        rules.rounds = "rounds" not in settings or is_yes(*settings["rounds"])
        for names in ("departments", "periods"):
            rules.changes[names] = list(map(unquoted, arguments[names]))
        return rules.problem()


def _floor(book: Book, settings: dict[str, tuple[Cell, str]], units: Units) -> dict[str, Any]:
    table = book.needed("Settings", "value")
    row_of = dict(zip(map(key, table.cells(table.roles["setting"])), table.rows, strict=True))

    def length(setting: str) -> float:
        if setting not in settings:
            raise InputError(f"{table.sheet} needs a value for {AREA_SETTINGS[setting]!r}")
        row = row_of[key(AREA_SETTINGS[setting])]
        line = Records(table.sheet, table.top, table.columns, table.roles, [row], holds="settings")
        return float(units.measures(line, [table.roles["value"]]).item())

    found: dict[str, Any] = {"floor": (length("width"), length("height"))}
    found |= {name: length(name) for name, row in SINGLE.items() if row.power and name in settings}
    metric, place = settings.get("metric", ("rectilinear", ""))
    if key(metric) not in METRICS:
        raise InputError(f"{place} holds {metric!r:.40}; write rectilinear or straight-line")
    return found | {"metric": METRICS[key(metric)]}


def _values(table: Records, role: str, power: int, units: Units) -> Reals:
    columns = [table.column(role)]
    values = units.measures(table, columns, power) if power else table.numbers(columns, alike=False)
    return blank_as_nan(table, columns, values)


def _shapes(
    book: Book, table: Records, departments: Matcher, periods: Matcher, units: Units
) -> dict[str, Reals]:
    """(T, N) areas and limits. What is given by period takes the place of the department's own."""
    later, found = book.table("Sizes by period"), {}
    for argument, row in BY_PERIOD.items():
        role, power, blank = ROLES[argument], row.power, row.blank or 0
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


def _rectangles(book: Book, rules: AreaRules, departments: Matcher) -> None:
    for argument, row in RECTANGLES.items():
        if (table := book.filled(str(row.sheet), "x", "y", "width", "height")) is None:
            continue
        rules.place(argument, rectangles := rectangles_in(table, rules.units))
        if argument == "initial_layout":
            named = set(map(departments.find, rectangles.names))
            for who in [name for i, name in enumerate(departments.names) if i not in named][:1]:
                book.reading.warn(f"{table} has no row for {who!r}; arriving counts as a move")
