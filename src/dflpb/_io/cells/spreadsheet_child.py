"""Reads a workbook's cells. Run as a script, in a process of its own with a memory cap,
wherever one can be started.

The native reader lays a sheet out densely and aborts when it cannot, which two far-apart cells
in a tiny file bring about. It also gives errors and uncalculated formulas as blanks, so those
are looked up in the XML. This file imports nothing from dflpb, so that it starts quickly.
"""

from __future__ import annotations

import contextlib
import datetime
import io
import marshal
import posixpath
import re
import sys
import zipfile
from collections.abc import Callable, Iterable, Iterator
from typing import Any
from xml.parsers import expat

UNCALCULATED = "a formula with no stored value; open the file in a spreadsheet and save it again"
UNSURE = "?"  # in place of a fault's text: the cell is a formula's 0, which may be a placeholder
WHOLE_SHEET = -1  # in place of a fault's row and column

Faults = list[tuple[int, int, str]]
Spans = list[tuple[int, int, int, int]]
RawSheet = tuple[str, bool, Iterable[list[Any]], Faults, Spans]
Attributes = dict[str, str]


class Refusal(Exception):
    """Its text is for the user."""


def column_number(letters: str) -> int:
    """From 0, for A."""
    return sum((ord(letter) - 64) * 26**k for k, letter in enumerate(letters.upper()[::-1])) - 1


def _error(text: str) -> str:
    return f"the spreadsheet error {text[:20]}".rstrip()


def _walk(
    xml: bytes, start: Callable[[str, Attributes], None], end: Callable[[str, str], None] | None
) -> None:
    """Calls `start` with each element's local name, and `end` with its last text too."""
    parser = expat.ParserCreate()
    texts: list[str] = []

    def opened(name: str, attributes: Attributes) -> None:
        texts.clear()
        start(name.rpartition(":")[2], attributes)

    parser.StartElementHandler = opened
    if end is not None:
        parser.CharacterDataHandler = texts.append
        parser.EndElementHandler = lambda name: end(name.rpartition(":")[2], "".join(texts))
    parser.Parse(xml, True)


def _elements(xml: bytes, wanted: str) -> list[Attributes]:
    found: list[Attributes] = []

    def start(name: str, attributes: Attributes) -> None:
        if name == wanted:
            found.append({key.rpartition(":")[2]: text for key, text in attributes.items()})

    _walk(xml, start, None)
    return found


def xlsx_faults(xml: bytes, stale: bool, calculates: bool = True) -> Faults:
    """`stale` says that the writer asks for recalculation; such writers store 0 for a formula.

    So may one that is not known to be a spreadsheet that `calculates`.
    """
    if not re.search(rb"""[<:]f[\s>/]|=\s*["']e["']""", xml):
        return []
    faults: Faults = []
    zeros: Faults = []
    row = column = -1
    form, formula, value, calculated = "", False, None, False

    def start(name: str, attributes: Attributes) -> None:
        nonlocal row, column, form, formula, value
        if name == "row":
            row, column = int(attributes.get("r", row + 2)) - 1, -1
        elif name == "c":
            column += 1
            if found := re.fullmatch(r"([A-Z]{1,3})([0-9]+)", attributes.get("r", "").upper()):
                row, column = int(found[2]) - 1, column_number(found[1])
            form, formula, value = attributes.get("t", "n"), False, None
        elif name == "f":
            formula = True

    def end(name: str, text: str) -> None:
        nonlocal value, calculated
        if name in ("v", "t"):
            value = text
        elif name == "c" and form == "e":
            faults.append((row, column, _error(value or "")))
        elif name == "c" and formula:
            if value is None or (not value and form != "str"):
                faults.append((row, column, UNCALCULATED))
            elif value in ("0", "0.0", ""):
                zeros.append((row, column, UNCALCULATED))
            else:
                calculated = True

    _walk(xml, start, end)
    why = UNCALCULATED if stale and not calculated else UNSURE
    return faults + [(r, c, why) for r, c, _ in zeros if stale or not calculates]


def _ods_fault(cell: Attributes, text: str, calculates: bool) -> str | None:
    if cell.get("calcext:value-type") == "error":
        return _error(text)
    if "table:formula" not in cell:
        return None
    if not text and "office:value-type" not in cell:
        return UNCALCULATED
    return UNSURE if not calculates and cell.get("office:value") in ("0", "0.0") else None


