"""Makes a stated size agree with a typed rectangle from which it differs only by rounding."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from dflpb._base.names import listed
from dflpb._io.cells.reading import Reading

MOST = 0.02  # of an area or a side; beyond that, the difference is meant


def _half_step(value: float) -> float:
    """Half of its last digit's unit. In 4200, the zeros may be rounding too."""
    digits, _, power = f"{value:.11e}".partition("e")
    return 0.5 * 10.0 ** (int(power) + 1 - len(digits.replace(".", "").rstrip("0")))


def _is_rounding(stated: float, found: float, doubt: float) -> bool:
    return 0 < abs(stated - found) <= min(MOST * stated, doubt + _half_step(stated))


def rounded_sizes(arguments: dict[str, Any]) -> dict[int, tuple[float, float]]:
    """The sides of the pin, or else of today's rectangle, of each department that it concerns."""
    areas, sizes, pins = arguments["areas"], arguments["sizes"], arguments["pins"]
    today = arguments.get("initial_layout", pins)
    found = {}
    for i in np.flatnonzero(pins.any(axis=1) | today.any(axis=1)).tolist():
        width, height = (pins[i] if pins[i].any() else today[i])[2:].tolist()
        if sizes[i].any():
            pairs = list(zip(sorted(sizes[i].tolist()), sorted((width, height)), strict=True))
            near = [a == b or _is_rounding(a, b, _half_step(b)) for a, b in pairs]
            if all(near) and any(a != b for a, b in pairs):
                is_turned = (width < height) != (sizes[i, 0] < sizes[i, 1])
                found[i] = (height, width) if is_turned else (width, height)
        elif 0 < areas[0, i] < np.inf:
            doubt = (width + _half_step(width)) * (height + _half_step(height)) - width * height
            is_close = abs(width * height - areas[0, i]) <= 1e-9 * areas[0, i]
            if not is_close and _is_rounding(areas[0, i], width * height, doubt):
                found[i] = width, height
    return found


def allow_for_rounding(arguments: dict[str, Any], names: Sequence[str], reading: Reading) -> None:
    """The rectangle is kept, and the size follows it, so that no neighbour is in the way."""
    areas, sizes = arguments["areas"], arguments["sizes"]
    found = rounded_sizes(arguments)
    for i, (width, height) in found.items():
        if sizes[i].any():
            sizes[i] = width, height
        else:
            areas[areas[:, i] == areas[0, i], i] = width * height
    if found:
        reading.note(
            f"the stated size of {listed(names[i] for i in found)} differs from the rectangle only "
            "by rounding, and was taken as the rectangle's"
        )
