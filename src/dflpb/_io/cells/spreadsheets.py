"""Workbooks: xlsx, xls and ods, whatever their suffix says."""

from __future__ import annotations

import io
import marshal
import sys
import zipfile
from pathlib import Path
from typing import Any

from dflpb._base import limits
from dflpb._base.children import NoChildError, run_child
from dflpb._base.errors import InputError
from dflpb._base.names import tidy
from dflpb._base.shutdown import delays_exit
from dflpb._io.cells import footprint, spreadsheet_child
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Memo, Sheet
from dflpb._io.cells.spreadsheet_child import UNSURE, WHOLE_SHEET
from dflpb._io.cells.values import Fault

_CHILD = Path(__file__).with_name("spreadsheet_child.py")


def unpacked_size(data: bytes) -> int:
    if not data.startswith(b"PK"):
        return len(data)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError):
        raise InputError("the workbook is cut off or damaged") from None
    if size > limits.MAX_UNPACKED_BYTES:
        raise InputError(
            f"the workbook unpacks to {size >> 20:,} MiB, "
            f"where the limit is {limits.MAX_UNPACKED_BYTES >> 20} MiB"
        )
    return size


def parse_workbook(data: bytes, file: str, reading: Reading) -> list[Sheet]:
    size = unpacked_size(data)
    memory, seconds = 2**29 + 24 * size, 10 + size // 2**19
    try:
        answer = _read_in_child(data, memory, seconds)
    except NoChildError:
        answer = _read_here(data, memory)
    if answer is None:
        raise InputError(
            f"the workbook cannot be read within the limits of {memory >> 20:,} MiB and "
            f"{seconds} s; it is damaged, or has a stray cell far from its tables"
        )
    if isinstance(answer, str):
        raise InputError(answer)
    return [as_sheet(raw, file, reading) for raw in answer]


def _read_in_child(data: bytes, memory: int, seconds: int) -> Any:
    if not _CHILD.is_file():  # as in a program that ships only compiled modules
        raise NoChildError
    if sys.platform != "linux" and _is_too_large(data, memory):  # only Linux caps the child's
        return None
    request = ([str(path) for path in sys.path], data, memory, seconds, limits.MAX_CELLS)
    code = f"exec(open({str(_CHILD)!a}, 'rb').read())"
    try:
        return marshal.loads(run_child(code, marshal.dumps(request), ["-I", "-S"]) or b"")
    except (EOFError, ValueError):
        return None


def _is_too_large(data: bytes, memory: int) -> bool:
    """False for a damaged file, of which the child has more to say."""
    try:
        return footprint.reader_memory(data) > memory
    except Exception:  # zipfile, zlib and expat each have their own
        return False


def _read_here(data: bytes, memory: int) -> Any:
    def read() -> Any:
        if data.startswith(b"PK") and footprint.reader_memory(data) > memory:
            raise MemoryError
        return spreadsheet_child.read(data, limits.MAX_CELLS)

    with delays_exit():
        return spreadsheet_child.answer_of(read)


def as_sheet(raw: Any, file: str, reading: Reading) -> Sheet:
    name, hidden, rows, faults, merged = raw
    text = Memo(lambda cell: tidy(cell) or None)
    rows = [[text[cell] if type(cell) is str else cell for cell in row] for row in rows]
    sheet = Sheet(file, name, rows, reading, merged, hidden)
    for r, c, why in faults:
        if r == WHOLE_SHEET:
            sheet.fault = why
            continue
        if why == UNSURE:
            sheet.unsure.append((r, c))
            continue
        rows.extend([] for _ in range(r + 1 - len(rows)))
        rows[r].extend([None] * (c + 1 - len(rows[r])))
        rows[r][c] = Fault(why)
    return sheet
