"""One solve on a cluster: every worker searches, and each round starts from the best plan yet."""

from __future__ import annotations

import dataclasses
import hashlib
import math
from collections.abc import Callable
from contextlib import closing
from functools import partial
from typing import Any

from dflpb._base.types import Plan
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem
from dflpb._model.result import Result
from dflpb._solve.cluster.connection import check_client, worker_threads
from dflpb._solve.cluster.jobs import run_on_workers, submit, warn_of_working_alone
from dflpb._solve.cluster.searches import Channel, open_channel, search
from dflpb._solve.locations.methods.exact import is_quick
from dflpb._solve.locations.quick_bound import prove_quickly
from dflpb._solve.run import Run

# A new round costs each search its population, so rounds are few and long.
ROUND_SECONDS = 3.0
MOST_ROUNDS = 4
UNTIMED_ROUNDS = 2
RETURN_SECONDS = 0.1  # the least that is kept back from a round, for answers to come home
SILENT_SHARE = 0.75  # of a time limit; if no worker has spoken by then, the rest is used here


class ClusterRun(Run):
    """Among plans of one cost the monitor keeps the first to arrive, which is a matter of luck.

    `chosen` is the best of the finished searches, with ties going to the earlier seed.
    """

    chosen: Plan | None = None

    def result(self) -> Result:
        result, model = super().result(), model_of(self.problem)
        if self.chosen is None or model.cost(self.chosen) != result.cost:
            return result
        spend = model.period_costs(self.chosen)[1]
        return dataclasses.replace(result, plan=self.chosen.copy(), spend=spend)


def on_cluster(
    locally: Callable[..., None], client: Any, threads: int | None
) -> Callable[..., None]:
    """A method's `apply`, made to run on the client's workers with `threads` each."""
    check_client(client)

    def apply(run: ClusterRun, **options: Any) -> None:
        if run.method == "auto" and is_quick(run):
            return locally(run, **options)
        settings = {"method": run.method, "target": run.target, "threads": threads, **options}
        run.method = "hybrid" if run.method == "auto" else run.method
        prove_quickly(run)
        with open_channel(client) as channel:
            rounds = _Rounds(run, client, channel, settings)
            lasted = rounds.conduct()
        if not lasted and not rounds.is_over():
            warn_of_working_alone()
            run.has_start |= rounds.heard
            locally(run, **options)

    return apply


class _Rounds:
    def __init__(
        self, run: ClusterRun, client: Any, channel: Channel, settings: dict[str, Any]
    ) -> None:
        self.run, self.client, self.channel, self.settings = run, client, channel, settings
        self.count = _round_count(run)
        self.heard = False  # of any plan
        self.log: list[dict[str, Any]] = []
        run.details["cluster"] = self.log

    def conduct(self) -> bool:
        """Whether the cluster saw the work through."""
        if self.client.status != "running":
            return False
        # As a job's answer, the problem is sent once and copied between workers, and outlives them.
        problem = submit(self.client, partial(_same, self.run.problem))
        try:
            return all(self.is_over() or self._round(k, problem) for k in range(self.count))
        finally:
            self._listen()
            problem.release()

    def is_over(self) -> bool:
        return self.run.monitor.stopped() or self.run.is_optimal()

    def _is_hopeless(self) -> bool:
        """Whether there is no point in waiting for the cluster."""
        monitor = self.run.monitor
        is_silent = not self.heard and monitor.elapsed() > SILENT_SHARE * monitor.deadline
        return self.is_over() or is_silent

    def _round(self, number: int, problem: Any) -> bool:
        """Whether any search came to its end."""
        run, began = self.run, self.run.monitor.elapsed()
        workers = worker_threads(self.client, self._is_hopeless)
        if run.method == "exact":  # all would do the same work
            workers = dict(sorted(workers.items(), key=lambda entry: -entry[1])[:1])
        seconds = run.remaining() / (self.count - number)
        shared = self._shared_settings(number, seconds)
        calls = []
        for k, threads in enumerate(workers.values()):
            own = {"seed": _seed(run.seed, number, k), "threads": shared["threads"] or threads}
            calls.append(partial(search, settings=shared | own, channel=self.channel.name, job=k))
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
                    run.iterations_done += answer["iterations"]
                    self._take(answer["plan"], answer["lower_bound"], answer["method"])
        finally:
            self._close_round(len(workers), answers, run.monitor.elapsed() - began)
        return bool(answers)

    def _shared_settings(self, number: int, seconds: float) -> dict[str, Any]:
        run, shared = self.run, dict(self.settings)
        if number or run.has_start:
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
        if answers:
            best = answers[min(sorted(answers), key=lambda k: answers[k]["cost"])]
            self.run.chosen = best["plan"]
            self.run.details.update(best["details"])

    def _listen(self) -> None:
        for news in self.channel.news():
            self._take(news.plan, news.lower_bound, news.method)

    def _take(self, plan: Plan, bound: float, method: str) -> None:
        self.heard = True
        self.run.monitor.offer(plan)
        self.run.prove(bound)
        if method != "auto":
            self.run.method = method


def _round_count(run: Run) -> int:
    if run.method in ("exact", "paper"):  # a start does not guide these
        return 1
    count = UNTIMED_ROUNDS if run.time_limit is None else int(run.time_limit / ROUND_SECONDS)
    most = MOST_ROUNDS if run.iterations is None else min(MOST_ROUNDS, run.iterations)
    return max(1, min(count, most))


def _same(problem: Problem) -> Problem:
    return problem


def _seed(seed: int, number: int, worker: int) -> int:
    """Unrelated to the other searches' seeds, those of a run with the next seed included."""
    digest = hashlib.blake2b(f"{seed} {number} {worker}".encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little")
