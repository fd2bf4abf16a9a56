"""Numbers and names as a reader wants them."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Callable, Iterable

from dflpb._base.types import Numbers

# Controls, overrides of the writing direction, surrogates and non-characters.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(name: object) -> str:
    """A name on one line, without characters that would disturb the text around it."""
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\ufffd", str(name))


def amount(value: float | None) -> str:
    """Whole numbers exactly; others to two decimals, or to four digits when they are below 1."""
    if value is None or not math.isfinite(value):
        return "–"
    if isinstance(value, numbers.Integral):
        return f"{value:,}"
    if abs(value) >= 1e19 or 0 < abs(value) < 1:
        return f"{value:.4g}"
    return f"{value + 0.0:,.2f}".removesuffix(".00")


def percent(fraction: float, rounded: Callable[[float], int] = round) -> str:
    """Never shows a share that is not zero as zero."""
    if not math.isfinite(fraction):
        return "–"
    scale = 1000 if abs(fraction) >= 0.01 else 10000
    steps = rounded(fraction * scale)
    return "under 0.01%" if fraction > 0 and not steps else f"{100 * steps / scale:,g}%"


def gap_percent(gap: float) -> str:
    """Rounded up, so that a guarantee never looks better than it is."""
    return percent(gap, lambda steps: math.ceil(round(steps, 9) or steps))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def period_title(name: str) -> str:
    """A bare number such as 3 makes a poor heading."""
    return f"Period {name}" if re.fullmatch("0|[1-9][0-9]{0,2}", name) else printable(name)


def span(values: Numbers) -> str:
    low, high = amount(values.min().item()), amount(values.max().item())
    return low if low == high else f"{low} to {high}"


def spans(values: Numbers) -> list[str]:
    """Of each column."""
    return list(map(span, values.T))


def sentence(clauses: Iterable[str]) -> str:
    """Of those that are not empty."""
    text = "; ".join(filter(None, clauses))
    return text[:1].upper() + text[1:]
