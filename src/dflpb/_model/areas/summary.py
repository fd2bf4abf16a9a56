"""The arguments in use, for people: a column where one has an entry by department, else a line."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from dflpb._base.names import listed
from dflpb._base.text import amount, percent, sentence, spans
from dflpb._base.types import Reals
from dflpb._model.areas.arguments import in_use
from dflpb._model.areas.rules import Rules


def _sides(rules: Rules, sizes: Reals) -> list[str | None]:
    return [
        " × ".join(map(amount, size)) + ("" if turns else ", not turned") if any(size) else None
        for size, turns in zip(sizes.tolist(), rules.rotate, strict=True)
    ]


_CELLS: dict[str, Callable[[Rules, Reals], list[Any]]] = {
    "by period": lambda rules, values: spans(values),
    "sizes": _sides,
    "rectangles": lambda rules, rows: [
        rules.place_name(row) if row.any() else None for row in rows
    ],
}


def columns(rules: Rules) -> dict[str, list[Any]]:
    return {
        row.heading: _CELLS[row.shape](rules, getattr(rules, key))
        for key, row in in_use(rules).items()
        if row.shape in _CELLS
    }


def lines(rules: Rules) -> list[str]:
    total = rules.total_area
    found = [
        f"{' by '.join(map(amount, rules.floor))}{rules.suffix}. The departments need an area of "
        f"{amount(total)}, or {percent(total / math.prod(rules.floor))} of it."
    ]
    for key, row in in_use(rules).items():
        if row.shape not in _CELLS and (words := sentence([row.words(rules)])):
            if row.shape == "regions":
                words += f": {listed(map(rules.place_name, getattr(rules, key)), quoted=False)}"
            found.append(f"{words}.")
    return found