def ods_marks(xml: bytes, calculates: bool = True) -> dict[str, tuple[Faults, Spans]]:
    marks: dict[str, tuple[Faults, Spans]] = {}
    if not re.search(rb":formula|-spanned|[\"']error[\"']", xml):
        return marks
    faults: Faults = []
    spans: Spans = []
    row = column = 0
    height, last_text = 1, ""
    cell: Attributes = {}

    def start(name: str, attributes: Attributes) -> None:
        nonlocal row, column, height, cell, faults, spans, last_text
        if name == "table":
            faults, spans = marks.setdefault(attributes.get("table:name", ""), ([], []))
            row = 0
        elif name == "table-row":
            column, height = 0, int(attributes.get("table:number-rows-repeated", 1))
        elif name in ("table-cell", "covered-table-cell"):
            cell, last_text = attributes, ""

    def end(name: str, text: str) -> None:
        nonlocal row, column, last_text
        if name == "p":
            last_text = text or " "
        elif name == "table-row":
            row += height
        elif name in ("table-cell", "covered-table-cell"):
            if why := _ods_fault(cell, last_text, calculates):
                faults.append((row, column, why))
            down = int(cell.get("table:number-rows-spanned", 1))
            across = int(cell.get("table:number-columns-spanned", 1))
            if down > 1 or across > 1:
                spans.append((row, column, row + down - 1, column + across - 1))
            column += int(cell.get("table:number-columns-repeated", 1))

    _walk(xml, start, end)
    return marks


def _parts(data: bytes) -> dict[str, bytes]:
    """The XML parts. The caller has checked the stated sizes, and here they prove true."""
    parts = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for entry in archive.infolist():
            stated = entry.file_size
            entry.file_size += 1
            with archive.open(entry) as file:
                content = file.read(stated + 1)
            if len(content) != stated:
                raise Refusal("the workbook is damaged: a part is not of its stated size")
            if entry.filename.lower().endswith((".xml", ".rels")):
                parts[entry.filename.replace("\\", "/").lower()] = content
    return parts


def _xlsx_marks(parts: dict[str, bytes], most_cells: int) -> dict[str, tuple[Faults, Spans]]:
    links = _elements(parts["xl/_rels/workbook.xml.rels"], "Relationship")
    targets = {link["Id"]: posixpath.join("/xl", link["Target"]) for link in links}
    book = parts["xl/workbook.xml"]
    stale = any(c.get("fullCalcOnLoad") in ("1", "true") for c in _elements(book, "calcPr"))
    # Excel keeps the order of calculation in a part of its own, and LibreOffice names itself.
    calculates = "xl/calcchain.xml" in parts or b'appName="Calc"' in book
    marks: dict[str, tuple[Faults, Spans]] = {}
    for sheet in _elements(book, "sheet"):
        part = posixpath.normpath(targets.get(sheet["id"], "/")).lower()[1:]
        xml = parts.get(part, b"")
        try:
            far = far_cell(xml, most_cells)
            faults = _unread(far) if far else xlsx_faults(xml, stale, calculates)
        except (expat.ExpatError, ValueError) as error:
            faults = _unread(_damaged(error))
        marks[sheet["name"]] = (faults, [])
    return marks


def _unread(why: str) -> Faults:
    return [(WHOLE_SHEET, WHOLE_SHEET, why)]


def _damaged(error: BaseException) -> str:
    return f"is damaged ({' '.join(str(error).split()):.100})"


def far_cell(xml: bytes, most_cells: int) -> str | None:
    """Why a sheet cannot be laid out densely, if a stray value is far from the rest."""
    last = re.findall(rb"""row [^>]*?\br=["']([0-9]{1,9})""", xml[-(2**16) :])
    if last and int(last[-1]) * 2**14 <= most_cells:
        return None
    wide = re.findall(rb"""c r=["']([A-Z]{2,3})[0-9]{1,9}["'][^>/]*>""", xml)
    letters = max(set(wide), key=lambda found: (len(found), found), default=b"Z")
    filled = re.findall(rb"""c r=["'][A-Z]{1,3}([0-9]{1,9})["'][^>/]*>""", xml[-(2**16) :])
    rows = max(map(int, filled), default=0)
    if rows * (column_number(letters.decode()) + 1) <= max(most_cells, 2**25):
        return None
    return (
        f"has stray cells as far as column {letters.decode()} and row {rows}, beyond the limit "
        f"of {most_cells:,} cells; delete them"
    )


