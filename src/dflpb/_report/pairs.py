"""What each pair of departments costs in one period."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dflpb._base.text import amount
from dflpb._base.types import Names, Numbers, Plan
from dflpb._model.kinds import AnyProblem, model_of


@dataclass(frozen=True, eq=False)
class Pairs:
    """One entry a pair. Where distance is the same both ways, both directions are added up,
    and `first` is the department that sends more.

    General costs have no flow or distance; their `flow` is the cost, for ranking.
    """

    first: NDArray[np.intp]
    second: NDArray[np.intp]
    flow: Numbers
    distance: Numbers | None
    cost: Numbers
    forward: NDArray[np.bool_]  # whether something goes from first to second
    backward: NDArray[np.bool_]

    def in_words(self, k: int, departments: Names) -> str:
        ends = f"{departments[self.first[k]]} – {departments[self.second[k]]}"
        return f"{ends}: {amount(self.flow[k].item())}"


def pairs_in(problem: AnyProblem, t: int, layout: Plan) -> Pairs:
    model = model_of(problem)
    cost, distance = model.handling_table(t, layout), model.distances(layout)
    one_way = cost if problem.flow is None else problem.flow[t]
    both_ways = distance is None or np.array_equal(distance, distance.T)
    if both_ways:
        flow, cost = one_way + one_way.T, cost + cost.T
        low, high = np.nonzero(np.triu((flow != 0) | (cost != 0), 1))
        first, second = np.where(one_way[low, high] >= one_way[high, low], [low, high], [high, low])
    else:
        flow = one_way
        first, second = np.nonzero(flow * ~np.eye(len(flow), dtype=bool))
    return Pairs(
        first,
        second,
        flow[first, second],
        None if distance is None else distance[first, second],
        cost[first, second],
        one_way[first, second] > 0,
        (one_way[second, first] > 0) & both_ways,
    )


def largest(values: Numbers, count: int) -> list[int]:
    """Where the largest positive values are, largest first."""
    return [int(k) for k in np.argsort(-values, kind="stable")[:count] if values[k] > 0]
