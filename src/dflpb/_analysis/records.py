"""The rows of a spreadsheet of scenarios or ranges, with their numbers."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, label
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import read_sheets
from dflpb._io.cells.values import Cell, parse_number
from dflpb._io.tables.ledger import settle
from dflpb._io.tables.records import Records, Schema
from dflpb._io.tables.sparse_lists import find_sparse_records

SHARES = ("weight", "factor", "spread")  # these may be percentages


@dataclass(frozen=True)
class Source:
    """A path, with the options for reading it."""

    path: str
    reading: Reading

    def __fspath__(self) -> str:
        return self.path


@dataclass
class Record:
    """One row. A role is missing from `cells` and `values` where its cell is blank."""

    sheet: Sheet
    row: int
    columns: Mapping[str, int]
    cells: dict[str, Cell]
    values: dict[str, float]

    def place(self, role: str | None = None) -> str:
        if role is None or role not in self.columns:
            return f"{self.sheet}, row {self.row + 1}"
        return self.sheet.place(self.row, self.columns[role])

    def index(self, role: str, names: Matcher) -> int | None:
        """None stands for all, which a blank, "all" or "*" says."""
        cell = self.cells.get(role)
        if cell is None or (label(cell).lower() in ("all", "*") and names.find(cell) is None):
            return None
        return names.index(cell, self.place(role))


def read_records(
    path: str | os.PathLike[str], schema: Schema, departments: Matcher, periods: Matcher
) -> tuple[list[Record], Reading]:
    reading = path.reading if isinstance(path, Source) else Reading()
    records = []
    for sheet in read_sheets(os.fspath(path), reading):
        for table in find_sparse_records(
            sheet, schema, {"department": departments, "period": periods}
        ):
            records += _with_numbers(table, schema)
    if records:
        settle(reading, departments.names, strict=True)
    return records, reading


def _with_numbers(table: Records, schema: Schema) -> list[Record]:
    sheet, columns = table.sheet, table.roles
    rows = zip(table.rows, table.by_role(), strict=True)
    records = [Record(sheet, r, columns, cells, {}) for r, cells in rows]
    places = [(one, role) for one in records for role in one.cells if role in schema.amounts]
    cells, shares = [], []
    for record, role in places:
        cell = record.cells[role]
        written = parse_number(cell) if isinstance(cell, str) and role in SHARES else None
        is_share = written is not None and written.unit == "%"
        if role == "factor" and label(cell).startswith("+"):
            raise InputError(
                f"{record.place(role)} holds {cell!r:.60}; for 20% more, write 120% or 1.2"
            )
        cells.append(label(cell).replace("%", "").replace("％", "").strip() if is_share else cell)
        shares.append(is_share)
    numbers = sheet.numbers(cells, lambda k: (places[k][0].row, columns[places[k][1]]))
    for (record, role), number, is_share in zip(places, numbers.tolist(), shares, strict=True):
        record.values[role] = number / 100 if is_share else number
    return records
