"""dflpb's own search, on one period: one matrix is the flow, the other the distance."""

from __future__ import annotations

import time
from typing import Any

import numpy as np

from dflpb._base.validation import as_real
from dflpb._model.arithmetic import INTEGER_RANGE, worst_total
from dflpb._model.problem import Problem
from dflpb._qap.instance import Answer, Instance, Matrix
from dflpb._solve.entry import solve


def search(
    instance: Instance, rng: Any, *, time_limit: float | None = None, threads: int | None = None
) -> Answer:
    started = time.perf_counter()
    if time_limit is not None:
        time_limit = as_real("time_limit", time_limit, least=0)
    if len(instance.free_a) < 2:
        return instance.completed(instance.free_b), 0
    # Exchanging the matrices inverts the answer. The search does best with the flow as its flow.
    exchanged = _flow_likeness(instance.b) > _flow_likeness(instance.a)
    problem = _as_problem(instance, exchanged)
    seed = int.from_bytes(rng.bytes(8), "little")
    if time_limit is not None:
        time_limit = max(0.0, time_limit - (time.perf_counter() - started))
    result = solve(problem, "search", time_limit=time_limit, seed=seed, threads=threads)
    layout = result.plan[0]
    return np.argsort(layout) if exchanged else layout.astype(np.intp), result.iterations


def _flow_likeness(matrix: Matrix) -> tuple[int, float]:
    """Flows have more zeros than distances, or else are more uneven."""
    sizes = np.abs(matrix[~np.eye(len(matrix), dtype=bool)], dtype=np.float64)
    zeros = int((sizes == 0).sum())
    return zeros, 0.0 if zeros == sizes.size else float(np.std(sizes / sizes.mean()))


def _as_problem(instance: Instance, exchanged: bool) -> Problem:
    flow, distance = (instance.b, instance.a) if exchanged else (instance.a, instance.b)
    costs = {"flow": flow, "distance": distance, "shift": np.zeros(1)}
    if not instance.integer or worst_total(costs) >= INTEGER_RANGE:
        flow, distance = flow.astype(np.float64), distance.astype(np.float64)
    allowed = None
    if len(instance.matches):
        allowed = np.zeros(flow.shape, dtype=bool)
        allowed[np.ix_(instance.free_a, instance.free_b)] = True
        allowed[instance.matches[:, 0], instance.matches[:, 1]] = True
        allowed = allowed.T if exchanged else allowed
    return Problem(-flow if instance.maximize else flow, distance, allowed=allowed)
