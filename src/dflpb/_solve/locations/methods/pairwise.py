"""Urban's steepest descent by pairwise exchanges, over forecast windows."""

from __future__ import annotations

from dflpb._core import classic
from dflpb._solve.locations.methods.classic import settings_for
from dflpb._solve.locations.quick_bound import prove_quickly
from dflpb._solve.locations.run import LocationRun

MOST_STARTS = 100
MOST_TERMS = 10**8  # that further starts may add up: a fraction of a second


def apply(run: LocationRun) -> None:
    """An iteration is one starting layout, taken through every length of window."""
    prove_quickly(run)
    if run.is_optimal():
        return
    problem = run.problem
    terms = (problem.n_periods * problem.n_departments) ** 2 * problem.n_locations
    starts = max(1, min(MOST_STARTS, MOST_TERMS // terms))
    with run.step("pairwise"):
        run.iterations_done = classic.exchange_pairwise(run.monitor, settings_for(run, starts))
