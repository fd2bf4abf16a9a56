"""Lower bounds on the cost of any feasible plan."""

from __future__ import annotations

import time
from importlib import import_module

from dflpb._base.cpus import thread_count
from dflpb._base.shutdown import delays_exit
from dflpb._base.validation import as_real
from dflpb._model.kinds import AnyProblem
from dflpb._solve.kinds import solver_for
from dflpb._solve.run import Run


def lower_bound(
    problem: AnyProblem, time_limit: float | None = None, *, threads: int | None = None
) -> float:
    """A cost that no feasible plan falls below; an exact int where costs are.

    Args:
        problem: What to bound.
        time_limit: Seconds of wall clock; the bound tightens with more. It returns early once
            the bound has settled. By default, a few seconds' work at most.
        threads: By default, all usable cores.

    Raises:
        InputError: For a bad setting, or (InfeasibleError) if no plan keeps the rules.
    """
    run = start_run(problem, time_limit, threads)
    tighten(run, run.remaining())
    return run.lower_bound


def start_run(problem: AnyProblem, time_limit: float | None, threads: int | None) -> Run:
    started = time.perf_counter()
    solver = solver_for(problem, "lower_bound")
    if time_limit is not None:
        time_limit = as_real("time_limit", time_limit, least=0)
    threads = thread_count(threads)
    return solver.run(problem, "bound", time_limit=time_limit, threads=threads, started=started)


def tighten(run: Run, seconds: float) -> None:
    """Raises the run's bound for at most this long; with infinite seconds, by a fixed effort.

    `run.details["bounds"]` gets each bound that was reached, by name.
    """
    with delays_exit():
        ladder = import_module(solver_for(run.problem).ladder)
        with run.step("bound", seconds):
            ladder.climb(run)
