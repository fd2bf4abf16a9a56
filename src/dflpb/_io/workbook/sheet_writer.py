"""Writes lists and charts on the sheets of a workbook, so that every cell reads back the same."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from dflpb._base.errors import InputError
from dflpb._base.names import key, tidy
from dflpb._base.types import Names, Numbers
from dflpb._io.cells.values import DASH, kind
from dflpb._io.tables.vocabulary import is_total
from dflpb._io.workbook.layout import CORNER

MOST_ROWS = 1_048_570  # of an .xlsx sheet, less the lines above a table
MOST_CHARACTERS = 32_767


def cell_names(names: Sequence[str]) -> Names:
    """Each name as a cell keeps it, and as no other name or total could be taken for it."""
    cells, seen = [], set()
    for name in names:
        odd = tidy(name) != name or not name.isprintable() or "_x" in name.lower()
        is_no_name = not name or is_total(name) or kind(name) == DASH
        if odd or is_no_name or name[0] == '"' or key(name) in seen:
            units = np.frombuffer(name.encode("utf-16-le"), "<u2").tolist()
            simple = not odd and key(json.dumps(name)) not in seen and not is_total(name)
            name = json.dumps(name) if simple else '"' + "".join(f"\\u{u:04x}" for u in units) + '"'
        if len(name) > MOST_CHARACTERS:
            raise InputError(f"the name {name!r:.40}... is too long for a cell; write .json")
        seen.add(key(name))
        cells.append(name)
    return tuple(cells)


class Sheets(NamedTuple):
    """What a kind of problem brings to its workbook."""

    columns: Mapping[str, Mapping[str, str]]
    about: dict[str, str]
    read_me: tuple[str, ...]
    settings: list[list[Any]]
    tables: dict[str, list[Any]]
    charts: dict[str, tuple[Names, Numbers]]


class Writer:
    def __init__(self, columns: Mapping[str, Mapping[str, str]], about: Mapping[str, str]) -> None:
        self.columns, self.about = columns, about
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
        cell.font = Font("Calibri", 11, bold=True)
        cell.fill = PatternFill("solid", fgColor="DDE6F0")
        cell.alignment = Alignment(horizontal="center")
        return cell

    def _sheet(self, name: str, title: str, about: str, widths: Sequence[int]) -> Any:
        sheet = self.book.create_sheet(name)
        for k, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(k)].width = min(max(width + 3, 10), 100)
        sheet.page_setup.orientation = "landscape"
        sheet.freeze_panes = "B5" if len(widths) > 1 else None
        lines = [self._cell(sheet, title), self._cell(sheet, about)]
        lines[0].font = Font("Calibri", bold=True, size=13)
        lines[1].font = Font("Calibri", 11, italic=True, color="555555")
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
        header = [*self.columns[name].values(), *more]
        widths = [
            max(len(str(row[k] or "")) for row in [header, *rows[:200]]) for k in range(len(header))
        ]
        title = "Settings of the problem" if name == "Settings" else name
        sheet = self._sheet(name, title, self.about[name], widths)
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


def flow_sheets(periods: Names) -> list[str]:
    names = [f"Flow {period}" for period in periods]
    fit = all(re.fullmatch(r"[\w+. -]{1,31}", name) and name.isascii() for name in names)
    return names if fit else [f"Flow {t + 1}" for t in range(len(periods))]
