"""Invented plants that look like real ones: sparse flows from products that come and go."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from dflpb._base.types import Numbers
from dflpb._base.validation import as_count, as_real
from dflpb._model.generated_floors import CELL_METRES, make_floor
from dflpb._model.problem import Problem

USUAL_MOVE_METRES = 50


def generate_plant(
    departments: int,
    periods: int,
    *,
    seed: int = 0,
    floor: str = "square",
    spare_locations: int = 0,
    budget_share: float | None = None,
    today: bool = False,
    cost_per_metre: bool = False,
) -> Problem:
    """An invented plant with integer data.

    Products in families follow routings through a few departments each, and their demand rises
    and falls over a life cycle. Moving costs are log-normal, with a few heavy machines.

    Args:
        departments: How many departments.
        periods: How many periods.
        seed: Chooses the plant.
        floor: "square", or "hall" for a long, narrow one; both have rectilinear distances, in
            metres. The others are square too: "open" has straight-line distances, "aisles" one-way
            aisles, "storeys" two storeys and a lift, and "closed" no route between 1% of the pairs.
        spare_locations: How many locations stay empty.
        budget_share: Each period in which departments can move is allocated this share of what
            moving all of them once would cost; 0.02 is tight. None for no budget.
        today: Whether there is an initial layout. It pays no heed to the flows.
        cost_per_metre: Whether about half of a move's cost depends on how far it goes.
    """
    n = as_count("departments", departments, 2, 2000)
    periods = as_count("periods", periods, 1, 1000)
    locations = n + as_count("spare_locations", spare_locations, 0, 2000)
    # The legacy generator's stream is frozen, so a seed gives one plant on every NumPy.
    rng = np.random.RandomState(as_count("seed", seed, 0, 2**32 - 1))

    flow = product_flows(rng, n, periods)
    shift_cost = moving_costs(rng, flow)
    coordinates, distance = make_floor(floor, locations, rng)
    budget = None
    if budget_share is not None:
        allocation = int(as_real("budget_share", budget_share, least=0) * shift_cost.sum())
        budget = [allocation if today else 0] + [allocation] * (periods - 1)
    per_metre = shift_cost // (2 * USUAL_MOVE_METRES) if cost_per_metre else 0
    return Problem(
        flow,
        distance,
        shift_cost - per_metre * USUAL_MOVE_METRES,
        budget=budget,
        initial_layout=rng.permutation(locations)[:n] if today else None,
        shift_cost_per_distance=per_metre,
        coordinates=coordinates,
        name=f"Generated {floor} plant {seed}",
    )


def moving_costs(rng: np.random.RandomState, flow: Numbers) -> Numbers:
    """A typical move is repaid by bringing its traffic a cell closer for a third of a period."""
    periods, n, _ = flow.shape
    typical = 2 * flow.sum() / (n * periods) * CELL_METRES / 3
    heavy = np.where(rng.random_sample(n) < 0.1, 8, 1)
    return np.asarray(np.ceil(typical * rng.lognormal(0, 0.6, n) * heavy), np.int64)


def product_flows(rng: np.random.RandomState, n: int, periods: int) -> Numbers:
    flow = np.zeros((periods, n, n), dtype=np.int64)
    stage = rng.permutation(n)  # routings mostly run from early stages to late ones
    families = np.array_split(rng.permutation(n), max(1, n // 8))
    for product in range(max(3, n)):
        family = families[product % len(families)]
        steps = rng.permutation(family)[: rng.randint(3, 8)]
        steps = np.where(rng.random_sample(len(steps)) < 0.2, rng.randint(0, n, len(steps)), steps)
        routing = steps[np.argsort(stage[steps] + rng.normal(0, n / 8, len(steps)))]

        peak, life = rng.uniform(-0.2, 1.2), rng.uniform(0.1, 0.5)
        cycle = np.exp(-0.5 * ((np.linspace(0, 1, periods) - peak) / life) ** 2)
        demand = rng.lognormal(5, 0.9) * cycle * rng.uniform(0.85, 1.15, periods)
        loads = np.rint(demand * (cycle > 0.05)).astype(np.int64)
        for origin, destination in pairwise(routing):
            if origin != destination:
                flow[:, origin, destination] += loads
    return flow
