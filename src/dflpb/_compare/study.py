"""Runs every method on every case with every seed."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import asdict, dataclass
from functools import cache
from typing import Any

from dflpb._base.errors import InputError
from dflpb._base.files import PathLike
from dflpb._base.validation import as_count
from dflpb._compare.cases import Case, as_list, budget_type, make_cases, named_problems
from dflpb._compare.journal import Journal, key_for
from dflpb._compare.results import Comparison
from dflpb._compare.rows import Trial
from dflpb._model.generator import generate_plant
from dflpb._model.kinds import model_of
from dflpb._solve.cluster.connection import check_client
from dflpb._solve.cluster.jobs import abandoned, map_jobs
from dflpb._solve.entry import checked_settings, solve
from dflpb._solve.kinds import check_method_name, solver_for

DEFAULT_METHODS = ("hybrid", "paper", "annealing", "pairwise")
MOST_SEEDS = 100_000


class ComparisonInterrupted(KeyboardInterrupt):
    """Ctrl-C during a comparison. `result` holds the runs that had finished."""

    def __init__(self, result: Comparison) -> None:
        super().__init__(result)
        self.result = result


@dataclass(frozen=True)
class _Job:
    case: Case
    method: str
    seed: int
    settings: dict[str, Any]

    @property
    def key(self) -> str:
        return key_for(self.case.fingerprint, self.method, self.seed, self.settings)

    def trial(self, **figures: Any) -> Trial:
        case, budget = self.case, self.case.problem.budget
        allocations = None if budget is None else budget.tolist()
        return Trial(
            case.instance, case.budget_type, self.method, self.seed, allocations, **figures
        )


def compare(
    problems: Any,
    methods: Iterable[str] | str = DEFAULT_METHODS,
    *,
    budget_types: Iterable[str | int] | str | int = "given",
    seeds: Iterable[int] | int = 5,
    time_limit: float | None = None,
    iterations: int | None = None,
    threads: int = 1,
    resume: PathLike | None = None,
    client: Any = None,
    callback: Callable[[int, int], object] | None = None,
) -> Comparison:
    """Runs each method on each problem, with each type of budget and each seed.

    Args:
        problems: A Problem or a file, a list of them, or a mapping from names to them.
        methods: Names of `solve`'s methods. One that refuses a problem gets a note, not an error.
            On an AreaProblem, "search" runs in place of the default ones.
        budget_types: Any of "given" (the problem's own), "none", "zero", and the paper's "type1",
            "type2" and "type3", which are derived from the best plan found with no budget.
        seeds: A list of seeds, or a count of seeds from 0.
        time_limit, iterations, threads: For each run, as in `solve`.
        resume: A file that records each run as it ends. Runs that it has are not made again.
        client: A Dask client, whose workers make the runs.
        callback: Gets the numbers of runs finished and planned, after each. Return true to stop.

    Raises:
        InputError: For a bad problem or setting, before anything runs.
        KeyboardInterrupt: On Ctrl-C; its `result` is the comparison so far.
    """
    names = as_list("methods", methods)
    for name in names:
        check_method_name(name)
    types = [budget_type(kind) for kind in as_list("budget_types", budget_types)]
    if isinstance(seeds, numbers.Integral):
        seeds = range(as_count("seeds", seeds, 1, MOST_SEEDS))
    draws = [as_count("a seed", seed, 0, 2**64 - 1) for seed in as_list("seeds", seeds)]
    checked = checked_settings(time_limit, iterations, None, 0, threads, callback)
    settings = {key: checked[key] for key in ("time_limit", "iterations", "threads")}
    check_client(client)
    instances = named_problems(problems)
    journal = Journal(resume)

    jobs: list[_Job] = []
    finished: dict[int, Trial] = {}
    try:
        jobs = [
            _Job(case, method, seed, settings)
            for case in make_cases(instances, list(dict.fromkeys(types)), journal, client)
            for method in _methods_for(case, names)
            for seed in dict.fromkeys(draws)
        ]
        _work_through(jobs, finished, journal, client, callback)
    except KeyboardInterrupt:
        raise ComparisonInterrupted(_comparison(finished, jobs)) from None
    return _comparison(finished, jobs)


def _methods_for(case: Case, names: list[str]) -> list[str]:
    """The default methods need locations; without those, the search stands in for them."""
    own = solver_for(case.problem).methods
    if tuple(names) == DEFAULT_METHODS and not own.keys() & names:
        return ["search"]
    return list(dict.fromkeys(names))


def _comparison(finished: dict[int, Trial], jobs: list[_Job]) -> Comparison:
    return Comparison(tuple(finished[index] for index in sorted(finished)), len(jobs))


def _work_through(
    jobs: list[_Job],
    finished: dict[int, Trial],
    journal: Journal,
    client: Any,
    callback: Callable[[int, int], object] | None,
) -> None:
    for index, job in enumerate(jobs):
        if (trial := _recorded(job, journal.get(job.key))) is not None:
            finished[index] = trial
    # Seed by seed, so that a study cut short still covers every case and method alike.
    left = sorted(set(range(len(jobs))) - finished.keys(), key=lambda k: (jobs[k].seed, k))
    with closing(map_jobs(_attempt, [jobs[index] for index in left], client)) as done:
        for position, trial in done:
            index = left[position]
            finished[index] = trial
            if trial.cost is not None:  # a refusal is instant, and may not hold on another machine
                journal.add(jobs[index].key, asdict(trial) | jobs[index].settings)
            if callback is not None and callback(len(finished), len(jobs)):
                return


def _recorded(job: _Job, entry: dict[str, Any]) -> Trial | None:
    """The recorded run, if its line is whole and its plan still keeps the rules at its cost."""
    model = model_of(job.case.problem)
    try:
        figures = {k: entry[k] for k in ("cost", "lower_bound", "seconds", "seconds_to_best")}
        plan = model.as_plan(entry["plan"])
        sound = all(isinstance(figure, int | float) for figure in figures.values())
        if sound and model.is_feasible(plan) and model.cost(plan) == entry["cost"]:
            return job.trial(**figures, status=entry["status"], plan=plan.tolist())
    except (KeyError, TypeError, ValueError, OverflowError):
        pass
    return None


def _attempt(job: _Job) -> Trial:
    _warm_up(job.method)
    watch = abandoned if "distributed" in sys.modules else None
    try:
        result = solve(job.case.problem, job.method, seed=job.seed, callback=watch, **job.settings)
    except InputError as error:
        return job.trial(note=str(error))
    return job.trial(
        cost=result.cost,
        lower_bound=result.lower_bound,
        status=result.status,
        seconds=result.runtime,
        seconds_to_best=result.history[-1][0],
        plan=result.plan.tolist(),
    )


@cache
def _warm_up(method: str) -> None:
    """A method's first run in a process loads libraries, which must not count against it."""
    solve(generate_plant(5, 2, budget_share=0.2), method, iterations=1, threads=1)
