"""Validates the arguments that speak of locations."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.frames import by_label, depth_of, points_by_label
from dflpb._base.types import Numbers, Reals
from dflpb._base.validation import Axis, as_numbers, check_values, refuse_where, shape_of
from dflpb._model.arguments import as_amounts, as_flow, spread


def handling_arrays(given: dict[str, Any]) -> tuple[dict[str, Numbers], tuple[int, int, int]]:
    """The arrays behind handling costs, and T, N and L."""
    if "handling" in given:
        if "flow" in given or "distance" in given:
            raise InputError("give either flow and distance, or handling, not both")
        shape = shape_of("handling", given["handling"])
        if len(shape) == 5:
            limits.check_size(*shape[:3])
        handling = as_numbers("handling", given["handling"])
        if handling.ndim != 5 or handling.shape[1:3] != handling.shape[3:] or not handling.size:
            raise InputError(f"handling must have the shape (T, N, L, N, L), not {handling.shape}")
        arrays, (t, n, locations) = {"handling": handling}, handling.shape[:3]
    else:
        shape, floor = (shape_of(key, given[key]) for key in ("flow", "distance"))
        if len(shape) in (2, 3) and len(floor) == 2:
            limits.check_size(shape[0] if len(shape) == 3 else 1, shape[-2], floor[0])
        flow, distance = as_flow(given["flow"]), as_numbers("distance", given["distance"])
        if distance.ndim != 2 or distance.shape[0] != distance.shape[1]:
            raise InputError(f"distance must be a square table, shape (L, L), not {distance.shape}")
        arrays = {"flow": flow, "distance": distance}
        t, n, locations = *flow.shape[:2], len(distance)
    if locations < n:
        raise InputError(f"there are {n} departments but only {locations} locations")
    return arrays, (t, n, locations)


def moving_arrays(
    given: dict[str, Any], distance: Numbers | None, period: Axis, department: Axis, location: Axis
) -> dict[str, Numbers]:
    key = "rearrangement" if "rearrangement" in given else "shift_cost"
    axes, moving = [period, department], given.get(key, 0)
    if depth_of(key, moving) > 2:
        axes += [location, location]
    moving = as_numbers(key, by_label(key, moving, *axes))
    if moving.ndim <= 2:
        arrays = {"shift": spread(key, moving, [period, department])}
    else:
        moving = spread(key, moving, axes)
        stays = (moving != 0) & np.eye(len(location[1]), dtype=bool)
        refuse_where(stays, key, moving, axes, "staying in place must cost 0")
        arrays = {"rearrangement": moving}

    key = "shift_cost_per_distance"
    rate = as_amounts(key, given[key], period, department)
    if rate.any():
        if distance is None or "rearrangement" in arrays:
            raise InputError(f"{key} cannot be combined with general costs; add it to them")
        why = f"{key} would make that move's cost negative"
        refuse_where(distance < 0, "distance", distance, [location, location], why)
        arrays["rate"] = rate
    return arrays


def as_allowed(given: object, department: Axis, location: Axis) -> NDArray[np.bool_] | None:
    if given is None:
        return None
    array = as_numbers("allowed", by_label("allowed", given, department, location))
    shape = (len(department[1]), len(location[1]))
    if array.shape != shape:
        raise InputError(
            f"allowed must have the shape {shape}, departments by locations, not {array.shape}"
        )
    bad = (array != 0) & (array != 1)
    refuse_where(bad, "allowed", array, [department, location], "it must be true or false")
    return None if array.all() else array.astype(bool)


def as_coordinates(given: object, location: Axis) -> Reals | None:
    if given is None:
        return None
    array = as_numbers("coordinates", points_by_label(given, location)).astype(np.float64)
    shape = (len(location[1]), 2)
    if array.shape != shape:
        raise InputError(f"coordinates must have the shape {shape}, not {array.shape}")
    check_values("coordinates", array, [location, ("axis", ("x", "y"))], negative=True)
    return array
