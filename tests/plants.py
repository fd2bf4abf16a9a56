"""Variants of the generated plants."""

import numpy as np

import dflpb


def with_even_flows(plant):
    """Flows in proportion to their square roots, with about the same sum."""
    roots = np.sqrt(plant.flow)
    return plant.replace(flow=np.rint(roots * plant.flow.sum() / roots.sum()).astype(np.int64))


def cheap_to_move(plant):
    return plant.replace(shift_cost=plant.shift_cost // 4)


def with_closed_routes(plant, share):
    """No route either way between a random share of the pairs of locations."""
    closed = np.triu(np.random.RandomState(0).rand(*plant.distance.shape) < share, 1)
    return plant.replace(distance=np.where(closed | closed.T, 10**7, plant.distance))


def random_flows(n, periods, seed):
    """Flows between all pairs, drawn anew for each period, as in the published instances."""
    rng, plant = np.random.RandomState(seed), dflpb.generate_plant(n, periods)
    flow = rng.randint(0, 100, (periods, n, n)) * (1 - np.eye(n, dtype=int))
    return plant.replace(flow=flow, shift_cost=rng.randint(1000, 5000, n))
