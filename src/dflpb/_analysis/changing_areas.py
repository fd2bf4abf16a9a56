"""What keeping today's layout means where departments arrive, close, grow or shrink."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dflpb._base.types import Plan
from dflpb._model.area_problem import AreaProblem
from dflpb._model.areas.geometry import centres
from dflpb._model.kinds import AnyProblem, model_of

_SAME = 1e-6  # areas this close, relatively, differ by rounding alone


def areas_change(problem: AnyProblem) -> bool:
    """From period to period, so that no single layout serves throughout."""
    return isinstance(problem, AreaProblem) and bool(np.ptp(problem.areas, axis=0).any())


def resized(problem: AreaProblem) -> NDArray[np.bool_]:
    """(N,): whether a department's area is ever another than today's."""
    assert problem.initial_layout is not None
    today = problem.initial_layout[:, 2:].prod(axis=1)
    return np.asarray(~np.isclose(problem.areas, today, rtol=_SAME, atol=0).all(axis=0))


def in_place(problem: AreaProblem, plan: Plan) -> Plan:
    """Today's layout, each department resized about its centre, whatever it then overlaps.

    One that is yet to arrive takes the place that it first has in `plan`.
    """
    today, present = problem.initial_layout, model_of(problem).present
    assert today is not None
    first = plan[present.argmax(axis=0), np.arange(problem.n_departments)]
    layout = np.where(today[:, 2:3] > 0, today, first)
    area = layout[:, 2:].prod(axis=1)
    sides = layout[:, 2:] * np.sqrt(problem.areas / np.where(area, area, 1))[..., None]
    grown = np.concatenate([centres(layout) - sides / 2, sides], axis=2) * present[..., None]
    same = np.isclose(problem.areas, area, rtol=_SAME, atol=0)
    return np.asarray(np.where(same[..., None], layout, grown) + 0.0)


def held_in_place(problem: AreaProblem) -> dict[str, Any]:
    """The changes to the problem that keep each department where it is today.

    One whose area changes gets a zone around its rectangle, with room to grow in any direction.
    """
    model, today, changing = model_of(problem), problem.initial_layout, resized(problem)
    assert today is not None
    pins, zones = problem.pins, problem.zones
    for i in np.flatnonzero(today.any(axis=1) & ~model.pinned).tolist():
        name, corner, sides = problem.departments[i], today[i, :2], today[i, 2:]
        if not changing[i]:
            pins[name] = tuple(today[i].tolist())
            continue
        room = sides * max(0, problem.areas[:, i].max() / sides.prod() - 1)
        outer = model.zones[i] if model.zoned[i] else model.outline
        low = np.maximum(corner - room, outer[:2])
        high = np.minimum(corner + sides + room, outer[:2] + outer[2:])
        zones[name] = tuple(np.concatenate([low, high - low]).tolist())
    return {"pins": pins, "zones": zones, "budget": None}