def _zipped_sheets(data: bytes, most_cells: int) -> Iterator[RawSheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    parts = _parts(data)
    if "xl/workbook.xml" in parts:
        marks = _xlsx_marks(parts, most_cells)
    elif b"spreadsheet" in parts.get("content.xml", b""):
        marks = ods_marks(parts["content.xml"], b"Office" in parts.get("meta.xml", b""))
    else:
        raise Refusal("the file is an archive, but no workbook of the kind .xlsx or .ods")
    del parts
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        faults, spans = marks.get(about.name, ([], []))
        rows: list[list[Any]] = []
        try:
            if not faults or faults[0][0] != WHOLE_SHEET:
                sheet = book.get_sheet_by_name(about.name)
                spans += [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
                rows = sheet.to_python(skip_empty_area=False)
        except (MemoryError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # a panic in the native reader is no Exception
            faults = _unread(_damaged(error))
        yield about.name, about.visible != SheetVisibleEnum.Visible, rows, faults, spans


def _xls_sheets(data: bytes) -> Iterator[RawSheet]:
    import xlrd

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise Refusal("the workbook has a password; save a copy without one")
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for sheet in book.sheets():
        rows = [sheet.row_values(r) for r in range(sheet.nrows)]
        faults: Faults = []
        blank_texts: Faults = []
        for r, row in enumerate(rows):
            for c, form in enumerate(sheet.row_types(r)):
                if form == xlrd.XL_CELL_ERROR:
                    faults.append((r, c, _error(xlrd.error_text_from_code.get(row[c], ""))))
                elif form == xlrd.XL_CELL_BOOLEAN:
                    row[c] = bool(row[c])
                elif form == xlrd.XL_CELL_DATE:
                    with contextlib.suppress(OverflowError, ValueError):  # no date, so a number
                        row[c] = xlrd.xldate_as_datetime(row[c], book.datemode)
                elif form == xlrd.XL_CELL_TEXT and not row[c]:
                    blank_texts.append((r, c, UNCALCULATED))
        # Libraries store an empty text for a formula. Spreadsheets, which calculate, leave a
        # summary stream in the file.
        if "SummaryInformation".encode("utf-16-le") not in data:
            faults += blank_texts
        spans = [(top, left, end - 1, stop - 1) for top, end, left, stop in sheet.merged_cells]
        yield sheet.name, bool(sheet.visibility), rows, faults, spans


def _plain(value: Any) -> Any:
    form = type(value)
    if form is float:
        return int(value) if value.is_integer() and abs(value) <= 2**53 else value
    if form is str:
        return value or None
    if form is int:
        return value
    if form is bool:
        return str(value).upper()
    return str(value).removesuffix(" 00:00:00") if form is datetime.datetime else str(value)


def read(data: bytes, most_cells: int) -> list[RawSheet]:
    sheets: list[RawSheet] = []
    cells = 0
    source = _zipped_sheets(data, most_cells) if data.startswith(b"PK") else _xls_sheets(data)
    for name, hidden, raw, faults, spans in source:
        rows = []
        for row in raw:
            values = list(map(_plain, row)) if row.count("") < len(row) else []
            while values and values[-1] is None:
                values.pop()
            rows.append(values)
            cells += len(values) + 1
        cells += sum(c + 1 for c in {r: c for r, c, _ in faults}.values())
        cells += max((r for r, _, _ in faults), default=0)
        if cells > most_cells or any(
            min(r, c) < 0 and (r, c) != (WHOLE_SHEET,) * 2 for r, c, _ in faults
        ):
            raise Refusal(f"too many cells: the limit is {most_cells:,}")
        sheets.append((name, hidden, rows, faults, spans))
    return sheets


def _cap(memory: int, seconds: int) -> None:
    try:
        import resource
    except ImportError:  # on Windows
        return

    caps = {resource.RLIMIT_AS: memory, resource.RLIMIT_CPU: seconds, resource.RLIMIT_CORE: 0}
    for which, cap in caps.items():
        now = resource.getrlimit(which)[0]
        cap = cap if now == resource.RLIM_INFINITY else min(cap, now)
        with contextlib.suppress(ValueError, OSError):  # macOS does not cap memory
            resource.setrlimit(which, (cap, cap))


def answer_of(reading: Callable[[], list[RawSheet]]) -> list[RawSheet] | str | None:
    """The sheets, or why they are refused, or None if memory ran out."""
    try:
        return reading()
    except Refusal as refusal:
        return str(refusal)
    except MemoryError:
        return None
    except ImportError as error:
        return f"reading this workbook needs the package {error.name}; reinstall dflpb"
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the native reader is no Exception
        return f"the workbook is damaged, or has a password ({' '.join(str(error).split()):.100})"


def main() -> None:
    sys.path[:], data, memory, seconds, most_cells = marshal.loads(sys.stdin.buffer.read())
    _cap(memory, seconds)
    answer: Any = answer_of(lambda: read(data, most_cells))
    sys.stdout.buffer.write(marshal.dumps(answer))


if __name__ == "__main__":
    main()
