"""Hands one plan or a batch to native code where it lies, and explains what that code refuses."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dflpb._base.errors import InputError
from dflpb._base.types import Numbers, Plan
from dflpb._core import Model, blocks, instruction_set
from dflpb._model.kinds import model_of
from dflpb._model.locations.model import LocationModel
from dflpb._model.problem import Problem


def for_plans(problem: Problem, plans: Plan, native: Callable[[Model, Plan], Numbers]) -> Any:
    """What `native` gives for a (B, T, N) batch; for one plan, the only entry of that."""
    model = model_of(problem)
    array = _as_array(model, plans)
    single = array.ndim == 2
    try:
        result = native(model.native, array[None] if single else array)
    except IndexError as fault:
        index = int(fault.args[0])
    else:
        return result if not single else result.item() if result.ndim == 1 else result[0]
    name = "plan" if single else f"plan {index}"
    model.as_plan(array if single else array[index], name)
    raise InputError(f"{name} changed while it was being read")


def costs(problem: Problem, plans: Plan, threads: int) -> Any:
    return for_plans(problem, plans, lambda _, batch: evaluator(problem).costs(batch, threads))


def evaluator(problem: Problem) -> blocks.Evaluator:
    """Kept with the problem, so that a call for one plan does not pay for the tables."""
    model, key = model_of(problem), instruction_set()
    return model.evaluators.get(key) or model.evaluators.setdefault(
        key, blocks.Evaluator(model.native)
    )


def one_plan(problem: Problem, plan: Plan) -> Plan:
    """A checked int32 copy."""

    def checked(native: Model, batch: Plan) -> Plan:
        blocks.feasible(native, batch)  # for its checks
        return batch.astype(np.int32, order="C")

    copy: Plan = for_plans(problem, plan, checked)
    if copy.ndim != 2:
        raise InputError(f"one plan is needed here, not a batch of {len(copy)}")
    return copy


def _as_array(model: LocationModel, array: Plan) -> NDArray[Any]:
    """(T, N) or (B, T, N), of a type that native code reads. The entries are not checked."""
    shape = model.plan_shape
    dtype = array.dtype
    if array.shape[-2:] != shape or array.ndim > 3:
        raise InputError(
            f"a plan must have the shape {shape}, periods by departments, and a batch of B plans "
            f"(B, {shape[0]}, {shape[1]}), not {array.shape}"
        )
    if dtype.kind == "b":
        raise InputError("a plan holds the numbers of locations, not true or false")
    if dtype.kind == "f":
        return array.astype(np.float64, copy=False)
    return array if dtype.isnative else array.astype(dtype.newbyteorder("="))
