"""Simulated annealing with a budget, after Şahin, Ertoğral and Türkbey."""

from __future__ import annotations

from dflpb._base.errors import InputError
from dflpb._core import classic
from dflpb._solve.locations.methods.classic import settings_for
from dflpb._solve.locations.quick_bound import prove_quickly
from dflpb._solve.locations.run import LocationRun

TRIALS_PER_EXCHANGE = 1000  # in one cooling, for each exchange that a plan allows
MOST_TERMS = 2 * 10**9  # that one cooling adds up: a few seconds


def apply(run: LocationRun, *, across_periods: bool = True) -> None:
    """An iteration is one exchange tried.

    With `across_periods` false an exchange changes a single period.
    """
    if not isinstance(across_periods, bool):
        raise InputError(f"across_periods must be true or false, not {across_periods!r:.60}")
    prove_quickly(run)
    if run.is_optimal():
        return
    n, size, periods = run.problem.n_departments, run.problem.n_locations, run.problem.n_periods
    exchanges = periods * (n * (n - 1) // 2 + n * (size - n))
    trials = min(TRIALS_PER_EXCHANGE * exchanges, MOST_TERMS // (n * (1 + periods // 2)))
    with run.step("annealing"):
        run.iterations_done = classic.anneal(run.monitor, settings_for(run, trials), across_periods)
