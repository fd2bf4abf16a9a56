"""Stand-ins for a problem in which "no route" is written as a huge distance.

Such numbers drown the ordinary ones, in the search's temperatures and in the bounds' arithmetic. A
stand-in has modest distances in their place. So it costs a plan that avoids them as the problem
does, and no plan more: its bounds hold for the problem.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

import numpy as np

from dflpb._base.types import Numbers
from dflpb._model.arithmetic import worst_total
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem
from dflpb._solve.locations.run import LocationRun
from dflpb._solve.run import PROOF_TOLERANCE

# How many times the largest ordinary number the huge ones are, at least. Less will do if they are
# all the same, as a marker such as 9999 is.
HUGE, HUGE_IF_ALIKE = 1000, 50
# What each stand-in adds to the way round, in longest ordinary distances. See SearchRequest.
SURCHARGES = (0, 0.5, 4, 32, 1024)
SAMPLE = 4096
MOST_PATH_STEPS = 3e7
SECONDS_PER_ENTRY = 2e-7
SHARE_OF_TIME_LIMIT = 0.3
SECONDS_WITHOUT_LIMIT = 2.0
ALWAYS_AFFORDABLE = 0.002  # seconds


def stand_ins(run: LocationRun) -> tuple[Problem, ...]:
    """The mildest first. None if nothing is huge, or if the run's bound shows it unavoidable."""
    model, limit = run.model, run.time_limit
    seconds = SECONDS_WITHOUT_LIMIT if limit is None else SHARE_OF_TIME_LIMIT * limit
    if SECONDS_PER_ENTRY * model.entries() > max(seconds, ALWAYS_AFFORDABLE):
        return ()
    if model.stand_ins is None:
        model.stand_ins = _make(run.problem)
    if model.stand_ins and run.lower_bound > worst_total(model_of(model.stand_ins[0]).costs):
        return ()
    return model.stand_ins


def on_ordinary_distances(run: LocationRun) -> AbstractContextManager[LocationRun]:
    """The run to compute a relaxation in: this one, or one on the mildest stand-in."""
    milder = stand_ins(run)
    return run_on(milder[0], run) if milder else nullcontext(run)


@contextmanager
def run_on(problem: Problem, run: LocationRun) -> Iterator[LocationRun]:
    """A run on a stand-in, which ends with `run` and gives it its bound."""

    def pass_on(bound: float) -> bool:
        run.prove(_lowered(run, bound))
        return run.is_over()

    other = LocationRun(
        problem,
        run.method,
        time_limit=None if math.isinf(run.remaining()) else run.remaining(),
        seed=run.seed,
        threads=run.threads,
        callback=lambda so_far: pass_on(so_far.lower_bound),
    )
    other.details = run.details
    if (plan := run.monitor.best_plan()) is not None:
        other.monitor.offer(plan)
    try:
        yield other
    finally:
        run.prove(_lowered(run, other.lower_bound))
        for name, seconds in other.timings.items():
            run.timings[name] = run.timings.get(name, 0.0) + seconds


def _lowered(run: LocationRun, bound: float) -> float:
    """The problem may sum as floats what a stand-in sums as integers."""
    return bound if run.integer_totals or abs(bound) < 2**53 else bound * (1 - PROOF_TOLERANCE)


def _make(problem: Problem) -> tuple[Problem, ...]:
    key = "handling" if problem.distance is None else "distance"
    costs = model_of(problem).costs
    table = costs[key]
    if (longest := _longest_ordinary(table)) is None:
        return ()
    huge = table > longest
    # With a negative flow a huge distance is a gain, and no stand-in gives a bound.
    if table.min() < 0 or costs.get("flow", table).min() < 0:
        return ()
    if np.count_nonzero(table[~huge]) < problem.n_locations:  # rather, those few are tiny
        return ()
    if key == "distance":
        way = _ways_round(table, huge, longest)
        huge_apart = huge & ~np.eye(len(table), dtype=bool)
    else:
        way, huge_apart = np.minimum(table, longest), huge
    made = []
    for surcharge in SURCHARGES:
        extra = surcharge * longest
        if float(longest).is_integer():
            extra = math.ceil(extra)
        made.append(problem.replace(**{key: np.minimum(table, way + extra * huge_apart)}))
        model_of(made[-1]).stand_ins = ()
    return tuple(made)


def _longest_ordinary(table: Numbers) -> float | None:
    """The number below a wide gap. A sample tells quickly of most tables that they have none."""
    flat = table.reshape(-1)
    sample = np.append(flat[:: len(flat) // SAMPLE | 1], flat.max())
    return _below_gap(sample) and _below_gap(flat)


def _below_gap(values: Numbers) -> float | None:
    values = np.sort(values[values > 0])
    if not len(values) or values[-1] / HUGE_IF_ALIKE < values[0]:
        return None
    needed = np.where(values[1:] == values[-1], HUGE_IF_ALIKE, HUGE)
    gaps = np.flatnonzero(values[1:] / needed >= values[:-1])
    # Of several gaps, the lowest that has a fair share of the numbers below it.
    fair = gaps[gaps >= len(values) // 10]
    return values[fair[0] if len(fair) else gaps[-1]].item() if len(gaps) else None


def _ways_round(distance: Numbers, huge: Numbers, longest: float) -> Numbers:
    """Each huge distance as the shortest way over other locations, which shows the floor's shape.

    On a large floor only some locations serve as stops.
    """
    size = len(distance)
    ways = np.where(huge, np.inf, distance)
    np.fill_diagonal(ways, 0)
    stops = min(size, math.ceil(MOST_PATH_STEPS / size**2))
    for stop in np.linspace(0, size - 1, stops).astype(int).tolist():
        np.minimum(ways, ways[:, stop, None] + ways[stop], out=ways)
    ways[np.isinf(ways)] = longest + ways[np.isfinite(ways)].max()
    return np.where(huge, ways, distance)
