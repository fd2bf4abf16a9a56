"""Numbers and names as a reader wants them."""

from __future__ import annotations

import math
import numbers
import re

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


def percent(fraction: float, *, round_up: bool = False) -> str:
    """`round_up` is for a guarantee, which rounding must not make look better than it is."""
    if not math.isfinite(fraction):
        return "–"
    scale = 1000 if abs(fraction) >= 0.001 else 10000
    steps = math.ceil(round(fraction * scale, 9)) if round_up else round(fraction * scale)
    if fraction > 0 and not steps:
        return "0.01%" if round_up else "under 0.01%"
    return f"{100 * steps / scale:,g}%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def period_title(name: str) -> str:
    """A bare number such as 3 makes a poor heading."""
    return f"Period {name}" if re.fullmatch("0|[1-9][0-9]{0,2}", name) else printable(name)


def gap_in_words(status: str, lower_bound: float, gap: float) -> str:
    if status == "optimal":
        return "This plan is proven optimal: no plan that keeps the rules costs less."
    if not math.isfinite(lower_bound):
        return "No lower bound was computed, so it is not known how much a better plan could save."
    limit = f"No plan that keeps the rules can cost less than {amount(lower_bound)}"
    if math.isfinite(gap):
        limit += f", so a better plan could save at most {percent(gap, round_up=True)}"
    return f"{limit}. That is a proven limit, not a plan: this one may already be the best."
