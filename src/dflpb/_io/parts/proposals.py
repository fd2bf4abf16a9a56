"""What sizes alone leave open: a floor and a limit on shapes."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.types import Reals
from dflpb._base.validation import as_real
from dflpb._io.cells.reading import Reading

ASPECT = 3
_SLACK = 1.25  # of a proposed floor over the areas; twice as much over rigid departments


def has_free_shapes(given: dict[str, Any]) -> bool:
    return not given["sizes"].all() and not given.keys() & {"max_aspect", "min_side"}


def propose(given: dict[str, Any], reading: Reading) -> None:
    """Adds to the arguments of an AreaProblem that has no floor."""
    placed = np.vstack([given[argument] for argument in ("initial_layout", "pins", "zones")])
    clearance = as_real("--clearance", given.get("clearance", 0), least=0)
    width, height = _floor(given["areas"], given["sizes"], clearance, placed, given["obstacles"])
    given["floor"], is_free = (width, height), has_free_shapes(given)
    shape = f", and no department more than {ASPECT} times as long as it is wide" * is_free
    reading.warn(
        f"no floor was given, so one of {width:g} by {height:g} is proposed{shape}; "
        f"give your own with --floor WIDTHxDEPTH{' and --max-aspect' * is_free}"
    )
    if is_free:  # a shape that it has today, or is pinned in, stays allowed
        sides = np.stack([given["initial_layout"], given["pins"]])[..., 2:]
        shapes = sides.max(axis=2) / np.maximum(sides.min(axis=2), 1e-300)
        given["max_aspect"] = np.maximum(shapes.max(axis=0), ASPECT)


def _floor(
    areas: Reals, sizes: Reals, clearance: float, given: Reals, obstacles: Reals
) -> tuple[float, float]:
    """Half as wide again as it is deep, with room to spare, and around all `given` rectangles."""
    rigid = sizes.all(axis=1)
    flexible = np.where(areas > 0, (np.sqrt(np.nan_to_num(areas)) + clearance) ** 2, 0)[:, ~rigid]
    machines = (sizes[rigid] + clearance).prod(axis=1).sum()
    needed = _SLACK * flexible.sum(axis=1).max() + (2 * _SLACK - 1) * machines
    needed += obstacles[:, 2:].prod(axis=1).sum()
    rectangles = np.vstack([given, obstacles, np.hstack([0 * sizes, sizes])])
    width, height = (rectangles[:, :2] + rectangles[:, 2:]).max(axis=0).tolist()
    if not needed + width < math.inf:
        raise InputError("the sizes are too large to add up")
    if width * height < needed:
        width = max(width, min(math.sqrt(1.5 * needed), needed / height if height else math.inf))
        height = max(height, needed / width)
    return _rounded_up(width), _rounded_up(height)


def _rounded_up(length: float) -> float:
    """To two digits."""
    step = 10.0 ** (math.floor(math.log10(max(length, 1e-9))) - 1)
    return float(f"{math.ceil(length / step - 1e-9) * step:.2g}")
