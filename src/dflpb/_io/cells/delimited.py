"""CSV, TSV and other text tables."""

from __future__ import annotations

import csv
import io
import re
from itertools import islice

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.names import tidy
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.remarks import as_plain_rows, for_the_separator, without_remarks
from dflpb._io.cells.sheet import Memo, Sheet
from dflpb._io.cells.source import decode
from dflpb._io.cells.values import Cell

_SPOKEN = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}


def parse_delimited(data: bytes, file: str, reading: Reading) -> Sheet:
    text, encoding, guessed = decode(data, reading.encoding)
    start = text[:1000].lstrip()
    if re.match(r"<(\?xml|!doctype|html|table|meta)", start, re.IGNORECASE):
        raise InputError(
            "the file is a web page or XML; save it from a spreadsheet as .xlsx or CSV"
        )
    if re.match(r'\{\s*"|\[\s*[\[{]', start):
        raise InputError("the file is JSON, where a table is needed")
    text = re.sub(r"\r\r?\n?", "\n", text) if "\r" in text else text
    declared = re.match(r'"?sep=([^\n"])"?[,;\t]*\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]
    separator = reading.separator or (declared[1] if declared else None)
    text = as_plain_rows(text)
    separator = separator or _separator(for_the_separator(text[: 2**20]))
    text, remarked = without_remarks(text, separator)
    lines = text.count("\n") + 1
    limits.check_limit("rows", lines, limits.MAX_ROWS)
    if separator == " ":
        text = re.sub(r"(?m)^ | $", "", re.sub(r"[ \t]+", " ", text))
    limits.check_limit("cells", lines + text.count(separator), limits.MAX_CELLS)
    rows = _rows(text, separator)

    how = f"{encoding} text, separated by {_SPOKEN.get(separator, repr(separator))}"
    reading.note(f"{file}: {how}")
    if guessed:
        sample = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
        reading.warn(
            f"{file} does not state its encoding, and was read as {encoding}; "
            f"if {sample[0] if sample else ''!r} is misspelt, pass --encoding"
        )
    widths = {len(row) for row in rows[-6:-1]}
    cut = not text.endswith("\n") and len(widths) == 1 and len(rows[-1]) < widths.pop()
    sheet = Sheet(file, None, rows, reading, separator=separator)
    sheet.cut_row = len(rows) - 1 if cut else None
    sheet.remarks = [(r, max(len(rows[r]) - 1, 0)) for r in remarked if r < len(rows)]
    return sheet


def _cell(text: str) -> Cell:
    text = tidy(text)
    if text.startswith('="') and text.endswith('"'):  # how exports protect a name such as 007
        text = text[2:-1].strip()
    return text or None


def _rows(text: str, separator: str) -> list[list[Cell]]:
    cell = Memo(_cell).__getitem__
    for strict in (True, False):
        reader = csv.reader(
            io.StringIO(text), delimiter=separator, skipinitialspace=separator != " ", strict=strict
        )
        rows: list[list[Cell]] = []
        try:
            for row in reader:
                rows.append(list(map(cell, row)))
        except csv.Error as error:
            if "expected after" in str(error):  # a space after a closing quote does no harm
                continue
            break
        if strict or text.count('"') % 2 == 0:
            return rows
    raise InputError(
        f"row {len(rows) + 1} opens a quotation mark that is never closed, or has an endless cell"
    )


def _separator(text: str) -> str:
    sample = re.sub(r'"[^"]{0,1000}"', "q", text[: 2**20])
    lines = list(islice(filter(None, (line.strip(" ") for line in sample.split("\n"))), 200))
    lines = [line for line in lines if not line.startswith("#")] or lines
    counts = {mark: [line.strip().count(mark) for line in lines] for mark in "\t;|,"}
    having = {mark: sum(map(bool, found)) for mark, found in counts.items()}
    # Commas also stand in numbers and titles, so any other mark that most lines have comes first.
    even_commas = having[","] == len(lines) and len(set(counts[","])) == 1
    for mark in "\t;|":
        if having[mark] and 2 * having[mark] >= max(having.values()):
            return "," if even_commas and having[mark] < len(lines) else mark
    spaced = sum(bool(re.search(r"\d +\d\d?(?![\d/:-])", line)) for line in lines)
    bare_commas = sum(bool(re.search(r"(?<!\d),|,(?!\d)|,\d+,", line)) for line in lines)
    if having[","] and (2 * spaced < len(lines) or 2 * bare_commas >= len(lines)):
        return ","
    return " " if any(" " in line for line in lines) else ","
