"""Finds the tables with known column headers in a spreadsheet, and reads them row by row."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, label
from dflpb._base.validation import suggestion
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import read_sheets
from dflpb._io.cells.values import DASH, NUMBER, WORD, Cell, kind, parse_number
from dflpb._io.tables.vocabulary import is_total, words

AMOUNTS = ("flow", "low", "likely", "high")
SHARES = ("weight", "factor", "spread")  # these may be percentages

# In order: "Low flow" is a low, and "From department" a from.
_HEADERS = {
    "note": "note notes comment comments remark remarks description",
    "weight": "weight weights probability prob likelihood chance",
    "factor": "factor multiplier",
    "spread": "spread",
    "low": "low lowest lower min minimum",
    "high": "high highest higher upper max maximum",
    "likely": "likely mode",
    "scenario": "scenario scenarios case",
    "from": "from origin source",
    "to": "to destination",
    "flow": "flow flows volume trips loads quantity",
    "period": "period year quarter month week season",
    "department": "department dept machine",
}
_UNIT = re.compile(r"\(.*\)|\[.*\]")
_ROLES = {word: role for role, choices in _HEADERS.items() for word in choices.split()}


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
    path: str | os.PathLike[str],
    roles: Collection[str],
    is_header: Callable[[set[str]], bool],
    departments: Matcher,
) -> tuple[list[Record], Reading]:
    """The rows of every table whose column roles satisfy `is_header`."""
    reading = path.reading if isinstance(path, Source) else Reading()
    records = []
    for sheet in read_sheets(os.fspath(path), reading):
        heads = [r for r, row in enumerate(sheet.rows) if _is_head(row, is_header)]
        for head, end in zip(heads, [*heads[1:], len(sheet.rows)], strict=False):
            records += _table(
                sheet, _columns(sheet, head, roles), range(head + 1, end), departments
            )
    return records, reading


def _role(cell: Cell) -> str | None:
    if not isinstance(cell, str):
        return None
    found = {_ROLES.get(word) for word in words(cell).split()[:5]}
    return next((role for role in _HEADERS if role in found), None)


def _is_head(row: list[Cell], is_header: Callable[[set[str]], bool]) -> bool:
    return NUMBER not in map(kind, row) and is_header({role for role in map(_role, row) if role})


def _columns(sheet: Sheet, head: int, roles: Collection[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    unused = []
    for column, cell in enumerate(sheet.rows[head]):
        role = _role(cell)
        if role in columns:
            other = sheet.cell(head, columns[role])
            raise InputError(
                f"{sheet.place(head, column)}: {cell!r:.60} and {other!r:.60} both head a column "
                f"of {role!r}; keep one, and put a second table below or on its own sheet"
            )
        if role is not None and role in roles:
            columns[role] = column
        elif cell is not None and role != "note":
            unused.append((sheet.place(head, column), cell))
    for place, cell in unused:
        if hint := suggestion(words(cell), set(roles) - set(columns)):
            raise InputError(f"{place}: no column is called {cell!r:.60}{hint}")
        sheet.reading.warn(f"{place}: the column {cell!r:.60} is not used")
    return columns


def _table(sheet: Sheet, columns: dict[str, int], rows: range, names: Matcher) -> list[Record]:
    sheet.check_whole(rows, list(columns.values()))
    records = list(_rows(sheet, columns, rows, names))
    places = [
        (record, role) for record in records for role in record.cells if role in AMOUNTS + SHARES
    ]
    cells, divisors = [], []
    for record, role in places:
        cell = record.cells[role]
        written = parse_number(cell) if isinstance(cell, str) and role in SHARES else None
        is_share = written is not None and written.unit == "%"
        if role == "factor" and label(cell).startswith("+"):
            raise InputError(
                f"{record.place(role)} holds {cell!r:.60}; for 20% more, write 120% or 1.2"
            )
        cells.append(label(cell).replace("%", "").replace("％", "").strip() if is_share else cell)
        divisors.append(100 if is_share else 1)
    numbers = sheet.numbers(cells, lambda k: (places[k][0].row, columns[places[k][1]]))
    for (record, role), number, divisor in zip(places, numbers.tolist(), divisors, strict=True):
        record.values[role] = number / divisor if divisor > 1 else number
    return records


def _rows(sheet: Sheet, columns: dict[str, int], rows: range, names: Matcher) -> Iterator[Record]:
    merged = {
        (row, left): sheet.cell(top, left)
        for top, left, bottom, right in sheet.merged
        if left == right and left in columns.values()
        for row in range(max(top, rows.start), min(bottom + 1, rows.stop))
    }
    width = len(sheet.rows[rows.start - 1])
    for row in rows:
        cells: dict[str, Cell] = {}
        for role, column in columns.items():
            sheet.check_known(row, column)
            cell = merged.get((row, column), sheet.cell(row, column))
            # A dash is a flow of zero, and in any other column a blank.
            if cell is not None and (kind(cell) != DASH or role == "flow"):
                cells[role] = cell
        filled = [cell for cell in sheet.rows[row] if cell is not None]
        if not cells or (filled and _is_remark(filled, names)):
            continue
        if len(filled) == len(cells) == 1 and kind(filled[0]) == WORD:
            if row == rows.stop - 1 < len(sheet.rows) - 1:  # the next table's title
                continue
            if not any(sheet.rows[row - 1]):
                sheet.reading.warn(f"{sheet}, row {row + 1}: {filled[0]!r:.60} is taken as a note")
                continue
        if sheet.separator and any(sheet.rows[row][width:]):  # such as 1,5 without quotes
            raise InputError(f"{sheet}, row {row + 1} has more cells than the header")
        yield Record(sheet, row, columns, cells, {})


def _is_remark(filled: Sequence[Cell], names: Matcher) -> bool:
    """A comment, a row of units or one of totals. "Average" may well be a scenario."""
    first, *others = filled
    if label(first).startswith(("#", "```")) and NUMBER not in map(kind, others):
        return True
    if all(kind(cell) == DASH or _UNIT.fullmatch(label(cell)) for cell in filled):
        return NUMBER not in map(kind, filled)
    is_name = names.find(first) is not None or words(first) in ("average", "mean")
    return is_total(first) and not is_name and WORD not in map(kind, others)
