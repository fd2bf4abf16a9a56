"""Chooses the strongest semidefinite relaxation that fits the time, and runs it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from concurrent.futures import wait
from dataclasses import dataclass
from functools import partial
from typing import Any

from dflpb._base.blas import one_blas_thread
from dflpb._base.cpus import usable_cpus
from dflpb._base.threads import HelperThreads
from dflpb._solve.locations.bounds.lifted_costs import LiftedCosts
from dflpb._solve.locations.bounds.lifting import Lifting
from dflpb._solve.locations.bounds.mirrors import mirror_group, orbits
from dflpb._solve.locations.bounds.splitting import Splitting
from dflpb._solve.locations.bounds.stages import Stages
from dflpb._solve.locations.relaxation.program import Indices
from dflpb._solve.locations.run import LocationRun

LARGEST_SIDE = 1400  # one decomposition, which cannot be interrupted, stays under a second
MOST_ENTRIES = 16_000_000  # at some 60 bytes each
LARGEST_FLOOR = 100
THREADS_FROM_SIDE = 80
SETTLED = 1e-5  # a gain, relative to the spread of the costs, that is not worth doubling the steps


@dataclass(frozen=True)
class Scheme:
    group: Indices
    coupled: bool
    departments: int  # more than the problem's where empty ones fill the spare locations
    side: int
    blocks: int

    def step_seconds(self, threads: int) -> float:
        """An estimate from the size alone."""
        block = 2e-4 + 0.042 * math.pow(self.side / 540, 2.3 if self.side < 540 else 2.8)
        workers = min(threads, self.blocks) if self.side >= THREADS_FROM_SIDE else 1
        return self.blocks * block * (0.25 + 0.75 / workers)


def choose(stages: Stages, seconds: float, threads: int) -> Scheme | None:
    """None if no scheme gets in the steps that it needs to beat the next weaker one."""
    problem = stages.problem
    if problem.n_departments < 2 or problem.n_locations > LARGEST_FLOOR:
        return None
    moving = (problem.shift_cost, problem.shift_cost_per_distance, problem.rearrangement)
    linked = len(stages) > 1 and any(cost is not None and cost[1:].any() for cost in moving)
    exact, floor = (mirror_group(problem, floor_only=only) for only in (False, True))
    n, filled = problem.n_departments, problem.n_locations
    for group, coupled, departments, steps in (
        (exact, linked, filled, 50),
        (floor, linked, filled, 18),
        (exact, False, filled, 30),
        (floor, False, filled, 10),
        (floor, False, n, 10),
    ):
        side = (1 + coupled) * departments * len(orbits(group))
        scheme = Scheme(group, coupled, departments, side, len(group) * (len(stages) - coupled))
        small = side <= LARGEST_SIDE and scheme.blocks * side**2 <= MOST_ENTRIES
        if small and steps * scheme.step_seconds(threads) <= seconds:
            return scheme
    return None


class _StoppedError(Exception):
    pass


def _poll(run: LocationRun) -> None:
    if run.monitor.stopped():
        raise _StoppedError


def _each(
    run: LocationRun,
    pool: HelperThreads | None,
    function: Callable[[Any], Any],
    items: Iterable[Any],
) -> list[Any]:
    _poll(run)
    if pool is None:
        return [function(item) for item in items]
    futures = [pool.submit(function, item) for item in items]
    while wait(futures, 0.02).not_done:
        _poll(run)
    return [future.result() for future in futures]


def prove_semidefinite(
    run: LocationRun,
    stages: Stages,
    scheme: Scheme,
    most_steps: int,
    record: Callable[[float], None],
) -> None:
    """Gives `record` ever better bounds, until the run stops or they settle."""
    import scipy.linalg  # noqa: F401  (its BLAS must be loaded before it can be limited)

    workers = min(run.threads, usable_cpus(), scheme.blocks)
    pool = HelperThreads(workers, "dflpb-bound") if scheme.side >= THREADS_FROM_SIDE else None
    try:
        # Many matrices of middling size are shared among threads far better than each one is.
        with one_blas_thread():
            lifting = Lifting(scheme.group, scheme.departments)
            costs = LiftedCosts(stages, lifting, scheme.coupled, partial(_poll, run))
            splitting = Splitting(costs, partial(_each, run, pool))
            _iterate(run, splitting, most_steps, costs.unit * lifting.n * len(stages), record)
    except _StoppedError:
        pass
    finally:
        if pool is not None:
            pool.shutdown(wait=False, cancel_futures=True)


def _iterate(
    run: LocationRun,
    splitting: Splitting,
    most_steps: int,
    spread: float,
    record: Callable[[float], None],
) -> None:
    found = [-math.inf]  # the best bound after each step
    clock, due, proof_seconds = run.monitor.elapsed, 3, 0.0
    while len(found) <= most_steps:
        began = clock()
        splitting.step()
        steps, step_seconds = len(found), clock() - began
        found.append(found[-1])
        ending = run.remaining() < 1.3 * (step_seconds + (proof_seconds or 2 * step_seconds))
        if steps < min(due, most_steps) and not ending:
            continue
        began = clock()
        found[-1] = max(found[-1], splitting.bound())
        proof_seconds, due = clock() - began, steps + min(max(4, steps // 5), 40)
        record(found[-1])
        if run.is_optimal() or (steps >= 100 and found[-1] - found[steps // 2] < SETTLED * spread):
            return
