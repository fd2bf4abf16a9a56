"""Costs one plan of rectangles or a batch."""

from __future__ import annotations

from typing import Any

import numpy as np

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.types import Plan
from dflpb._model.area_problem import AreaProblem
from dflpb._model.areas.model import AreaModel
from dflpb._model.kinds import model_of


def costs(problem: AreaProblem, plans: Plan, threads: int) -> Any:
    model = model_of(problem)
    shape = model.plan_shape
    if plans.shape[-3:] != shape or plans.ndim > 4 or plans.dtype.kind == "b":
        raise InputError(
            f"a plan must hold numbers in the shape {shape}, periods by departments by x, y, "
            f"width and height, and a batch one axis more, not {plans.dtype} in {plans.shape}"
        )
    batch = np.ascontiguousarray(plans, np.float64).reshape(-1, *shape)
    if not _is_sound(model, batch):
        for k, plan in enumerate(batch):
            model.as_plan(plan, f"plan {k}" if plans.ndim == 4 else "plan")
    found = model.native.costs(batch, threads)
    return found if plans.ndim == 4 else found.item()


def _is_sound(model: AreaModel, array: Plan) -> bool:
    """True only of what `as_plan` takes, which is slower and names the fault."""
    if not -limits.MAX_LENGTH <= array.min(initial=0) <= array.max(initial=0) <= limits.MAX_LENGTH:
        return False
    placed = (array[..., 2] > 0) & (array[..., 3] > 0)
    return bool((placed | ~model.present).all() and not array[~placed].any())
