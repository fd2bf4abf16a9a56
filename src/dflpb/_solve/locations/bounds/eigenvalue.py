"""Hadley, Rendl and Wolkowicz's projected eigenvalue bound, as a cost for each placement."""

from __future__ import annotations

import numpy as np

from dflpb._base.types import Reals
from dflpb._core import bounds
from dflpb._model.problem import Problem
from dflpb._solve.locations.bounds.stages import Stages
from dflpb._solve.locations.relaxation.program import first_moves
from dflpb._solve.locations.run import LocationRun

ROUNDING = 2.0**-46  # for each location, relative to the product of the two matrices' norms


def eigenvalue_seconds(problem: Problem) -> float:
    size = problem.n_locations
    return (problem.n_periods + 1) * (2e-4 + 1e-7 * size**2 + 5e-10 * size**3)


class _Spectra:
    """A square table, padded with zeros to `size`, split into the parts that are bounded apart."""

    def __init__(self, table: Reals, size: int) -> None:
        self.own = table.diagonal()
        rest = np.pad(table - np.diag(self.own), (0, size - len(table)))
        self.rows, self.columns, self.sum = rest.sum(axis=1), rest.sum(axis=0), float(rest.sum())
        # This reflection takes the vector of ones to the first axis, which is then dropped.
        normal = np.ones(size)
        normal[0] += np.sqrt(size)
        normal *= np.sqrt(2) / np.linalg.norm(normal)
        rest -= np.outer(normal, normal @ rest)
        self._centred = (rest - np.outer(rest @ normal, normal))[1:, 1:]
        self.even = np.linalg.eigvalsh((self._centred + self._centred.T) / 2)
        self.symmetric = np.array_equal(table, table.T)

    def odd(self) -> Reals:
        skew = (self._centred - self._centred.T) / 2
        return np.asarray(np.linalg.svd(skew, compute_uv=False), dtype=np.float64)


def eigenvalue_costs(run: LocationRun, stages: Stages) -> Reals | None:
    """(S, N, L), like the Gilmore-Lawler costs. None for general costs, or if the run stops."""
    problem = run.problem
    n, size = problem.n_departments, problem.n_locations
    if problem.flow is None or problem.distance is None or size < 2:
        return None
    # Both are scaled to at most 1, so that no square overflows.
    flow_unit, length = (float(np.abs(a).max()) or 1.0 for a in (problem.flow, problem.distance))
    flows, distance = problem.flow / flow_unit, problem.distance / length
    floor, floor_odd, magnitudes = _Spectra(distance, size), None, np.abs(flows)
    tables = []
    for s in range(len(stages)):
        if run.monitor.stopped():
            return None
        flow = _Spectra(stages.total(s, flows), size)
        shared = flow.even @ floor.even[::-1] - flow.sum * floor.sum / size**2
        if not (flow.symmetric or floor.symmetric):
            floor_odd = floor.odd() if floor_odd is None else floor_odd
            shared -= flow.odd() @ floor_odd  # von Neumann's trace inequality
        norms = np.linalg.norm(stages.total(s, magnitudes)) * np.linalg.norm(distance)
        shared -= ROUNDING * (size + problem.n_periods) * norms
        linear = np.outer(flow.rows[:n], floor.rows) + np.outer(flow.columns[:n], floor.columns)
        tables.append(linear / size + np.outer(flow.own, floor.own) + shared / n)
    costs = np.array(tables) * (flow_unit * length)
    costs[0] += first_moves(problem) * (1 - ROUNDING * (size + problem.n_periods))
    return np.where(stages.open, costs, np.inf)


def assignment_bound(problem: Problem, costs: Reals) -> float:
    """The cheapest layout of each stage."""
    plain = [problem.initial_layout is None] + [True] * (len(costs) - 1)
    least = [bounds.least_assignment(*stage) for stage in zip(costs, plain, strict=True)]
    return sum(least) - ROUNDING * len(least) * sum(map(abs, least))
