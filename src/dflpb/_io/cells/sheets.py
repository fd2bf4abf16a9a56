"""The one way into every table: a file, a part of one, or a pandas frame, as sheets of cells."""

from __future__ import annotations

import dataclasses
import math
import numbers
import os
import re
from pathlib import Path
from typing import Any

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.frames import is_frame, is_series
from dflpb._base.names import Matcher, tidy
from dflpb._io.cells.delimited import parse_delimited
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.source import as_path, is_workbook, read_bytes, within
from dflpb._io.cells.spreadsheet_child import column_number
from dflpb._io.cells.spreadsheets import parse_workbook
from dflpb._io.cells.values import Cell

_RANGE = re.compile(r"(?:(.*)[!:])??([A-Z]{1,3})([1-9]\d{0,6}):([A-Z]{1,3})([1-9]\d{0,6})", re.I)


def split_source(source: object) -> tuple[Path, str | None]:
    """The file and the part in FILE, FILE:SHEET, FILE:SHEET!B4:J12 or FILE:B4:J12."""
    path = as_path(source)
    text = str(source) if isinstance(source, str) else str(path)
    if not os.path.exists(path):
        for mark in re.finditer("[:#!]", text):
            if os.path.isfile(text[: mark.start()]):
                return Path(text[: mark.start()]), text[mark.end() :]
    return path, None


def is_source(value: object) -> bool:
    """Whether an option that takes a value or a file was given a file."""
    if isinstance(value, str):
        return "\0" not in value and os.path.isfile(split_source(value)[0])
    return isinstance(value, os.PathLike)


def is_table(value: object) -> bool:
    return is_source(value) or is_frame(value) or is_series(value)


def shown(source: object) -> str:
    return "the frame" if is_frame(source) or is_series(source) else str(source)


def parse_sheets(data: bytes, file: str, reading: Reading) -> list[Sheet]:
    with within(file):
        if is_workbook(data):
            return parse_workbook(data, file, reading)
        return [parse_delimited(data, file, reading)]


def read_sheets(source: object, reading: Reading) -> list[Sheet]:
    """The visible sheets of a file, or the part of it that `source` names."""
    sheets = _named_sheets(source, reading)
    reading.sheets += sheets
    return sheets


def _named_sheets(source: object, reading: Reading) -> list[Sheet]:
    if is_frame(source) or is_series(source):
        return [_frame_sheet(source, reading)]
    path, part = split_source(source)
    if path not in reading.opened:
        reading.opened[path] = parse_sheets(read_bytes(path), str(path), reading)
    sheets: list[Sheet] = reading.opened[path]
    if part is None:
        for sheet in sheets:
            if sheet.hidden:
                reading.note(f"{sheet} is hidden, and was left out")
            elif sheet.fault and not any(other.rows for other in sheets):
                raise InputError(f"{sheet} {sheet.fault}")
            elif sheet.fault:
                reading.warn(f"{sheet} was left out: it {sheet.fault}")
        return [sheet for sheet in sheets if not sheet.hidden]
    named = Matcher([sheet.name for sheet in sheets if sheet.name is not None], "sheet")
    cells = _RANGE.fullmatch(part.replace("$", ""))
    name = cells[1] if cells else part
    if name is None and len(sheets) > 1:
        raise InputError(f"{path} has several sheets; name one, as in {path}:SHEET!{part}")
    if name is not None and not named.names:
        raise InputError(f"{path} has no sheets, so {part!r:.60} must be a range such as B4:J12")
    sheet = sheets[0 if name is None else named.index(name.strip("'"), str(path))]
    if sheet.fault:
        raise InputError(f"{sheet} {sheet.fault}")
    return [_cropped(sheet, cells) if cells else sheet]


def _cropped(sheet: Sheet, cells: re.Match[str]) -> Sheet:
    """Every cell keeps its address."""
    left, right = sorted(map(column_number, cells.group(2, 4)))
    top, bottom = sorted(int(row) - 1 for row in cells.group(3, 5))
    margin: list[Cell] = [None] * left
    rows = [
        margin + row[left : right + 1] if r >= top and len(row) > left else []
        for r, row in enumerate(sheet.rows[: bottom + 1])
    ]
    remarks = [(r, c) for r, c in sheet.remarks if top <= r <= bottom and left <= c <= right]
    return dataclasses.replace(sheet, rows=rows, cut_row=None, is_part=True, remarks=remarks)


def _frame_sheet(frame: Any, reading: Reading) -> Sheet:
    """The frame as a spreadsheet would show it, without an index that only counts the rows."""

    def cell(value: object) -> Cell:
        if isinstance(value, numbers.Real) and not isinstance(value, bool):
            whole = isinstance(value, numbers.Integral)
            return int(value) if whole else None if math.isnan(value) else float(value)  # type: ignore[call-overload]
        return None if value is None else tidy(str(value)).removesuffix(" 00:00:00") or None

    limits.check_limit("cells", frame.size, limits.MAX_CELLS)
    frame = frame.to_frame(frame.name or "value") if is_series(frame) else frame
    index = frame.index
    counts = index.dtype.kind == "i" and index.name is None and set(index) != set(frame.columns)
    header = list(frame.columns)
    body = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    if not counts:
        header = [name or "name" for name in index.names] + header
        labels = [list(entry) if index.nlevels > 1 else [entry] for entry in index]
        body = [front + row for front, row in zip(labels, body, strict=True)]
    return Sheet("the frame", None, [list(map(cell, row)) for row in [header, *body]], reading)
