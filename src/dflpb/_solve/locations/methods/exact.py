"""Rosenblatt's dynamic programming, with labels of cost and spend for a carried-over budget.

Its states are either tables of every allowed layout, or, going forward from today's layout, only
those that the budget can reach and that are cheap enough to matter.
"""

from __future__ import annotations

import math
import warnings

from dflpb._base.errors import InputError
from dflpb._base.memory import available_memory
from dflpb._core import exact
from dflpb._model.arithmetic import worst_total
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem
from dflpb._solve.locations.methods.reach import forward_steps
from dflpb._solve.locations.methods.search import search_from
from dflpb._solve.locations.methods.states import MOST_LAYOUTS, States, count_states, roughly
from dflpb._solve.locations.quick_bound import prove_quickly
from dflpb._solve.locations.run import LocationRun

# Time is planned in the core's steps, so that without a time limit nothing depends on the clock.
STEPS_PER_SECOND = 50_000_000
UNLIMITED_STEPS = 2**63
QUICK_STEPS = 20_000_000  # without a time limit
QUICK_FORWARD_STEPS = 1_500_000  # about as long as the linear program that it replaces
OPTIMISM = 1.5  # a forward proof is tried where its estimate is up to this many times too long
MOST_FORWARD_STEPS = 1e13  # by the estimate; more is refused, unless a time limit will end it
QUICK_SHARE = 0.2  # of a time limit
QUICK_SECONDS = 10.0  # at most, however long the time limit
BOUND_STEPS = 60_000_000
BOUND_SHARE = 0.7
SMALL_TABLES = 500_000  # steps; such a proof is over before a search or another way would pay
LEAST_ITERATIONS = 20_000  # before going forward, where a poor plan makes all lists long
MOST_ITERATIONS = 2_000_000
SEARCH_SHARE = 0.3  # of the time left
USABLE_MEMORY = 0.9  # of what is available


def apply(run: LocationRun) -> None:
    """Runs to the end of the proof whatever `run.iterations` says, and reports its steps there."""
    states = count_states(run.problem)
    spare = _spare_memory(run, states)
    tables = 2 * states.table_steps() if spare >= 0 else math.inf
    forward = _forward_steps(states, min(tables, MOST_FORWARD_STEPS))
    if spare >= 0:
        if forward < tables:
            _prove_forward(run, states, forward, int(tables))
            if run.is_over():
                return
        ran_out = _prove_by_tables(run, states, spare, UNLIMITED_STEPS)
    elif forward <= MOST_FORWARD_STEPS or (math.isfinite(forward) and run.time_limit is not None):
        ran_out = _prove_forward(run, states, forward, UNLIMITED_STEPS)
    else:
        raise InputError(_refusal(run, states))
    if ran_out:
        warnings.warn(
            "the exact method ran out of memory; the plan is the best found, and is not proven",
            RuntimeWarning,
            stacklevel=3,
        )


def prove_if_quick(run: LocationRun, *, for_bound: bool = False) -> bool:
    """Ends the run by a proof, if that takes a small part of the time limit, or else a moment.

    The size alone cannot tell, so where it leaves a chance the proof is tried with that much work.
    The run keeps the plan and the bound either way. Returns whether it is over.

    `for_bound` gives a forward proof longer, since even unfinished it is among the best bounds.
    """
    if run.time_limit is None:
        seconds, steps, affordable = math.inf, QUICK_STEPS, float(QUICK_STEPS)
    else:
        seconds, steps = min(QUICK_SHARE * run.remaining(), QUICK_SECONDS), UNLIMITED_STEPS
        affordable = seconds * STEPS_PER_SECOND
    states = count_states(run.problem)
    tables = 2 * states.table_steps()
    by_tables = tables <= affordable and (spare := _spare_memory(run, states)) >= 0
    if by_tables:
        most: float = min(tables, QUICK_FORWARD_STEPS) if run.time_limit is None else tables
    elif for_bound:
        seconds = BOUND_SHARE * run.remaining()
        most = BOUND_STEPS if run.time_limit is None else seconds * STEPS_PER_SECOND
    else:
        most = QUICK_FORWARD_STEPS if run.time_limit is None else affordable
    forward = _forward_steps(states, OPTIMISM * most)
    with run.step(None, seconds):  # its parts have timings of their own
        if is_tried := forward <= OPTIMISM * most:
            limited = by_tables or run.time_limit is None
            _prove_forward(run, states, forward, int(most) if limited else steps)
        if by_tables and not (is_tried and run.is_over()):
            _prove_by_tables(run, states, spare, steps)
    if (by_tables or is_tried) and run.is_over():
        return True
    run.details.pop("layouts", None)
    run.iterations_done = 0  # another method follows, with a unit of its own
    return False


