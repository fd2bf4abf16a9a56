"""The sheets of a workbook that holds a whole problem, and what both kinds read from them."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, key, label
from dflpb._base.types import Numbers
from dflpb._base.validation import suggestion
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.values import Cell
from dflpb._io.parts.flows import WEIGHTS, flows_from, placed
from dflpb._io.parts.rules import Rules, discount_rate
from dflpb._io.tables import survey
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.records import Records
from dflpb._io.tables.vocabulary import is_total, words
from dflpb._io.workbook.layout import CORNER


def unquoted(name: str) -> str:
    """A name that a cell would not keep as it is stands there as a JSON string."""
    if len(name) > 1 and name[0] == name[-1] == '"':
        try:
            return str(json.loads(name))
        except ValueError:
            pass
    return name


class Book:
    def __init__(self, sheets: Sequence[Sheet], columns: Mapping[str, Mapping[str, str]]) -> None:
        self.columns = columns
        self.sheets = {key(sheet.name): sheet for sheet in sheets}
        self.file, self.reading = sheets[0].file, sheets[0].reading

    def table(self, name: str) -> Records | None:
        sheet, wanted = self.sheets.get(key(name)), self.columns[name]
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
            and not _is_a_remark(sheet, r)
        ]
        return Records(sheet, top, sorted(headings.values()), roles, rows, holds=name.lower())

    def filled(self, name: str, *roles: str) -> Records | None:
        """None unless the sheet is there and has rows. Then it must have these columns."""
        table = self.table(name)
        if table is None or not table.rows:
            return None
        self.check_columns(table, name, roles)
        return table

    def needed(self, name: str, *roles: str) -> Records:
        if (table := self.filled(name, *roles)) is None:
            raise InputError(f"{self.file}: the sheet {name!r} is missing or empty")
        return table

    def names(self, name: str) -> tuple[Records, Matcher]:
        table, role = self.needed(name), next(iter(self.columns[name]))
        names = [label(cell) for cell in table.labels(role)]
        table.check_unique(role, names)
        return table, Matcher(names, f"{role} on the sheet {name!r}")

    def check_columns(self, table: Records, name: str, roles: Sequence[str]) -> None:
        for role in roles:
            if role not in table.roles:
                raise InputError(f"{table.sheet} has no column {self.columns[name][role]!r}")

    def settings(self, names: Mapping[str, str]) -> dict[str, tuple[Cell, str]]:
        """The value and the place of each that is filled in."""
        table = self.needed("Settings", "value")
        known = Matcher(list(names.values()), "setting")
        which, column = table.indices("setting", known).tolist(), table.column("value")
        table.check_unique("setting", which)
        found: dict[str, tuple[Cell, str]] = {}
        for k, cell in enumerate(table.cells(column)):
            table.sheet.check_known(table.rows[k], column)
            if cell is not None:
                found[list(names)[which[k]]] = cell, table.place(k, column)
        return found

    def common_arguments(self, settings: dict[str, tuple[Cell, str]]) -> dict[str, Any]:
        arguments: dict[str, Any] = {}
        for setting, (cell, place) in settings.items():
            if setting == "name":
                arguments["name"] = unquoted(label(cell))
            elif setting == "discount_rate":
                arguments[setting] = discount_rate(cell, self.reading, place)
            elif setting == "carry_over":
                arguments[setting] = is_yes(cell, place)
        return arguments

    def add_costs(self, rules: Rules, departments: Records, periods: Records) -> None:
        """The rules on the sheets of departments and periods, and the costs by period."""
        rules.department_table(departments)
        if "budget" in periods.roles:
            rules.budget_table(periods)
        if costs := self.filled("Costs by period", "department"):
            by_period = rules.moving_costs(costs)
            if by_period.keys() & rules.changes.keys():
                raise InputError(f"{costs.sheet} and 'Departments' give the same costs")
            rules.changes |= by_period


def is_yes(cell: Cell, place: str) -> bool:
    if key(cell) not in ("yes", "true", "1", "no", "false", "0"):
        raise InputError(f"{place} holds {cell!r:.40}; write yes or no")
    return key(cell) in ("yes", "true", "1")


def _is_a_remark(sheet: Sheet, r: int) -> bool:
    """A sentence on its own, after an empty row."""
    filled = [label(cell) for cell in sheet.rows[r] if cell is not None]
    is_apart = len(filled) == 1 and not any(sheet.rows[r - 1])
    if is_apart and (": " in filled[0] or filled[0].count(" ") > 3):
        sheet.reading.warn(f"{sheet}, row {r + 1}: {filled[0]!r:.60} is taken as a note")
        return True
    return False


def as_written(sheet: Sheet, names: Matcher) -> Chart | None:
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


def only_table(sheet: Sheet, names: Matcher, what: str) -> survey.Table:
    chart = as_written(sheet, names)
    tables = [chart] if chart else survey.choose(survey.tables_in(sheet), what)
    if len(tables) != 1:
        raise InputError(f"{sheet} must hold one {what} table, not {len(tables)}")
    return tables[0]


def read_flows(book: Book, periods: Records, departments: Matcher) -> list[Numbers]:
    book.check_columns(periods, "Periods", ["sheet"])
    sheets = list(book.sheets.values())
    known = Matcher([sheet.name or "" for sheet in sheets], "sheet")
    which = periods.indices("sheet", known).tolist()
    for k, sheet in enumerate(sheets):
        if k not in which and key(sheet.name).startswith("flow"):
            book.reading.warn(f"{sheet} was left out, as no row of the sheet 'Periods' names it")
    read = {}
    for k in dict.fromkeys(which):
        table = only_table(sheets[k], departments, "flow")
        flows = flows_from(table, WEIGHTS)
        if len(flows.values) != 1:
            raise InputError(f"{table} must hold the flows of one period")
        read[k] = placed(flows.values[0], flows.departments, departments, str(table))
    return [read[k] for k in which]
