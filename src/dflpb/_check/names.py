"""Finds the name that a cell stands for, after a person or a spreadsheet has retyped it."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable
from decimal import Decimal

from dflpb._base.names import Matcher, key, label, tidy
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


def retyped(names: Names, written: Callable[[str], str] | None = None) -> Matcher:
    """`written` is how our own export writes a cell in this kind of file; that goes first."""
    spelt = list(enumerate(spellings(names)))
    aliases = [(write(text), k) for k, text in spelt for write in (str, csv_text, sheet_text)]
    matcher = Matcher(names, forms=(tidy, _folded, _by_value, _ungrouped), aliases=aliases)
    if written is not None:
        matcher.exact |= {tidy(written(text)): k for k, text in spelt}
    return matcher


def quoted(name: object) -> str:
    """For a message: as it is written, where `repr` would double a backslash."""
    text = printable(label(name))
    if not text:
        return "a blank"
    return f"'{text}'" if len(text) <= 100 else f"'{text[:99]}…'"