def has_a_chance(problem: Problem, seconds: float) -> bool:
    """Whether `prove_if_quick` would try for a bound, with that time limit."""
    states, steps = count_states(problem), seconds * STEPS_PER_SECOND
    by_tables = 2 * states.table_steps() <= QUICK_SHARE * steps
    return by_tables or _forward_steps(states, BOUND_SHARE * steps) <= BOUND_SHARE * steps


def _spare_memory(run: LocationRun, states: States) -> float:
    """What is left for labels once the tables have theirs; negative if they do not fit."""
    if max(states.partial) > MOST_LAYOUTS:
        return -math.inf
    return USABLE_MEMORY * available_memory() - states.memory(run.threads)


def _refusal(run: LocationRun, states: States) -> str:
    needed, usable = states.memory(run.threads), USABLE_MEMORY * available_memory()
    if needed > usable:
        amount = f"{needed / 1e9:.2f}" if needed < 10**11 else roughly(needed // 10**9)
        why = f"they need {amount} GB of memory, and {usable / 1e9:,.2f} GB is available"
    else:
        why = f"it can hold {MOST_LAYOUTS:,} in memory"
    return (
        f"too large for the exact method, with up to {roughly(max(states.partial))} layouts a "
        f"period: {why}; use method 'auto', or pin some departments"
    )


def _forward_steps(states: States, most: float) -> float:
    return math.inf if states.table_steps() < SMALL_TABLES else forward_steps(states, most)


def _prove_forward(run: LocationRun, states: States, estimate: float, steps: int) -> bool:
    run.details["proof"] = "forward"
    iterations = max(LEAST_ITERATIONS, _search_iterations(run.problem, estimate))
    return _prove(run, states, None, USABLE_MEMORY * available_memory(), steps, iterations)


def _prove_by_tables(run: LocationRun, states: States, label_memory: float, steps: int) -> bool:
    run.details.pop("proof", None)
    run.details["layouts"], size = states.layouts, states.table_steps()
    iterations = 0 if size < SMALL_TABLES else _search_iterations(run.problem, size)
    return _prove(run, states, states.layouts, label_memory, steps, iterations)


def _prove(
    run: LocationRun,
    states: States,
    layouts: int | None,
    memory: float,
    steps: int,
    iterations: int,
) -> bool:
    """Returns whether memory ran out."""
    with run.step("bound"):
        prove_quickly(run)
    if iterations:
        # A good plan rules out most layouts, and is the answer if time runs out.
        with run.step(None, SEARCH_SHARE * run.remaining()):
            search_from(run, None, iterations)
        run.iterations_done = 0
    if run.is_over():
        return False

    ran_out = False

    def report(bound: float | None, complete: bool, out_of_memory: bool, done: int) -> None:
        nonlocal ran_out
        ran_out, run.iterations_done = out_of_memory, done
        if complete:
            bound = run.monitor.best_cost()
        elif isinstance(bound, float):
            bound -= _rounding(run.problem)
        if bound is not None:
            run.prove(bound)

    with run.step("proof"):
        exact.prove(run.monitor, states.choices(), layouts, memory, steps, run.threads, report)
    return ran_out


def _search_iterations(problem: Problem, steps: float) -> int:
    """About a tenth of the time of so many steps. An iteration costs more in a larger plant."""
    steps_each = max(100, problem.n_locations**2 // 4) * max(1, problem.n_periods // 5)
    return int(min(steps // steps_each, MOST_ITERATIONS))


def _rounding(problem: Problem) -> float:
    """More than the error in a sum of one plan's terms."""
    size = worst_total(model_of(problem).costs)
    return size * (problem.n_departments**2 + 4 * problem.n_periods) * 2.0**-50
