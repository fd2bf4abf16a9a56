"""The entry points: check the settings, then run a method or cost plans."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from typing import Any

from dflpb._base.cpus import thread_count
from dflpb._base.errors import InputError, Interrupted
from dflpb._base.shutdown import delays_exit
from dflpb._base.validation import as_count, as_real, as_scalar
from dflpb._model.kinds import AnyProblem
from dflpb._model.result import Result
from dflpb._plans import as_plan, as_plans
from dflpb._solve.kinds import find_method, solver_for
from dflpb._solve.run import Run


def solve(
    problem: AnyProblem,
    method: str = "auto",
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    target: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    start: Any = None,
    callback: Callable[[Result], object] | None = None,
    bound_time: float | None = None,
    client: Any = None,
    **options: Any,
) -> Result:
    """Finds a plan that keeps to the budget and the other rules.

    Args:
        problem: What to solve.
        method: "auto", "hybrid", "search", "paper", "exact", "annealing" or "pairwise". An
            AreaProblem takes "auto" and "search".
        time_limit: Seconds of wall clock, from this call.
        iterations: How much work to do, in the method's own unit. With neither this nor a time
            limit, the work grows with the problem.
        target: Stop at a plan that costs at most this.
        seed: Without a time limit, one seed gives one plan, on any number of threads.
        threads: By default, all usable cores.
        start: A feasible plan, in any form that `check` takes. The result is never worse.
        callback: Gets the best result so far, about every 50 ms. Return true to stop.
        bound_time: Seconds to spend on a tighter lower bound, once the plan is found. They are
            part of the time limit, and at most half of it.
        client: A `dask.distributed.Client`. Each of its workers searches, and they share their
            best plans between rounds. `threads` then counts for each worker.
        **options: Settings of the method itself, such as `alpha` for "paper".

    Raises:
        InputError: For a bad setting, or (InfeasibleError) if no plan keeps the rules.
        NoPlanError: If the search found no plan for an AreaProblem, though there may be one.
        Interrupted: On Ctrl-C; a KeyboardInterrupt whose `result` is the best so far.
    """
    started = time.perf_counter()
    solver = solver_for(problem, "solve")
    chosen = find_method(problem, method, options)
    options = {key: as_scalar(key, value) for key, value in options.items()}
    settings = checked_settings(time_limit, iterations, target, seed, threads, callback)
    if bound_time is not None:
        bound_time = as_real("bound_time", bound_time, least=0)
    apply: Callable[..., None] = chosen.apply
    if client is not None:
        from dflpb._solve.cluster.rounds import on_cluster

        apply = on_cluster(solve, chosen, client, threads)
    run = solver.run(
        problem,
        method,
        callback=callback,
        started=started,
        offer_fallback=chosen.offer_fallback,
        **settings,
    )
    run.settings = {"method": method, **settings, **options}
    if start is not None:
        _start_from(run, start)
    try:
        with delays_exit():
            if bound_time:
                _apply_and_bound(run, partial(apply, run, **options), bound_time)
            else:
                apply(run, **options)
    except KeyboardInterrupt:
        if not run.has_plan():
            raise
        raise Interrupted(run.result()) from None
    return run.result()


def evaluate(problem: AnyProblem, plans: Any, *, threads: int | None = 1) -> Any:
    """The total cost: a number for a (T, N) plan, an array for a (B, T, N) batch.

    Any assignment is costed, even one that breaks the budget or the allowed locations. Integer
    data without discounting gives exact integers. An integer array of any type and layout is read
    where it lies, without the GIL.

    Args:
        problem: Whose costs to use.
        plans: `plan[t, i]` is the location of department i in period t, from 0. For an
            AreaProblem it is a rectangle, so a plan is (T, N, 4) and a batch (B, T, N, 4). Any
            other form that `check` takes is taken too, and so is a list of them.
        threads: How many share a batch; None for all usable cores.

    Raises:
        InputError: Naming the plan, period and department, if a layout is no assignment.
    """
    return solver_for(problem).costs(problem, as_plans(problem, plans), thread_count(threads))


def checked_settings(
    time_limit: object,
    iterations: object,
    target: object,
    seed: object,
    threads: object,
    callback: object = None,
) -> dict[str, Any]:
    if callback is not None and not callable(callback):
        raise InputError(f"callback must be a function, not {callback!r:.60}")
    if (target := as_scalar("target", target)) is not None and not isinstance(target, int):
        real = as_real("target", target)
        target = int(real) if real.is_integer() else real
    return {
        "time_limit": None if time_limit is None else as_real("time_limit", time_limit, least=0),
        "iterations": None if iterations is None else as_count("iterations", iterations, 0),
        "target": target,
        "seed": as_count("seed", seed, 0, 2**64 - 1),
        "threads": thread_count(threads),
    }


def _apply_and_bound(run: Run, apply: Callable[[], None], seconds: float) -> None:
    from dflpb._solve.lower_bound import tighten

    run.settings["bound_time"] = seconds
    limit = run.time_limit
    if limit is not None:
        seconds = min(seconds, limit / 2)
        # Methods pace themselves by either of these.
        run.monitor.deadline = run.time_limit = limit - seconds
    apply()
    if limit is not None:
        run.monitor.deadline = run.time_limit = limit
    if not run.is_over():
        tighten(run, min(seconds, run.remaining()))


def _start_from(run: Run, start: Any) -> None:
    plan = as_plan(run.problem, start, "start")
    if not run.model.is_feasible(plan):
        raise InputError(f"start breaks the budget or {run.model.placement_rules}; repair it first")
    run.monitor.offer(plan)
    run.has_start = True
    run.settings["start"] = plan.tolist()
