"""Costs one plan of rectangles or a batch."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from dflpb._base import limits
from dflpb._base.frames import is_frame
from dflpb._base.types import Plan
from dflpb._base.validation import shape_of
from dflpb._model.area_problem import AreaProblem
from dflpb._model.areas.model import AreaModel
from dflpb._model.kinds import model_of


def costs(problem: AreaProblem, plans: Any, threads: int) -> Any:
    model = model_of(problem)
    shape = (*model.areas.shape, 4)
    if type(plans) is np.ndarray and plans.dtype.kind in "iuf" and plans.shape[-3:] == shape:
        array = np.ascontiguousarray(plans, np.float64)
        if array.ndim <= 4 and _is_sound(model, array):
            found = model.native.costs(array.reshape(-1, *shape), threads)
            return found if array.ndim == 4 else found.item()
    if not _is_batch(plans):
        return model.cost(model.as_plan(plans))
    batch = [model.as_plan(plan, f"plan {k}") for k, plan in enumerate(plans)]
    return model.native.costs(np.array(batch).reshape(-1, *shape), threads)


def _is_sound(model: AreaModel, array: Plan) -> bool:
    """True only of what `as_plan` takes, which is slower and names the fault."""
    if not -limits.MAX_LENGTH <= array.min(initial=0) <= array.max(initial=0) <= limits.MAX_LENGTH:
        return False
    placed = (array[..., 2] > 0) & (array[..., 3] > 0)
    return bool((placed | ~model.present).all() and not array[~placed].any())


def _is_batch(plans: Any) -> bool:
    """Whether the first entry is a whole plan."""
    if not isinstance(plans, list | tuple | np.ndarray) or shape_of("plans", plans)[:1] in (
        (),
        (0,),
    ):
        return False
    first, depth = plans[0], len(shape_of("plans", plans))
    if isinstance(first, Mapping):  # by period, or else a layout by department
        return any(
            isinstance(one, Mapping) or len(shape_of("plans", one)) == 2 for one in first.values()
        )
    if depth == 2 and len(first):
        return isinstance(first[0], Mapping) or is_frame(first[0])
    return depth >= 4 or hasattr(first, "plan")
