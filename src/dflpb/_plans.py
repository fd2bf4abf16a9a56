"""What is taken as a plan: all that `check` reads. Arrays of numbers go the short way."""

from __future__ import annotations

import os
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dflpb._base.arrays import is_array, is_narrow, plain_array, widened
from dflpb._base.errors import InputError
from dflpb._base.foreign_frames import as_pandas
from dflpb._base.frames import is_frame, is_mapping, is_series
from dflpb._base.types import Plan
from dflpb._base.validation import shape_of
from dflpb._model.breakdown import Breakdown, breakdown_of
from dflpb._model.kinds import AnyProblem, model_of, require_problem
from dflpb._model.model import Model
from dflpb._model.result import Result


def breakdown(problem: AnyProblem, plan: Any) -> Breakdown:
    """Costs a plan, in any form that `check` takes, period by period. It may break the rules."""
    require_problem(problem, "breakdown")
    return breakdown_of(problem, as_plan(problem, plan))


def as_plan(problem: AnyProblem, given: Any, name: str = "plan") -> Plan:
    """A plan that can be costed, though it may break rules. An InputError begins with `name`."""
    model = model_of(problem)
    if isinstance(given, Result) and model_of(given.problem).axes == model.axes:
        return model.as_plan(given.plan, name)
    array = _numbers(given, name)
    if array is not None and array.shape == model.plan_shape and array.dtype.kind != "b":
        model.warn_if_names(name, array)
        return model.as_plan(array, name)
    from dflpb._check.entry import examine

    try:
        violations, _, plan = examine(problem, given)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if plan is None:
        first, *others = (one for one in violations if one.rule == "assignment")
        raise InputError(f"{name}, {first}" + ("; dflpb.check names every fault" * bool(others)))
    return plan


def as_plans(problem: AnyProblem, given: Any) -> NDArray[Any]:
    """One plan or a batch. An array of numbers is not copied, and is for the caller to check."""
    model = model_of(problem)
    is_plain = type(given) is np.ndarray and given.dtype.kind in "iu"
    array = given if is_plain else _numbers(given, "plans")
    if array is not None:
        model.warn_if_names("plan", array)
        is_layout = array.ndim < len(model.plan_shape) and (1, *array.shape) == model.plan_shape
        return np.asarray(array[None] if is_layout else array)
    if not _is_batch(model, given):
        return as_plan(problem, given)
    return np.array([as_plan(problem, plan, f"plan {k}") for k, plan in enumerate(given)])


def _numbers(given: Any, name: str) -> NDArray[Any] | None:
    """None unless it is a regular table of numbers without labels."""
    if is_array(given := as_pandas(name, given)):
        if is_frame(given) or is_series(given):
            return None
        array = plain_array(name, given)
    elif _is_bare(given, len(shape_of(name, given)) - 1):
        try:
            array = np.asarray(given)
        except (ValueError, TypeError, RuntimeError):  # ragged, or single tensors
            return None
    else:
        return None
    if array.dtype.kind not in "biuf" or not array.ndim:
        return None
    return widened(array) if is_narrow(array.dtype) else array


def _is_bare(value: Any, depth: int) -> bool:
    """Whether NumPy can join these rows without dropping a label, a mask or a type."""
    if type(value) is np.ndarray:
        return not is_narrow(value.dtype)
    if not isinstance(value, list | tuple | range):
        return False
    return depth <= 0 or all(_is_bare(row, depth - 1) for row in value)


def _is_batch(model: Model, given: Any) -> bool:
    """Whether the first entry is a whole plan."""
    if not isinstance(given, list | tuple | np.ndarray) or not any(shape_of("plans", given)[:1]):
        return False
    first = given[0]
    if isinstance(first, str):
        return not any(first in names for names in model.axes.values()) and os.path.isfile(first)
    needed = len(model.plan_shape)
    return isinstance(first, os.PathLike) or hasattr(first, "plan") or _is_deep(first, needed)


def _is_deep(value: Any, depth: int) -> bool:
    value = as_pandas("plan", value)
    if is_frame(value):
        return bool(depth <= value.index.nlevels + (value.shape[1] > 1))
    if is_mapping(value) or is_series(value):
        value = [entry for _, entry in value.items()]
    elif is_array(value):
        return len(shape_of("plan", value)) >= depth or _is_deep(_listed(value), depth)
    if not isinstance(value, list | tuple | range):
        return False
    return depth <= 1 or any(_is_deep(entry, depth - 1) for entry in value)


def _listed(value: Any) -> Any:
    return value.tolist() if getattr(value, "dtype", None) == np.dtype(object) else None
