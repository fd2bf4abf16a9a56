"""Printing. Users' text stays text: it is never read as markup or as terminal commands."""

from __future__ import annotations

import contextlib
import json
import numbers
import os
import shutil
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from typing import TextIO

from dflpb._base.text import amount

_STYLES = {"bold": "1", "dim": "2", "red": "31", "green": "32", "yellow": "33", "cyan": "36"}
_REORDERING = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")
_UNPRINTABLE = ("Cc", "Cs", "Zl", "Zp")
_PAGE_WIDTH = 100  # for a file or a pipe


class Styled(str):
    """Text that is safe already, and may hold this module's own colour codes."""

    width: int


def safe(text: object, stream: TextIO | None = None) -> str:
    """On one line, with escapes for control characters and those that the stream cannot encode."""
    if isinstance(text, Styled):
        return text
    shown = str(text)
    if shown.isascii() and shown.isprintable():
        return shown
    shown = "".join(
        ascii(c)[1:-1] if c in _REORDERING or unicodedata.category(c) in _UNPRINTABLE else c
        for c in shown
    )
    encoding = getattr(stream or sys.stdout, "encoding", None) or "utf-8"
    return shown.encode(encoding, "backslashreplace").decode(encoding)


def can_print(text: str) -> bool:
    return safe(text) == text


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty() and os.environ.get("TERM") != "dumb"


def page_width() -> int:
    return shutil.get_terminal_size().columns if is_terminal(sys.stdout) else _PAGE_WIDTH


def width(text: object) -> int:
    """The columns that it takes on a terminal."""
    if isinstance(text, Styled):
        return text.width
    shown = safe(text)
    if shown.isascii():
        return len(shown)
    from rich.cells import cell_len

    return cell_len(shown)


def _styled(text: str, columns: int) -> Styled:
    made = Styled(text)
    made.width = columns
    return made


def styled(text: object, style: str = "") -> Styled:
    """In a style such as "bold green" on a terminal, and plain elsewhere."""
    shown = safe(text)
    if style and is_terminal(sys.stdout) and not os.environ.get("NO_COLOR"):
        shown = f"\x1b[{';'.join(_STYLES[word] for word in style.split())}m{shown}\x1b[0m"
    return _styled(shown, width(text))


def joined(parts: Iterable[object], separator: object = "") -> Styled:
    parts = list(parts)
    columns = sum(map(width, parts)) + width(separator) * max(0, len(parts) - 1)
    return _styled(safe(separator).join(map(safe, parts)), columns)


def padded(text: object, columns: int, align: str = "l") -> Styled:
    taken = width(text)
    room = max(0, columns - taken)
    shown = " " * room + safe(text) if align == "r" else safe(text) + " " * room
    return _styled(shown, taken + room)


def say(text: object = "", style: str = "") -> None:
    """One line on standard output."""
    print(styled(text, style).rstrip(" "))


def heading(text: object) -> None:
    say()
    say(text, "bold")


def note(text: object) -> None:
    """One line on standard error, after the program's name."""
    if sys.stderr is not None:
        with contextlib.suppress(OSError):  # nobody is listening, which is no reason to stop
            print(f"dflpb: {safe(text, sys.stderr)}", file=sys.stderr, flush=True)


def warn(text: object) -> None:
    note(f"warning: {text}")


def print_json(value: object) -> None:
    """Strict JSON in ASCII, which survives any encoding."""
    print(json.dumps(value, allow_nan=False))


def table(
    headers: Sequence[object] | None,
    rows: Iterable[Sequence[object]],
    *,
    align: str | None = None,
    footer: Sequence[object] | None = None,
) -> None:
    """Prints aligned columns, and never cuts a cell short.

    `align` has "l" or "r" for each column; by default the first is left and the rest right.
    Cells that are numbers go through `amount`, and None is blank.
    """
    head = [[styled(cell, "bold") for cell in headers]] if headers else []
    foot = [[styled(_cell(cell), "bold") for cell in footer]] if footer else []
    body = [[styled(_cell(cell)) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*head, *body, *foot, strict=True)]
    sides = (align or "l").ljust(len(widths), "r")
    dash = "─" if can_print("─") else "-"
    rule = [[styled(dash * columns, "dim") for columns in widths]]
    for row in [*head, *(rule if head else []), *body, *(rule if foot else []), *foot]:
        say(joined(["", *map(padded, row, widths, sides)], "  "))


def _cell(value: object) -> object:
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return amount(value)  # type: ignore[arg-type]
    return "" if value is None else value


def seconds(value: float) -> str:
    return f"{1000 * value:.1f} ms" if value < 0.1 else f"{value:.2f} s"
