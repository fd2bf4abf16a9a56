"""The state of one solve, which every method works through."""

from __future__ import annotations

import math
import time
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from dflpb._base.errors import NoPlanError
from dflpb._base.shutdown import delays_exit, unwind_if_exiting
from dflpb._base.types import Plan
from dflpb._model.arithmetic import is_cheaper
from dflpb._model.evidence import weigh
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._model.result import Result
from dflpb._solve.switches import switched_off

# With real data, a bound this close to the cost, relative to it, differs by rounding alone.
PROOF_TOLERANCE = 1e-12


class Run:
    """Methods offer plans to `monitor` and bounds to `prove`; `result` reads both at any time.

    The monitor is the clock, and keeps only feasible, better plans. It begins with the plan that
    spends least, if the problem knows one; without `offer_fallback`, that is only a last resort.
    """

    new_monitor: Callable[..., Any]  # each kind's subclass names its native monitor
    proof_tolerance = PROOF_TOLERANCE
    failure = "no plan that keeps the rules was found"  # a method may say why

    def __init__(
        self,
        problem: AnyProblem,
        method: str,
        *,
        time_limit: float | None = None,
        iterations: int | None = None,
        target: float | None = None,
        seed: int = 0,
        threads: int = 1,
        callback: Callable[[Result], object] | None = None,
        started: float | None = None,
        offer_fallback: bool = True,
    ) -> None:
        self.problem = problem
        self.model = model = model_of(problem)
        self.method = method
        self.time_limit = time_limit
        self.iterations = iterations
        self.target = target
        self.seed = seed
        self.threads = threads
        self.has_start = False  # whether the caller offered a plan to start from
        self.favourite: Plan | None = None  # is the result, unless the monitor's plan costs less
        self.lower_bound = -math.inf
        self.iterations_done = 0
        self.settings: dict[str, Any] = {}
        self.timings: dict[str, float] = {}
        self.details: dict[str, Any] = {}

        self.integer_totals = model.integer and model.weight[-1] == 1
        if target is not None and self.integer_totals:
            target = max(-(2**62), min(math.floor(target), 2**62))
        # The garbage collector cannot see into the monitor, so it must not own this run.
        on_poll = partial(_poll, weakref.ref(self), callback)
        elapsed = 0.0 if started is None else time.perf_counter() - started
        deadline = math.inf if time_limit is None else time_limit
        self.monitor = self.new_monitor(model.native, elapsed, deadline, target, on_poll)
        for name in switched_off():
            self.monitor.switch_off(name)
        self.fallback = model.least_spend_plan()
        if offer_fallback and self.fallback is not None:
            self.monitor.offer(self.fallback)

    def remaining(self) -> float:
        """Seconds until the deadline; infinite without one."""
        return max(0.0, self.monitor.deadline - self.monitor.elapsed())

    @contextmanager
    def step(self, name: str | None, seconds: float = math.inf) -> Iterator[None]:
        """Brings the deadline forward to at most `seconds` from now. A named step is timed."""
        began, deadline = self.monitor.elapsed(), self.monitor.deadline
        self.monitor.deadline = min(deadline, began + seconds)
        try:
            yield
        finally:
            self.monitor.deadline = deadline
            if name is not None:
                self.timings[name] = self.timings.get(name, 0.0) + self.monitor.elapsed() - began

    def prove(self, bound: float) -> None:
        """Records that no feasible plan costs less. `bound` must allow for its own rounding."""
        if math.isfinite(bound):
            bound = math.ceil(bound) if self.integer_totals else float(bound)
            self.lower_bound = max(self.lower_bound, bound)

    def has_plan(self) -> bool:
        return self.fallback is not None or self.monitor.best_cost() is not None

    def is_over(self) -> bool:
        return self.is_optimal() or self.monitor.stopped()

    def is_optimal(self) -> bool:
        cost = self.monitor.best_cost()
        return cost is not None and self.meets_bound(cost)

    def meets_bound(self, cost: float) -> bool:
        slack = 0 if self.integer_totals else self.proof_tolerance * abs(cost)
        return cost - self.lower_bound <= slack

    def result(self) -> Result:
        model, plan = self.model, self.monitor.best_plan()
        if plan is None and (plan := self.fallback) is None:
            raise NoPlanError(self.failure)
        cost = model.cost(plan)
        is_optimal = self.meets_bound(cost)
        if self.favourite is not None and not is_cheaper(cost, model.cost(self.favourite)):
            plan, cost = self.favourite.copy(), model.cost(self.favourite)
        details = dict(self.details)
        ends, improvements, work = self.monitor.evidence()
        if work and improvements and not is_optimal:
            details["evidence"] = weigh(ends, improvements, work) | {"cost": cost}
        if recipes := self.monitor.tallies():
            details["recipes"] = recipes
        return Result(
            problem=self.problem,
            plan=plan,
            cost=cost,
            spend=model.spend(plan),
            lower_bound=self.lower_bound,
            status="optimal" if is_optimal else "feasible",
            method=self.method,
            settings=dict(self.settings),
            iterations=self.iterations_done,
            history=tuple(self.monitor.history()),
            timings=dict(self.timings),
            details=details,
            runtime=self.monitor.elapsed(),
        )


def _poll(reference: weakref.ref[Run], callback: Callable[[Result], object] | None) -> None:
    unwind_if_exiting()
    if callback is not None and (run := reference()) is not None and run.has_plan():
        so_far = run.result()
        with delays_exit(False):
            if callback(so_far):
                run.monitor.stop()
