"""Solves many variants of one problem under one time limit, and pools their plans."""

from __future__ import annotations

import dataclasses
import math
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from typing import Any, TypeVar

from dflpb._base.errors import InfeasibleError, Interrupted, NoPlanError
from dflpb._base.types import Plan
from dflpb._base.validation import as_real
from dflpb._model.arithmetic import is_cheaper
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._model.result import Result
from dflpb._plans import as_plan
from dflpb._solve.cluster.connection import check_client
from dflpb._solve.cluster.jobs import await_workers, run_on_workers, warn_of_working_alone
from dflpb._solve.cluster.searches import open_channel, search
from dflpb._solve.entry import checked_settings, solve
from dflpb._solve.kinds import find_method, solver_for

Answer = TypeVar("Answer")

MAIN_SHARE = 3  # times as long as another solve


class StudyInterrupted(Interrupted):
    """Ctrl-C during an analysis. `result` holds the analysis so far."""

    def __str__(self) -> str:
        return "what was finished is in this exception's `result`"


def has_plan(problem: AnyProblem) -> bool:
    """False only where it is proven that there is none."""
    try:
        model_of(problem).least_spend_plan()
    except InfeasibleError:
        return False
    return True


class Study:
    """Every plan found for one variant is a candidate for all, and starts their searches.

    Variants are told apart by identity, so ask with the object that was solved.
    """

    def __init__(self, problem: AnyProblem, method: str, settings: dict[str, Any]) -> None:
        self._began = time.perf_counter()
        options = dict(settings)
        start, self.client = options.pop("start", None), options.pop("client", None)
        check_client(self.client)
        limit, iterations = options.pop("time_limit", None), options.pop("iterations", None)
        seed, threads = options.pop("seed", 0), options.pop("threads", None)
        self._time_limit = checked_settings(limit, iterations, None, seed, threads)["time_limit"]
        self._settings = {"iterations": iterations, "seed": seed, "threads": threads}
        if (bound_time := options.pop("bound_time", None)) is not None:
            self._settings["bound_time"] = as_real("bound_time", bound_time, least=0)
        self._solver = solver_for(problem)
        self._usual_method = find_method(problem, method, options).stands_for or method
        self._settings |= {"method": method, **options}
        self._plans: dict[bytes, Plan] = {}
        self._solved: dict[int, Result] = {}
        self._waited_in_vain = False  # for a worker
        self._fruitless: dict[int, tuple[AnyProblem, NoPlanError]] = {}
        self.complete = True
        if start is not None:
            self._add(as_plan(problem, start, "start"))

    @property
    def plans(self) -> list[Plan]:
        """In the order found."""
        return list(self._plans.values())

    def elapsed(self) -> float:
        return time.perf_counter() - self._began

    def remaining(self) -> float:
        return math.inf if self._time_limit is None else max(0, self._time_limit - self.elapsed())

    def conduct(self, work: Callable[[], None], conclude: Callable[[], Answer]) -> Answer:
        """Does the work and draws the conclusion, from what there is if Ctrl-C came."""
        try:
            work()
        except KeyboardInterrupt:
            self.complete = False
            try:
                raise StudyInterrupted(conclude()) from None
            except NoPlanError:
                raise KeyboardInterrupt from None
        return conclude()

    def is_solved(self, problem: AnyProblem) -> bool:
        return id(problem) in self._solved

    def found_plan(self, problem: AnyProblem) -> bool:
        """Whether `result` has an answer for this variant."""
        if self.best_plan(problem) is not None:
            return True
        return has_plan(problem) and model_of(problem).least_spend_plan() is not None

    def was_fruitless(self, problem: AnyProblem) -> bool:
        """Whether it has no plan, or was searched without finding one."""
        searched = id(problem) in self._fruitless
        return not has_plan(problem) or (searched and not self.found_plan(problem))

    def bound(self, problem: AnyProblem) -> float:
        return self._solved[id(problem)].lower_bound if self.is_solved(problem) else -math.inf

    def solve_around(
        self, main: AnyProblem, others: Sequence[AnyProblem], later: float = 0
    ) -> None:
        """Solves all. `main` gives the plan, so it comes first and gets more of the time."""
        others = [problem for problem in others if problem is not main]
        if self.client is None:
            self.solve([main], later=(len(others) + later) / MAIN_SHARE)
        self.solve([main, *others], later)

    def solve(self, problems: Sequence[AnyProblem], later: float = 0) -> None:
        """Solves those that are new and feasible, keeping time for `later` more solves."""
        fresh = {id(problem): problem for problem in problems if not self.is_solved(problem)}
        todo = [problem for problem in fresh.values() if has_plan(problem)]
        if self.client is not None and todo and self.remaining():
            todo = self._solve_on_workers(todo, later)
        for k, problem in enumerate(todo):
            if self._solved and not self.remaining():
                self.complete = False
                return
            seconds = self.remaining() / (len(todo) - k + later)
            try:
                self._record(solve(problem, **self._arguments(problem, seconds)))
            except NoPlanError as error:
                self._fruitless[id(problem)] = problem, error
            except Interrupted as stop:
                self._record(stop.result)
                raise

    def best_plan(self, problem: AnyProblem, favourite: Plan | None = None) -> Plan | None:
        """The cheapest known plan that is feasible. Ties go to `favourite`, then to the older."""
        best, least = None, math.inf
        for plan in self.plans if favourite is None else [favourite, *self.plans]:
            if model_of(problem).is_feasible(plan):
                cost = model_of(problem).cost(plan)
                if best is None or is_cheaper(cost, least):
                    best, least = plan, cost
        return best

    def result(
        self, problem: AnyProblem, favourite: Plan | None = None, bound: float = -math.inf
    ) -> Result:
        """The best known plan of a feasible variant, given a further lower bound on it."""
        if id(problem) in self._fruitless and not self.found_plan(problem):
            raise self._fruitless[id(problem)][1]  # which says what came nearest
        method = next((result.method for result in self._solved.values()), self._usual_method)
        run = self._solver.run(problem, method, time_limit=0)
        run.favourite = self.best_plan(problem, favourite)
        if run.favourite is not None:
            run.monitor.offer(run.favourite)
        run.prove(max(bound, self.bound(problem)))
        if run.lower_bound == -math.inf:
            self._solver.prove_quickly(run)
        pooled = run.result()
        own = self._solved.get(id(problem))
        settings = own.settings if own else self._settings
        if own is None or (own.plan != pooled.plan).any():
            settings = settings | {"start": pooled.plan.tolist()}
        return dataclasses.replace(
            own or pooled,
            plan=pooled.plan,
            cost=pooled.cost,
            spend=pooled.spend,
            lower_bound=min(pooled.lower_bound, pooled.cost),
            status=pooled.status,
            settings=settings,
        )

    def _add(self, plan: Plan) -> None:
        self._plans.setdefault(plan.tobytes(), plan)

    def _record(self, result: Result) -> None:
        self._add(result.plan)
        self._solved[id(result.problem)] = result

    def _arguments(self, problem: AnyProblem, seconds: float) -> dict[str, Any]:
        limit = None if math.isinf(seconds) else seconds
        return self._settings | {"time_limit": limit, "start": self.best_plan(problem)}

    def _solve_on_workers(self, problems: list[AnyProblem], later: float) -> list[AnyProblem]:
        """Solves them side by side, and returns those that the cluster did not get to."""
        patience = 0 if self._waited_in_vain else self.remaining() / 2
        workers = await_workers(self.client, lambda: not self.remaining(), patience)
        self._waited_in_vain = not workers
        if not workers:
            warn_of_working_alone()
            return problems
        slots = sum(workers.values())
        waves = math.ceil(len(problems) / slots)
        seconds = 0.9 * self.remaining() / (waves + math.ceil(later / slots))
        spare = min(workers.values()) // math.ceil(len(problems) / len(workers))
        threads = {"threads": self._settings["threads"] or max(1, spare)}
        answers: dict[int, Result] = {}
        with open_channel(self.client) as channel:
            on_worker = partial(search, solve, channel=channel.name)
            calls = [
                partial(on_worker, problem, job=k, settings=settings | threads)
                for k, problem in enumerate(problems)
                for settings in [self._arguments(problem, seconds)]
            ]
            finishing = run_on_workers(calls, self.client, stopped=lambda: not self.remaining())
            try:
                with closing(finishing):
                    for k, fields in finishing:
                        if fields["plan"] is not None:
                            answers[k] = Result(problem=problems[k], **fields)
            finally:
                for k in sorted(answers):  # not by arrival, so that ties fall alike every time
                    self._record(answers[k])
                cut_short = {news.job: news.plan for news in channel.news()}
                for k in sorted(cut_short.keys() - answers.keys()):
                    self._add(cut_short[k])
        left = [problem for k, problem in enumerate(problems) if k not in answers]
        if left and self.remaining():
            warn_of_working_alone()
        return left
