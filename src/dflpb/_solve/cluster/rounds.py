"""One solve on a cluster: every worker searches, and each round starts from the best plan yet."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable
from contextlib import closing
from functools import partial
from typing import Any

from dflpb._base.types import Plan
from dflpb._model.kinds import AnyProblem
from dflpb._model.result import Result
from dflpb._solve.cluster.connection import check_client, worker_threads
from dflpb._solve.cluster.jobs import run_on_workers, submit, warn_of_working_alone
from dflpb._solve.cluster.searches import Channel, open_channel, search
from dflpb._solve.kinds import solver_for
from dflpb._solve.run import Run
from dflpb._solve.solver import Method

# A new round costs each search its population, so rounds are few and long.
ROUND_SECONDS = 3.0
MOST_ROUNDS = 4
UNTIMED_ROUNDS = 2
RETURN_SECONDS = 0.1  # the least that is kept back from a round, for answers to come home
SILENT_SHARE = 0.75  # of a time limit; if no worker has spoken by then, the rest is used here


def on_cluster(
    solve: Callable[..., Result], method: Method, client: Any, threads: int | None
) -> Callable[..., None]:
    """A method's `apply`, for which each worker calls `solve` with `threads`."""
    check_client(client)

    def apply(run: Run, **options: Any) -> None:
        settings = {"method": run.method, "target": run.target, "threads": threads, **options}
        if method.settle(run):
            return
        solver_for(run.problem).prove_quickly(run)
        with open_channel(client) as channel:
            rounds = _Rounds(run, method, client, channel, settings)
            lasted = rounds.conduct(solve)
        if not lasted and not run.is_over():
            warn_of_working_alone()
            run.has_start |= rounds.heard
            method.apply(run, **options)

    return apply


class _Rounds:
    def __init__(
        self, run: Run, method: Method, client: Any, channel: Channel, settings: dict[str, Any]
    ) -> None:
        self.run, self.client, self.channel, self.settings = run, client, channel, settings
        self.method, self.count = method, _round_count(run) if method.uses_start else 1
        self.heard = False  # of any plan
        self.log: list[dict[str, Any]] = []
        run.details["cluster"] = self.log

    def conduct(self, solve: Callable[..., Result]) -> bool:
        """Whether the cluster saw the work through."""
        if self.client.status != "running":
            return False
        # As a job's answer, the problem is sent once and copied between workers, and outlives them.
        problem = submit(self.client, partial(_same, self.run.problem))
        try:
            return all(
                self.run.is_over() or self._round(k, solve, problem) for k in range(self.count)
            )
        finally:
            self._listen()
            problem.release()

    def _is_hopeless(self) -> bool:
        """Whether there is no point in waiting for the cluster."""
        monitor = self.run.monitor
        is_silent = not self.heard and monitor.elapsed() > SILENT_SHARE * monitor.deadline
        return self.run.is_over() or is_silent

    def _round(self, number: int, solve: Callable[..., Result], problem: Any) -> bool:
        """Whether any search came to its end."""
        workers = worker_threads(self.client, self._is_hopeless)
        run, began = self.run, self.run.monitor.elapsed()
        if not self.method.uses_seed:
            workers = dict(sorted(workers.items(), key=lambda entry: -entry[1])[:1])
        seconds = run.remaining() / (self.count - number)
        shared = self._shared_settings(number, seconds)
        calls = []
        for k, threads in enumerate(workers.values()):
            own = {"seed": _seed(run.seed, number, k), "threads": shared["threads"] or threads}
            calls.append(
                partial(search, solve, settings=shared | own, channel=self.channel.name, job=k)
            )
        answers: dict[int, dict[str, Any]] = {}

        def stopped() -> bool:
            self._listen()
            # A killed worker's search starts anew elsewhere; a timed round does not wait for it.
            is_late = (
                bool(answers) and run.monitor.elapsed() > began + 1.1 * seconds + RETURN_SECONDS
            )
            return self._is_hopeless() or is_late

        finishing = run_on_workers(
            calls, self.client, arguments=[problem], workers=list(workers), stopped=stopped
        )
        try:
            with closing(finishing):
                for k, answer in finishing:
                    answers[k] = answer
                    if answer["plan"] is not None:
                        run.iterations_done += answer["iterations"]
                        self._take(answer["plan"], answer["lower_bound"], answer["method"])
        finally:
            self._close_round(len(workers), answers, run.monitor.elapsed() - began)
        return bool(answers)

    def _shared_settings(self, number: int, seconds: float) -> dict[str, Any]:
        run, shared = self.run, dict(self.settings)
        if (number or run.has_start) and run.has_plan():
            shared["start"] = run.result().plan
        if run.iterations is not None:
            shared["iterations"] = (run.iterations + number) // self.count
        if math.isfinite(seconds):
            overheads = [entry["seconds"] - entry["searching"] for entry in self.log]
            kept = max([RETURN_SECONDS, *(1.5 * overhead for overhead in overheads)])
            shared["time_limit"] = max(seconds - kept, 0.75 * seconds)
        return shared

    def _close_round(self, workers: int, answers: dict[int, dict[str, Any]], took: float) -> None:
        longest = max((answer["runtime"] for answer in answers.values()), default=0.0)
        self.log.append(
            {"workers": workers, "answers": len(answers), "seconds": took, "searching": longest}
        )
        if found := [answers[k] for k in sorted(answers) if answers[k]["plan"] is not None]:
            # Among plans of one cost the monitor keeps the first to arrive, which is luck.
            best = min(found, key=lambda answer: answer["cost"])
            self.run.favourite = best["plan"]
            self.run.details.update(best["details"])
        elif answers:
            self.run.failure = answers[min(answers)]["failure"]

    def _listen(self) -> None:
        for news in self.channel.news():
            self._take(news.plan, news.lower_bound, news.method)

    def _take(self, plan: Plan, bound: float, method: str) -> None:
        self.heard = True
        self.run.monitor.offer(plan)
        self.run.prove(bound)
        if method != self.settings["method"]:  # the worker has chosen
            self.run.method = method


def _round_count(run: Run) -> int:
    count = UNTIMED_ROUNDS if run.time_limit is None else int(run.time_limit / ROUND_SECONDS)
    most = MOST_ROUNDS if run.iterations is None else min(MOST_ROUNDS, run.iterations)
    return max(1, min(count, most))


def _same(problem: AnyProblem) -> AnyProblem:
    return problem


def _seed(seed: int, number: int, worker: int) -> int:
    """Unrelated to the other searches' seeds, those of a run with the next seed included."""
    digest = hashlib.blake2b(f"{seed} {number} {worker}".encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little")
