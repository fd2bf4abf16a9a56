"""Lower bounds on the cost of any feasible plan."""

from __future__ import annotations

import dataclasses
import math
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from dflpb._base.cpus import thread_count
from dflpb._base.shutdown import delays_exit
from dflpb._base.validation import as_real
from dflpb._model.kinds import AnyProblem
from dflpb._model.result import Result
from dflpb._solve.kinds import solver_for
from dflpb._solve.run import Run

UNASKED_SECONDS = 5.0  # the most that a command or a report spends on a bound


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
        ladder = solver_for(run.problem).ladder()
        with run.step("bound", seconds):
            ladder.climb(run)


def worthwhile_seconds(problem: AnyProblem, threads: int | None, most: float = math.inf) -> float:
    """How long to give the bound unasked; 0 where so little time would hardly raise it."""
    if (most := min(most, UNASKED_SECONDS)) <= 0:
        return 0.0
    return solver_for(problem).ladder().worthwhile_seconds(problem, most, thread_count(threads))


def narrowed(
    result: Result,
    seconds: float,
    threads: int | None = None,
    callback: Callable[[Result], object] | None = None,
    *,
    keep_plan: bool = False,
) -> Result:
    """The result as if it had been solved with this `bound_time`. Ctrl-C only ends that time."""
    problem = result.problem
    run = solver_for(problem).run(
        problem, "bound", time_limit=seconds, threads=thread_count(threads), callback=callback
    )
    run.settings = {} if keep_plan else result.settings
    run.favourite = result.plan
    run.monitor.offer(result.plan)
    run.prove(result.lower_bound)
    with suppress(KeyboardInterrupt):
        tighten(run, seconds)
    found, changes = run.result(), dict[str, Any]()
    if run.settings.get("method") == "auto" and found.status == "optimal":
        if found.cost < result.cost:
            history = (*result.history, (result.runtime + found.runtime, found.cost))
            changes = {"plan": found.plan, "cost": found.cost, "spend": found.spend}
            changes |= {"method": "exact", "history": history}
        changes["status"] = "optimal"
    elif run.meets_bound(result.cost):
        changes["status"] = "optimal"
    spent = result.timings.get("bound", 0.0) + found.runtime
    return dataclasses.replace(
        result,
        lower_bound=min(found.lower_bound, found.cost),
        runtime=result.runtime + found.runtime,
        settings=result.settings | {"bound_time": seconds},
        timings=result.timings | {"bound": spent},
        details=result.details | {"bounds": found.details.get("bounds", {})},
        **changes,
    )
