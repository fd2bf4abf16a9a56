"""The moves that every plan must make, and the least that they spend."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dflpb._base.types import Plan, Reals
from dflpb._core.areas import TOLERANCE
from dflpb._model.areas.geometry import centres
from dflpb._model.areas.rules import Fault, Rules

# In slacks. A rule that is missed by less might be met by a change too small to count as a move.
DOUBT = 8


class Forced(NamedTuple):
    spend: Reals  # (T,)
    involved: NDArray[np.bool_]  # (T, N): it must move, or a department that it clashes with
    cause: Fault | None = None  # a rule that today's layout breaks beyond doubt


def forced_moves(
    rules: Rules,
    today: Plan | None,
    faults: list[Fault],
    shift: Reals,
    rate: Reals,
    norm: Callable[[Reals], Reals],
) -> Forced:
    """`faults` are those of today's layout in the first period."""
    areas = rules.areas
    must = np.zeros(areas.shape, bool)
    creep = TOLERANCE * (areas[1:] + areas[:-1]) + DOUBT * rules.slack * sum(rules.floor)
    must[1:] = (np.abs(np.diff(areas, axis=0)) > creep) | np.diff(rules.present, axis=0)
    if today is None:
        return Forced((must * shift).sum(axis=1), must)

    stands, clashes = today.any(axis=1), []
    must[0] = stands != rules.present[0]
    faults = [fault for fault in faults if fault.excess > DOUBT * rules.slack]
    for fault in faults:
        if fault.other >= 0:
            clashes.append([fault.department, fault.other])
        else:
            must[0, fault.department] = True
    cost = shift.copy()
    cost[0] += rate[0] * norm(_least_step(rules, today)) * (stands & rules.present[0] & must[0])
    spend = (must * cost).sum(axis=1)
    # One of each clashing pair moves. No department is charged more than its cost over its pairs.
    uncharged = np.where(must[0], 0, shift[0])
    for pair in clashes:
        charge = uncharged[pair].min()
        uncharged[pair] -= charge
        spend[0] += charge
        must[0, pair] |= charge > 0
    return Forced(spend, must, faults[0] if faults else None)


def _least_step(rules: Rules, today: Plan) -> Reals:
    """(N, 2): how far each centre must at least go, to reach its pin, its zone and the floor."""
    region = np.where(rules.zoned[:, None], rules.zones, rules.outline)
    target = np.where(rules.pinned[:, None], rules.pins, region)
    play = np.where(rules.pinned[:, None], 0, target[:, 2:] / 2) + 2 * rules.slack
    return np.maximum(np.abs(centres(today) - centres(target)) - play, 0)
