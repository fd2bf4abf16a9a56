"""Invented plants with departments of unequal area, each built around a layout that is feasible."""

from __future__ import annotations

import math

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.types import Reals
from dflpb._base.validation import as_count, as_real
from dflpb._model.area_problem import AreaProblem
from dflpb._model.areas.geometry import ends
from dflpb._model.generator import moving_costs, product_flows

TYPICAL_AREA = 150  # square metres
MAX_ASPECT = 4
PILLAR_METRES = 0.6


def generate_area_plant(
    departments: int,
    periods: int = 1,
    *,
    seed: int = 0,
    fill: float = 0.85,
    today: bool = False,
    budget_share: float | None = None,
    machines: int = 0,
    pins: int = 0,
    arrivals: int = 0,
    pillars: int = 0,
    clearance: float = 0,
) -> AreaProblem:
    """An invented plant in metres, which always has a feasible plan.

    Flows and moving costs are drawn as by `generate_plant`, and areas are log-normal.

    Args:
        departments: How many departments.
        periods: How many periods.
        seed: Chooses the plant.
        fill: About the share of the floor that the departments and their clearance cover.
        today: Whether there is an initial layout. It pays no heed to the flows.
        budget_share: Each period in which departments can move is allocated this share of what
            moving all of them once would cost, and what arrivals cost. None for no budget.
        machines: How many departments have a rigid size.
        pins: How many others are pinned, near the walls.
        arrivals: How many others arrive after the first period.
        pillars: How many small obstacles there are. They need a fill below 1.
        clearance: Between any two departments, up to 3 metres.
    """
    n = as_count("departments", departments, 2, 2000)
    periods = as_count("periods", periods, 1, 1000)
    machines = as_count("machines", machines, 0, n)
    pins = as_count("pins", pins, 0, n - machines)
    arrivals = as_count("arrivals", arrivals, 0, n - machines - pins if periods > 1 else 0)
    if not 0.05 <= as_real("fill", fill) <= 1:
        raise InputError(f"fill must be from 0.05 to 1, not {fill}")
    if as_count("pillars", pillars, 0, n) and fill > 0.99:
        raise InputError("pillars need room: give a fill of at most 0.99")
    if as_real("clearance", clearance, least=0) > 3:
        raise InputError(f"clearance must be at most 3 metres, not {clearance}")
    rng = np.random.RandomState(as_count("seed", seed, 0, 2**32 - 1))

    wanted = np.rint(TYPICAL_AREA * rng.lognormal(0, 0.6, n).clip(0.25, 6))
    cells = _cells(rng, (np.sqrt(wanted) + clearance) ** 2 / fill)
    floor = ends(cells).max(axis=0) - clearance
    cells[:, 2:] -= clearance
    layout = cells * [1, 1, math.sqrt(fill), math.sqrt(fill)]
    from_wall = np.minimum(layout[:, :2], floor - ends(layout)).min(axis=1)
    order = np.argsort(from_wall, kind="stable")
    pinned, others = order[:pins], rng.permutation(order[pins:])
    rigid, arriving = others[:machines], others[machines : machines + arrivals]
    if fill < 1:
        layout[rigid, 2:] = np.floor(10 * layout[rigid, 2:]) / 10
    present = np.ones((periods, n), bool)
    for i in arriving:
        present[: rng.randint(1, periods), i] = False

    # A single period has all products, not only those at the start of their lives.
    flow = product_flows(rng, n, periods) if periods > 1 else product_flows(rng, n, 4).sum(axis=0)
    flow = flow * present[:, None] * present[:, :, None]
    shift_cost = moving_costs(rng, flow)
    budget = None
    if budget_share is not None:
        allocation = int(as_real("budget_share", budget_share, least=0) * shift_cost.sum())
        later = allocation + np.diff(present, axis=0) @ shift_cost
        budget = [allocation if today else 0, *later.tolist()]
    sides = layout[:, 2:]
    return AreaProblem(
        flow,
        sides.prod(axis=1).round(9) * present,
        floor,
        shift_cost,
        sizes={int(i): sides[i] for i in rigid},
        max_aspect=np.maximum(MAX_ASPECT, np.ceil(sides.max(axis=1) / sides.min(axis=1))),
        clearance=clearance,
        obstacles=[_pillar(cells[i], layout[i]) for i in rng.permutation(n)[:pillars]],
        pins={int(i): layout[i] for i in pinned},
        budget=budget,
        initial_layout=layout * present[0, :, None] if today else None,
        name=f"Generated plant of areas {seed}",
        unit="m",
    )


def _cells(rng: np.random.RandomState, areas: Reals) -> Reals:
    """Tiles a floor, by cutting each part across its longer side into two of similar area."""
    height = round(math.sqrt(areas.sum() / rng.uniform(1.2, 2)))
    cells = np.empty((len(areas), 4))
    # Among departments of like size, no cell is a sliver.
    order = np.argsort(areas * rng.uniform(0.5, 1.5, len(areas)), kind="stable")
    parts = [(order, np.array([0, 0, areas.sum() / height, height]))]
    while parts:
        group, part = parts.pop()
        if len(group) == 1:
            cells[group] = part
            continue
        group = group[:: rng.choice((1, -1))]
        shares = areas[group].cumsum()[:-1] / areas[group].sum()
        cut, axis = int(np.abs(shares - 0.5).argmin()), int(part[3] > part[2])
        low, high = part.copy(), part.copy()
        low[2 + axis] *= shares[cut]
        high[axis] += low[2 + axis]
        high[2 + axis] -= low[2 + axis]
        parts += [(group[: cut + 1], low), (group[cut + 1 :], high)]
    return cells


def _pillar(cell: Reals, rectangle: Reals) -> list[float]:
    """In the corner of the cell that its department leaves free."""
    side = min(PILLAR_METRES, float((cell - rectangle)[2:].max()), float(cell[2:].min()))
    return [*(ends(cell) - side).tolist(), side, side]
