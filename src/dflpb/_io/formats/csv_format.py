"""Rows as a CSV file in which text stays text."""

import csv
import io
from collections.abc import Iterable
from typing import Any

from dflpb._io.cells.spelling import csv_text


def csv_file(rows: Iterable[Iterable[Any]], quoting: Any = csv.QUOTE_MINIMAL) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, quoting=quoting)
    writer.writerows([csv_text(c) if isinstance(c, str) else c for c in row] for row in rows)
    # Without a byte-order mark Excel assumes a code page, which matters only beyond ASCII.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")
