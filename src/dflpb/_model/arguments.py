"""Validates the arguments that every kind of problem takes."""

from __future__ import annotations

import numpy as np

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.frames import by_label
from dflpb._base.types import Numbers
from dflpb._base.validation import Axis, as_numbers, check_values
from dflpb._model.arithmetic import is_whole


def as_flow(given: object) -> Numbers:
    """(T, N, N), also from one period's table."""
    flow = as_numbers("flow", given)
    if flow.ndim not in (2, 3) or flow.shape[-1] != flow.shape[-2] or not flow.size:
        raise InputError(
            f"flow must hold a square table for each period, shape (T, N, N), not {flow.shape}"
        )
    return flow.reshape(-1, *flow.shape[-2:])


def broadcast(key: str, array: Numbers, axes: list[Axis]) -> Numbers:
    """Values at their full shape, from one for all, or from one period's."""
    shape = tuple(len(names) for _, names in axes)
    if array.shape not in ((), shape, shape[1:]):
        raise InputError(
            f"{key} has the shape {array.shape}, where {shape[1:]} or {shape} is needed: "
            "a value for each department, or for each period and department"
        )
    limits.check_shape(key, shape)
    return np.broadcast_to(array, shape).copy()


def spread(key: str, array: Numbers, axes: list[Axis]) -> Numbers:
    """The same for amounts, which are finite and not negative."""
    full = broadcast(key, array, axes)
    check_values(key, array, axes, negative=False)
    return full


def as_amounts(key: str, given: object, period: Axis, department: Axis) -> Numbers:
    """(T, N)."""
    array = as_numbers(key, by_label(key, given, period, department))
    return spread(key, array, [period, department])


def as_budget(given: object, period: Axis) -> Numbers | None:
    if given is None:
        return None
    budget = np.atleast_1d(as_numbers("budget", by_label("budget", given, period)))
    if budget.shape != (len(period[1]),):
        found = len(budget) if budget.ndim == 1 else f"the shape {budget.shape}"
        raise InputError(f"budget needs {len(period[1])} allocations, one a period, not {found}")
    check_values("budget", budget, [period], negative=False)
    return whole(budget)


def steady(values: Numbers) -> Numbers:
    """One period's, if all have the same."""
    return values[0] if (values == values[0]).all() else values


def briefest(values: Numbers) -> Numbers:
    """The least that `broadcast` makes them from."""
    return np.asarray(values.flat[0]) if (values == values.flat[0]).all() else steady(values)


def whole(values: Numbers) -> Numbers:
    """As integers, if that loses nothing."""
    return values.astype(np.int64) if is_whole(values) else values
