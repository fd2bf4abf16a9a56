"""Keeps a short time limit on a floor so large that one pass over its distances takes a while."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem
from dflpb._solve.locations.run import LocationRun

SETUP_SECONDS = 1e-7  # of the search, for each distance
COARSE_SECONDS = 1e-8  # of the coarse bound, likewise
SETUP_SHARE = 0.2  # of the time limit
LEAST_LOCATIONS = 500  # on a smaller floor it is never long
PER_DEPARTMENT, SPARE = 3, 50  # locations that a part of the floor gets
CENTRES = 64


def setup_seconds(problem: Problem) -> float:
    """What the search takes before it can be stopped, by the size alone."""
    return SETUP_SECONDS * problem.n_locations**2


def can_begin(run: LocationRun) -> bool:
    """False where the time would be over even on a machine twice as fast as estimated."""
    is_small = run.problem.n_locations < LEAST_LOCATIONS
    return is_small or setup_seconds(run.problem) / 2 <= run.remaining()


def is_pressed(run: LocationRun) -> bool:
    """Whether the coarse bound would take more than its share of the time limit."""
    problem, limit = run.problem, run.time_limit
    if limit is None or problem.distance is None or problem.n_locations < LEAST_LOCATIONS:
        return False
    is_mostly_empty = problem.n_periods * problem.n_departments**2 < problem.n_locations**2 / 4
    return is_mostly_empty and COARSE_SECONDS * problem.distance.size > SETUP_SHARE * limit


def part_to_search(run: LocationRun) -> NDArray[np.intp] | None:
    """Some locations, in order, if there is time to search those but not all.

    They are those of the best plan and of today's layout, with their neighbours, and the most
    compact group of the floor.
    """
    problem = run.problem
    seconds = SETUP_SHARE * (math.inf if run.time_limit is None else run.time_limit)
    size, n, distance = problem.n_locations, problem.n_departments, problem.distance
    if size < LEAST_LOCATIONS or setup_seconds(problem) <= seconds:
        return None
    count = min(PER_DEPARTMENT * n + SPARE, int(math.sqrt(seconds / SETUP_SECONDS)))
    plan = run.monitor.best_plan()
    if distance is None or problem.flow is None or problem.rearrangement is not None:
        return None
    if plan is None or n > min(count, size // 2):
        return None
    today = plan[0] if problem.initial_layout is None else problem.initial_layout
    taken = np.union1d(plan, today).astype(np.intp)

    centres = np.linspace(0, size - 1, CENTRES).astype(np.intp)
    room = np.partition(distance[centres], n - 1)[:, :n].sum(axis=1)
    from_centre = distance[centres[room.argmin()]]
    from_taken = distance[taken[:: len(taken) // CENTRES + 1]].min(axis=0)
    wanted = [taken, *(np.argsort(way, kind="stable")[:count] for way in (from_centre, from_taken))]
    if problem.allowed is not None:
        barred = np.where(problem.allowed[~problem.allowed.all(axis=1)], from_centre, np.inf)
        wanted.append(barred.argpartition(2)[:, :3].reshape(-1))
    if problem.flow.min() < 0:
        wanted.append(np.argsort(from_centre, kind="stable")[-SPARE:])
    return np.unique(np.concatenate(wanted))


def on_part(problem: Problem, part: NDArray[np.intp]) -> Problem:
    """A plan costs the same there, with each location numbered by its place in `part`."""
    assert problem.distance is not None
    today, allowed = problem.initial_layout, problem.allowed
    return problem.replace(
        distance=problem.distance[np.ix_(part, part)],
        initial_layout=None if today is None else part.searchsorted(today),
        allowed=None if allowed is None else allowed[:, part],
        locations=None,
        coordinates=None,
    )


def plainest_bound(problem: Problem) -> float:
    """Every flow goes the shortest way there is, or the longest if it is negative."""
    flow, distance = problem.flow, problem.distance
    assert flow is not None and distance is not None
    size = len(distance)
    apart = distance.reshape(-1)[1:].reshape(size - 1, size + 1)[:, :-1] if size > 1 else distance
    within, is_own = distance.diagonal(), np.eye(problem.n_departments, dtype=bool)
    ways = np.where(is_own, within.min(), apart.min())
    if flow.min() < 0:
        ways = np.where(flow < 0, np.where(is_own, within.max(), apart.max()), ways)
    terms = np.multiply(flow, ways, dtype=np.float64)
    total = model_of(problem).weight @ terms.sum(axis=(1, 2))
    return float(total - 1e-10 * np.abs(terms).sum())
