"""What keeping today's layout means where departments arrive, close, grow or shrink."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dflpb._base.types import Plan
from dflpb._model.areas.geometry import centres
from dflpb._model.areas.rules import Rules

_SAME = 1e-6  # areas this close, relatively, differ by rounding alone


def resized(rules: Rules) -> NDArray[np.bool_]:
    """(N,): whether a department's area is ever another than today's."""
    assert rules.initial_layout is not None
    today = rules.initial_layout[:, 2:].prod(axis=1)
    return np.asarray(~np.isclose(rules.areas, today, rtol=_SAME, atol=0).all(axis=0))


def in_place(rules: Rules, plan: Plan) -> Plan:
    """Today's layout, each department resized about its centre, whatever it then overlaps.

    One that is yet to arrive takes the place that it first has in `plan`.
    """
    today, present = rules.initial_layout, rules.present
    assert today is not None
    first = plan[present.argmax(axis=0), np.arange(len(today))]
    layout = np.where(today[:, 2:3] > 0, today, first)
    area = layout[:, 2:].prod(axis=1)
    sides = layout[:, 2:] * np.sqrt(rules.areas / np.where(area, area, 1))[..., None]
    grown = np.concatenate([centres(layout) - sides / 2, sides], axis=2) * present[..., None]
    same = np.isclose(rules.areas, area, rtol=_SAME, atol=0)
    return np.asarray(np.where(same[..., None], layout, grown) + 0.0)


def held_in_place(rules: Rules) -> dict[str, Any]:
    """The changes to the problem that keep each department where it is today.

    One whose area changes gets a zone around its rectangle, with room to grow in any direction.
    """
    today, changing = rules.initial_layout, resized(rules)
    assert today is not None
    pins, zones = rules.by_name(rules.pins), rules.by_name(rules.zones)
    for i in np.flatnonzero(today.any(axis=1) & ~rules.pinned).tolist():
        name, corner, sides = rules.departments[i], today[i, :2], today[i, 2:]
        if not changing[i]:
            pins[name] = tuple(today[i].tolist())
            continue
        room = sides * max(0, rules.areas[:, i].max() / sides.prod() - 1)
        outer = rules.zones[i] if rules.zoned[i] else rules.outline
        low = np.maximum(corner - room, outer[:2])
        high = np.minimum(corner + sides + room, outer[:2] + outer[2:])
        zones[name] = tuple(np.concatenate([low, high - low]).tolist())
    return {"pins": pins, "zones": zones, "budget": None}
