"""Runs a semidefinite relaxation in ever longer rounds, each of which ends with a bound.

Through a round the penalty falls. A high one moves the multipliers far, and a low one makes them
fit the costs, which is what the bound needs.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import wait
from functools import partial
from typing import Any

from dflpb._base.blas import one_blas_thread
from dflpb._base.threads import HelperThreads
from dflpb._solve.locations.bounds.lifted_costs import LiftedCosts
from dflpb._solve.locations.bounds.lifting import Lifting
from dflpb._solve.locations.bounds.schemes import Scheme
from dflpb._solve.locations.bounds.splitting import Splitting, StagesApart, StagesCoupled
from dflpb._solve.locations.bounds.stages import Stages
from dflpb._solve.locations.run import LocationRun

FIRST_ROUND, GROWTH = 30, 3  # steps
PENALTY_FALL = 35.0  # through a round
PENALTY_RISE = 2.0  # at most, in a step; a jump would magnify the products' errors as much
AMPLE_STEPS = 110  # wider bands pay only where the time left holds this many of their steps
STEPS_BETWEEN_BOUNDS = 40
FIRST_EXACT, EXACT_EVERY = 5, 4  # steps of a round
SETTLED = 2e-4  # a round's gain, relative to the spread of the costs, that is not worth another


class _StoppedError(Exception):
    pass


def _poll(run: LocationRun) -> None:
    if run.is_over():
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
    seconds: float,
    record: Callable[[float], None],
) -> None:
    """Gives `record` ever better bounds, until the seconds are over or the bounds settle.

    In a run without a deadline, the seconds are the scheme's estimates and not the clock's.
    """
    import scipy.linalg  # noqa: F401  (its BLAS must be loaded before it can be limited)

    pace = _Pace(run, scheme, seconds)
    pool = HelperThreads(scheme.workers, "dflpb-bound") if scheme.workers else None
    each = partial(_each, run, pool)
    try:
        # Many matrices of middling size are shared among threads far better than each one is.
        with one_blas_thread():
            lifting = Lifting(scheme.group, scheme.departments)
            costs = LiftedCosts(stages, lifting, scheme.coupled, each)
            kind = StagesCoupled if scheme.coupled else StagesApart
            spread = costs.unit * lifting.n * len(stages)
            _in_rounds(kind(costs, each, scheme.penalty), scheme, pace, spread, record)
    except _StoppedError:
        pass
    finally:
        if pool is not None:
            pool.shutdown(wait=False, cancel_futures=True)


class _Pace:
    """Knows how many more steps fit. Against a deadline, it corrects the estimates by the clock."""

    def __init__(self, run: LocationRun, scheme: Scheme, seconds: float) -> None:
        self._clock = run.monitor.elapsed if math.isfinite(run.remaining()) else None
        self._spent = scheme.setup_seconds()
        self._end = self._clock() + min(seconds, run.remaining()) if self._clock else seconds
        self._bound_seconds = scheme.bound_seconds()
        self._estimated = self._taken = 0.0  # by the latest steps

    def steps_left(self, estimate: float) -> float:
        """Of that estimated length, with time kept for a bound after them."""
        slowness = self._taken / self._estimated if self._estimated else 1.0
        kept = 1.5 * slowness * (self._bound_seconds + estimate)
        return (self._end - self._now() - kept) / (slowness * estimate)

    def step(self, call: Callable[[], None], estimate: float) -> None:
        began = self._now()
        call()
        self._spent += estimate
        self._estimated = 0.85 * self._estimated + estimate
        self._taken = 0.85 * self._taken + self._now() - began

    def _now(self) -> float:
        return self._clock() if self._clock else self._spent


def _in_rounds(
    splitting: Splitting,
    scheme: Scheme,
    pace: _Pace,
    spread: float,
    record: Callable[[float], None],
) -> None:
    ladder, best, steps = scheme.ladder(), -math.inf, FIRST_ROUND
    while True:
        if ladder[1:] and pace.steps_left(scheme.step_seconds(ladder[1])) >= AMPLE_STEPS:
            del ladder[0]
        splitting.use_bands(*ladder[0])
        estimate, before = scheme.step_seconds(ladder[0]), best
        for bound in _round(splitting, scheme.penalty, pace, estimate, steps):
            record(best := max(best, bound))
        steps *= GROWTH
        settled = not ladder[1:] and not best - before >= SETTLED * spread
        if settled or pace.steps_left(estimate) < FIRST_ROUND:
            return


def _round(
    splitting: Splitting, highest: float, pace: _Pace, estimate: float, steps: float
) -> Iterator[float]:
    penalty, planned, lowest = splitting.penalty, highest, highest / PENALTY_FALL
    for done in itertools.count(1):
        left = pace.steps_left(estimate)  # this one included
        # A round that would leave too little for a longer one takes all that is left.
        if done == FIRST_EXACT + 1 and left < (1 + GROWTH / 1.5) * steps:
            steps = math.inf
        left = min(left, steps - done + 1)
        planned *= (lowest / planned) ** (1 / max(left, 1))
        penalty = min(planned, PENALTY_RISE * penalty)
        bounds = left < 2 or (done % STEPS_BETWEEN_BOUNDS == 0 and left > STEPS_BETWEEN_BOUNDS / 2)
        exactly = bounds or done <= FIRST_EXACT or done % EXACT_EVERY == 0
        pace.step(partial(splitting.step, penalty, exactly=exactly), estimate)
        if bounds:
            yield splitting.bound()
        if left < 2:
            return
