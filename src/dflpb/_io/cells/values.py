"""What a cell holds, and numbers as people write them."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple


class Fault(str):
    """A cell whose value is unknown: a spreadsheet error, or a formula never calculated."""


Cell = str | int | float | None

# A row's shape is a string of these, one a cell.
EMPTY, NUMBER, DASH, WORD = " ", "n", "-", "w"

_DASHES = re.compile(r"[$€£]? ?[-‐‑‒–—―−_.·]+ ?€?")
_PLAIN = re.compile(r"-?[0-9]{1,18}")
_CURRENCY = r"[$€£¥₹₩₺₫]|(?:US|R|A|C)\$|USD|EUR|GBP|CHF|JPY|CNY|INR|kr\.?|zł|元|円"
_UNIT = (
    r"[kcm]?m|ft|yd|met(?:re|er)s?|feet|kg|t|tons?|tonnes?|lbs?|pcs|pieces|units?|trips?|loads?"
    r"|pallets?|min|s|h|%"
)
_WRITTEN = re.compile(
    rf"'?(?P<open>\()?(?P<sign>[-+])? ?(?P<before>{_CURRENCY})? ?(?P<inner>-)?"
    r"(?P<digits>[.,]?[0-9][0-9.,' ]{0,400}?)(?P<power>[eE][-+]?[0-9]{1,3})?"
    rf"(?P<trailing>-)? ?(?P<after>{_CURRENCY}|{_UNIT})?(?(open)\))"
)
_GROUPED = r"[1-9][0-9]{{0,2}}(?:(?:{0}[0-9]{{3}})+|(?:{0}[0-9]{{2}})+{0}[0-9]{{3}})"
_DIGITS = {
    mark: re.compile(
        rf"([0-9]*|{_GROUPED.format(re.escape(other))}|[1-9][0-9]{{0,2}}(?:[ '][0-9]{{3}})+)"
        rf"(?:{re.escape(mark)}([0-9]*))?"
    )
    for mark, other in (".,", ",.")
}
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "’": "'", "٫": "."})


class Written(NamedTuple):
    """A text's value if the decimal mark is a point, and if it is a comma; None if impossible."""

    point: float | None
    comma: float | None
    unit: str = ""


def parse_number(text: str) -> Written | None:
    if _PLAIN.fullmatch(text):
        return Written(int(text), int(text))
    if not text.isascii():
        text = re.sub(r"\d", lambda digit: str(int(digit[0])), text.translate(_LOOKALIKES))
        if any(unicodedata.category(letter) == "No" for letter in text):  # 10² is not 102
            return None
        text = unicodedata.normalize("NFKC", text)
    found = _WRITTEN.fullmatch(text)
    if found is None:
        return None
    minuses = [found["open"], found["sign"] == "-", found["inner"], found["trailing"]]
    if sum(map(bool, minuses)) > 1:
        return None
    point, comma = (
        _value(_DIGITS[mark].fullmatch(found["digits"]), found["power"], any(minuses))
        for mark in ".,"
    )
    if point is None and comma is None:
        return None
    return Written(point, comma, found["before"] or found["after"] or "")


def _value(digits: re.Match[str] | None, power: str | None, negative: bool) -> float | None:
    if digits is None:
        return None
    whole = digits[1] if digits[1].isdigit() else re.sub(r"\D", "", digits[1]) or "0"
    value = float(f"{whole}.{digits[2] or 0}{power or ''}")
    if not math.isfinite(value):
        return None
    if not power and not (digits[2] or "").strip("0") and value < 2**63:
        value = int(whole)
    elif power and value.is_integer() and value < 2**53:
        value = int(value)
    return -value if negative else value


_COMMON = re.compile(r"[0-9]{1,18}(?:[.,][0-9]{1,30})?")


def kind(cell: Cell) -> str:
    if cell is None:
        return EMPTY
    # A fault stands where a value should, and is refused when that value is needed.
    if not isinstance(cell, str) or isinstance(cell, Fault) or _COMMON.fullmatch(cell):
        return NUMBER
    if _DASHES.fullmatch(cell):
        return DASH
    return WORD if (cell[0].isalpha() and cell.isalpha()) or not parse_number(cell) else NUMBER


def is_nil(cell: Cell) -> bool:
    """Whether a cell could stand on a diagonal: anything but a number other than zero."""
    if isinstance(cell, str):
        written = parse_number(cell)
        return written is None or not (written.point or written.comma)
    return not cell or not math.isfinite(cell)


def rough_value(cell: Cell) -> float:
    """For telling a table's structure only: 0 for text, and 1,234 is taken as whole."""
    if not isinstance(cell, str):
        return cell or 0
    written = parse_number(cell)
    return max((v for v in written[:2] if v is not None), key=abs) if written else 0


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether some cells number their lines: 1, 2, 3 or 0, 1, 2."""
    values = [rough_value(cell) if kind(cell) == NUMBER else -1 for cell in cells]
    return len(values) > 1 and any(values == list(range(k, k + len(values))) for k in (0, 1))


_RATING = re.compile(r"(XX|[AEIOUX])(?:[ /(,:-]{0,3}[0-9][0-9, ]{0,20}\)?)?", re.IGNORECASE)


def rating(cell: Cell) -> str | None:
    """A closeness letter, without the reason codes that may follow it."""
    found = _RATING.fullmatch(cell) if isinstance(cell, str) else None
    return found[1].upper() if found else None


def column_letters(column: int) -> str:
    letters = ""
    while column >= 0:
        column, last = divmod(column, 26)
        letters, column = chr(65 + last) + letters, column - 1
    return letters


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"
