"""`dflpb solve`: a plan within the budget, printed and saved even if the run is interrupted."""

from __future__ import annotations

import argparse
import math
import signal
import sys
from collections.abc import Callable
from time import perf_counter
from typing import Any

from dflpb._analysis.baselines import BASELINE_SECONDS, baselines
from dflpb._base.errors import InputError, Interrupted
from dflpb._base.text import amount
from dflpb._base.types import Plan
from dflpb._cli import console, options, signals
from dflpb._cli.inputs import add_problem_arguments, input_paths, load_problem
from dflpb._cli.narrowing import bound_seconds, narrow
from dflpb._cli.outputs import PARTING_SECONDS, Outputs, add_output_arguments
from dflpb._cli.progress import Progress
from dflpb._cli.summary import print_answer, print_plan
from dflpb._io.formats.json_format import result_to_dict
from dflpb._model.budgets import KINDS, paper_budget
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._model.result import Result
from dflpb._solve.cluster.connection import connect
from dflpb._solve.entry import solve
from dflpb._solve.kinds import find_method

# The shares of --time-limit that the command's other solves may take.
BUDGET_SHARE = 0.4
BASELINE_SHARE = 0.05

_PAPER_OPTIONS: dict[str, tuple[Callable[[str], object], str, str]] = {
    "relaxation": (str, "LP", "paper, tight or literal: the LP behind the probabilities"),
    "alpha": (options.amount, "RISK", "of never drawing the likeliest layout; it sets the draws"),
    "cap": (options.count(1), "K", "the most plans to draw"),
    "smoothing": (options.amount, "SHARE", "of the probabilities that is spread evenly, 0 to 1"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "dflpb solve [FILE] [OPTIONS]"
    add_problem_arguments(parser)
    group = options.add_solve_arguments(parser)
    group.add_argument(
        "--budget-type",
        type=int,
        choices=KINDS,
        help="solve without a budget first, then with one of the paper's: that plan's spend in "
        "equal parts (1), half of each period's (2), or 10%% more than each period's (3)",
    )
    group.add_argument(
        "--bound-time",
        type=options.duration,
        metavar="SECONDS",
        help="time for tightening the lower bound, as part of --time-limit; by default up to 5 s "
        "where that helps, and 0 skips it",
    )
    group.add_argument(
        "--start", metavar="PLAN", help="a saved or edited plan; the result is never worse"
    )
    add_output_arguments(parser)
    group = parser.add_argument_group("the paper's method")
    for name, (kind, metavar, text) in _PAPER_OPTIONS.items():
        group.add_argument(f"--{name}", type=kind, metavar=metavar, help=text)


def run(args: argparse.Namespace) -> int:
    if args.budget_type and args.budget is not None:
        raise InputError("give either --budget or --budget-type, not both")
    outputs = Outputs(args, [*input_paths(args), *([args.start] if args.start else [])])
    problem = load_problem(args)
    outputs.check_for(problem)
    settings = _settings(args, problem)
    if args.start:
        rules = problem.replace(budget=None) if args.budget_type else problem
        settings["start"] = read_start(rules, args.start)

    with connect(args.scheduler) as client:
        if client is not None:
            settings["client"] = client
        job = _Job(problem, settings, outputs, args)
        result = job.run(args.budget_type)
        is_interrupted = signals.received()
        shown = None
        try:
            if job.bound_seconds and not is_interrupted and _may_narrow(result):
                outputs.keep_now(result)
                if not args.json:
                    print_plan(shown := result, job.budget_origin)
                    sys.stdout.flush()
                result = narrow(result, job.bound_seconds, settings.get("threads"))
                if job.compares:
                    baselines(result, PARTING_SECONDS)
        finally:
            # Saving comes before the answer, and a closed pipe or terminal cannot lose the plan.
            saved = outputs.save(result)
        if args.json:
            console.print_json(result_to_dict(result))
        else:
            if shown is not None and result.cost < shown.cost:
                console.heading("The proof found a cheaper plan, which replaces the one above.")
            if shown is None or result.cost < shown.cost:
                print_plan(result, job.budget_origin)
            print_answer(result, saved)
    if is_interrupted:
        console.note("interrupted; this is the best plan found so far")
    if len(saved) < len(outputs.paths):
        return 1
    # Ctrl-C during the bound only skips what is left of it.
    skipped = not is_interrupted and signals.exit_code() == 128 + signal.SIGINT
    return signals.exit_code() if signals.received() and not skipped else 0


def _may_narrow(result: Result) -> bool:
    target = result.settings.get("target")
    return result.status != "optimal" and (target is None or result.cost > target)


def _settings(args: argparse.Namespace, problem: AnyProblem) -> dict[str, Any]:
    settings = options.solve_settings(args)
    method = settings.get("method", "auto")
    known = find_method(problem, method).options()
    for name in _PAPER_OPTIONS:
        if (value := getattr(args, name)) is not None:
            if name not in known:
                raise InputError(f"--{name} is for --method paper, and the method is {method}")
            settings[name] = value
    return settings


def read_start(problem: AnyProblem, path: str) -> Plan | None:
    from dflpb._check.entry import check

    found = check(problem, path)
    if broken := found.violations:
        more = f" (and {len(broken) - 1} more; `dflpb check` lists them)" if broken[1:] else ""
        raise InputError(f"cannot start from {path}: {broken[0].message}{more}")
    return found.plan


class _Job:
    """The solves behind one command, which share its time limit."""

    def __init__(
        self,
        problem: AnyProblem,
        settings: dict[str, Any],
        outputs: Outputs,
        args: argparse.Namespace,
    ) -> None:
        self.problem = problem
        self.settings = settings
        self.outputs = outputs
        # Whether the result is shown beside never moving.
        self.compares = not args.json or outputs.need_baselines
        self.bound_time: float | None = args.bound_time
        self.bound_seconds = 0.0
        self.limit: float = settings.get("time_limit", math.inf)
        self.progress = Progress(self.limit)
        self.best: Result | None = None
        self.budget_origin: str | None = None

    def run(self, budget_type: int | None) -> Result:
        """Returns with signals held, so that nothing cuts the saving short."""
        try:
            with self.progress:
                self._solve(budget_type)
                signals.hold()
        except KeyboardInterrupt:
            signals.hold()
            if budget_type and self.budget_origin is None:
                raise  # no plan is known to fit a budget that is itself unknown
            if self.best is None:
                self.best = self._solve_briefly()
            if self.compares:
                baselines(self.best, PARTING_SECONDS)
        assert self.best is not None
        return self.best

    def _solve(self, budget_type: int | None) -> None:
        began = perf_counter()
        left = self.limit
        if budget_type:
            self._derive_budget(budget_type)
            left -= perf_counter() - began
        threads = self.settings.get("threads")
        self.bound_seconds = bound_seconds(self.problem, self.bound_time, max(0.0, left), threads)
        if math.isfinite(left):
            left -= self.bound_seconds
            kept = min(BASELINE_SECONDS, BASELINE_SHARE * self.limit)
            several = self.compares and self.problem.n_periods > 1
            self.settings["time_limit"] = max(0.0, left - kept if several else left)

        self.progress.begin("Solving")
        try:
            self.best = solve(self.problem, callback=self._watch, **self.settings)
        except Interrupted as stop:
            self.best = stop.result
            raise
        if self.compares:
            if self.problem.n_periods > 1:
                self.progress.begin("Comparing with never moving")
            left = self.limit - self.bound_seconds - (perf_counter() - began)
            baselines(self.best, min(left, BASELINE_SECONDS))

    def _watch(self, so_far: Result) -> None:
        self.best = so_far
        self.progress.show(so_far)
        self.outputs.keep(so_far)

    def _solve_briefly(self) -> Result:
        return solve(
            self.problem, "search", time_limit=PARTING_SECONDS, start=self.settings.get("start")
        )

    def _derive_budget(self, kind: int) -> None:
        """By the default method and seed, so that all methods and seeds face one budget."""
        self.progress.begin("Solving without a budget")
        shared = {
            key: value for key, value in self.settings.items() if key in ("threads", "client")
        }
        if math.isfinite(self.limit):
            shared["time_limit"] = BUDGET_SHARE * self.limit
        try:
            free = solve(self.problem.replace(budget=None), callback=self.progress.show, **shared)
        except Interrupted as stop:
            self._adopt_budget(stop.result, kind)
            raise
        self._adopt_budget(free, kind)

    def _adopt_budget(self, free: Result, kind: int) -> None:
        can_move = self.problem.initial_layout is not None
        budget = paper_budget(free.spend, kind, first_period=can_move)
        self.problem = self.problem.replace(budget=budget)
        self.budget_origin = (
            f"Budget type {kind}: {KINDS[kind]} (unbudgeted cost {amount(free.cost)})."
        )
        fits = model_of(self.problem).is_feasible(free.plan)
        # A method that the user chose is being studied, and must find its plan alone.
        if fits and find_method(self.problem, self.settings.get("method", "auto")).stands_for:
            self.settings.setdefault("start", free.plan)
