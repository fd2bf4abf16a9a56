"""Tells from a workbook's XML how much memory the native reader would take for it.

That reader aborts when memory runs out. Where it cannot be given a process of its own, this is
asked first.
"""

from __future__ import annotations

import io
import re
import zipfile
from contextlib import suppress
from xml.parsers import expat

from dflpb._base import limits
from dflpb._io.cells.spreadsheet_child import column_number, far_cell

CELL_BYTES = 48  # natively and in a list, for each cell between A1 and the farthest value


def reader_memory(data: bytes) -> int:
    """Bytes, for an .xlsx or .ods file whose unpacked size is known to be within the limit."""
    count = _Count()
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # Texts first, since the sheets refer to them.
        for entry in sorted(archive.infolist(), key=lambda e: "strings" not in e.filename.lower()):
            with archive.open(entry) as file:
                part = file.read(entry.file_size)
            is_left_out = "worksheets/" in entry.filename and far_cell(part, limits.MAX_CELLS)
            if not is_left_out and re.search(rb"<(\w+:)?(sheetData|sst|spreadsheet)\b", part):
                count.walk(part)
    return count.bytes


def _number(text: str | None, default: int) -> int:
    with suppress(TypeError, ValueError):
        return abs(int(text))  # type: ignore[arg-type]
    return default


class _Count:
    def __init__(self) -> None:
        self.bytes = 0
        self.shared: list[int] = []  # the lengths of the texts that cells refer to
        self.row = self.column = self.rows = self.columns = 0  # where it is, and the farthest value
        self.down = self.across = 1  # how often the row and the cell are repeated
        self.text: list[str] = []
        self.spaces = 0
        self.is_filled = self.is_shared = False

    def walk(self, xml: bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self.start
        parser.EndElementHandler = self.end
        parser.CharacterDataHandler = self.text.append
        parser.StartDoctypeDeclHandler = self.refuse_entities
        parser.Parse(xml, True)

    def refuse_entities(self, *_: object) -> None:
        raise ValueError("a part declares a document type")

    def start(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        given = {key.rpartition(":")[2]: text for key, text in attributes.items()}
        if name in ("sst", "mergeCells"):  # room is reserved for as many as they announce
            self.bytes += CELL_BYTES * _number(given.get("uniqueCount", given.get("count")), 0)
        elif name in ("row", "table-row"):
            self.row, self.column = _number(given.get("r"), self.row + 1) - 1, 0
            self.down = _number(given.get("number-rows-repeated"), 1)
        elif name in ("c", "si", "table-cell", "covered-table-cell"):
            if found := re.fullmatch(r"([A-Z]{1,9})([0-9]{1,18})", given.get("r", "").upper()):
                self.row, self.column = int(found[2]) - 1, column_number(found[1])
            self.across = _number(given.get("number-columns-repeated"), 1)
            self.text[:] = [given.get("string-value", ""), given.get("formula", "")]
            self.spaces, self.is_shared = 0, given.get("t") == "s"
            self.is_filled = any("value" in key or key == "formula" for key in given)
        else:
            self.is_filled = True
            self.spaces += _number(given.get("c"), 1) if name == "s" else 0

    def end(self, name: str) -> None:
        name = name.rpartition(":")[2]
        if name == "si":
            self.shared.append(sum(map(len, self.text)))
        elif name in ("c", "table-cell", "covered-table-cell"):
            self.column += self.across
            if self.is_filled:
                self.rows = max(self.rows, self.row + self.down)
                self.columns = max(self.columns, self.column)
                self.bytes += 2 * self.text_length() * self.down * self.across
        elif name in ("row", "table-row"):
            self.row += self.down
        elif name in ("sheetData", "table"):
            self.bytes += CELL_BYTES * self.rows * self.columns
            self.row = self.rows = self.columns = 0

    def text_length(self) -> int:
        text = "".join(self.text)
        if self.is_shared and (index := _number(text, 0)) < len(self.shared):
            return self.shared[index]
        return len(text) + self.spaces
