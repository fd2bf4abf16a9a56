"""Workbooks: xlsx, xls and ods, whatever their suffix says."""

from __future__ import annotations

import io
import marshal
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import Any

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.names import tidy
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Memo, Sheet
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
    request = ([str(path) for path in sys.path], data, memory, seconds, limits.MAX_CELLS)
    child = subprocess.run(
        [sys.executable, "-I", "-S", str(_CHILD)],
        input=marshal.dumps(request),
        capture_output=True,
        check=False,
    )
    if child.returncode:
        raise InputError(
            f"the workbook cannot be read within the limits of {memory >> 20:,} MiB and "
            f"{seconds} s; it is damaged, or has a stray cell far from its tables"
        )
    answer = marshal.loads(child.stdout)
    if isinstance(answer, str):
        raise InputError(answer)
    return [as_sheet(raw, file, reading) for raw in answer]


def as_sheet(raw: Any, file: str, reading: Reading) -> Sheet:
    name, hidden, rows, faults, merged = raw
    text = Memo(lambda cell: tidy(cell) or None)
    rows = [[text[cell] if type(cell) is str else cell for cell in row] for row in rows]
    for r, c, why in faults:
        rows.extend([] for _ in range(r + 1 - len(rows)))
        rows[r].extend([None] * (c + 1 - len(rows[r])))
        rows[r][c] = Fault(why)
    return Sheet(file, name, rows, reading, merged, hidden)
