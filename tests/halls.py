"""Plants whose departments work in cells, on floors whose locations stand in bays and halls."""

import numpy as np

import dflpb
from tests.native.work import with_rules

LONGEST = (40, 25, 10)  # between halls, between the bays of a hall, and within a bay
HEAVIEST = 30


def symmetric(table):
    return np.triu(table, 1) + np.triu(table, 1).T


def cells_in_halls(shape, seed, mixed=False):
    """A problem of one period, and a good plan that is planted in it.

    `shape` counts the halls, the bays in a hall and the locations in a bay. A cell fills a bay, and
    has light flows to a few others. With `mixed`, every other pair has its flow and distance
    exchanged, which hides the groups and leaves the planted plan's cost as it is.
    """
    rng, n = np.random.RandomState(seed), int(np.prod(shape))
    distance, flow = np.zeros((2, n, n), np.int64)
    size, shortest = n, (*LONGEST[1:], 1)
    for level, count in enumerate(shape):
        outer = np.arange(n) // size
        size //= count
        inner = np.arange(n) // size
        pairs = (outer[:, None] == outer) & (inner[:, None] != inner)
        ways = symmetric(rng.randint(shortest[level], LONGEST[level], (n // size, n // size)))
        distance[pairs] = ways[np.ix_(inner, inner)][pairs]
        # A department has about one flow beyond its cell, and half of those leave the hall.
        chance = 1 if size == 1 else 0.5 / (size * (count - 1))
        loads = rng.randint(1, HEAVIEST if size == 1 else 4, (n, n)) * (rng.rand(n, n) < chance)
        flow[pairs] = symmetric(loads)[pairs]
    if mixed:
        exchanged = np.add.outer(range(n), range(n)) % 2 == 1
        flow, distance = np.where(exchanged, [distance, flow], [flow, distance])
    planted = rng.permutation(n)
    order = rng.permutation(n)
    places = planted.argsort()
    problem = dflpb.Problem(flow[np.ix_(order, order)], distance[np.ix_(places, places)])
    return problem, planted[order][None]


def halls_with_rules(seed, periods=3):
    """Six cells of four, with one-way flows that vary. The seed chooses the rules."""
    static, _ = cells_in_halls((2, 3, 4), seed)
    flow = static.flow * np.random.RandomState(seed).randint(1, 4, (periods, 24, 24))
    return with_rules(dflpb.Problem(flow, static.distance, 120), 24 - 4 * (seed & 1), seed)
