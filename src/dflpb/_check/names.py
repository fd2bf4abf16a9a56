"""Finds the name that a cell stands for, after a person or a spreadsheet has retyped it."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable
from decimal import Decimal

from dflpb._base.names import key, label, tidy
from dflpb._base.text import printable
from dflpb._base.types import Names
from dflpb._io.cells.spelling import csv_text, sheet_text, spellings

_NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d{1,3})?")


def _folded(text: str) -> str:
    return key(tidy(text).removeprefix("'"))


def _by_value(text: str) -> Hashable:
    """A spreadsheet that opens a CSV file turns `007` into 7."""
    text = _folded(text)
    return Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else text


def _ungrouped(text: str) -> str:
    """A cell that is formatted as an amount shows the year 2027 as 2,027."""
    return re.sub(r"^(\d)[., ](\d{3})$", r"\1\2", _folded(text))


class NameIndex:
    """Tries ever looser spellings, and takes one only if it fits a single name."""

    def __init__(self, names: Names, written: Callable[[str], str] | None = None) -> None:
        """`written` is how our own export writes a cell in this kind of file; that goes first."""
        spelt = spellings(names)
        self._known: dict[str, int | None] = {name: k for k, name in enumerate(names)}
        if written is not None:
            self._known |= {tidy(written(text)): k for k, text in enumerate(spelt)}
        self._loose: list[tuple[Callable[[str], Hashable], dict[Hashable, set[int]]]] = []
        for loosen in (tidy, _folded, _by_value, _ungrouped):
            table: dict[Hashable, set[int]] = {}
            for k, text in enumerate(spelt):
                for spelling in {text, csv_text(text), sheet_text(text)}:
                    table.setdefault(loosen(spelling), set()).add(k)
            self._loose.append((loosen, table))

    def find(self, cell: object) -> int | None:
        text = label(cell)
        if text not in self._known:
            self._known[text] = self._search(text) if text else None
        return self._known[text]

    def _search(self, text: str) -> int | None:
        for loosen, table in self._loose:
            if found := table.get(loosen(text)):
                return min(found) if len(found) == 1 else None
        return None


def quoted(name: object) -> str:
    """For a message: as it is written, where `repr` would double a backslash."""
    text = printable(label(name))
    if not text:
        return "a blank"
    return f"'{text}'" if len(text) <= 100 else f"'{text[:99]}…'"
