"""`dflpb bound`: a cost that no plan can fall below."""

from __future__ import annotations

import argparse
import math

from dflpb._base.text import amount
from dflpb._cli import console, inputs, options, signals
from dflpb._solve.lower_bound import start_run, tighten

_TITLES = {
    "quick": "Quick",
    "exact": "Optimum, by dynamic programming",
    "forward": "Dynamic programming, unfinished",
    "gilmore_lawler": "Gilmore-Lawler",
    "eigenvalue": "Projected eigenvalue",
    "tight_lp": "Tight linear program",
    "eigenvalue_lp": "Linear program on eigenvalue costs",
    "semidefinite": "Semidefinite, periods apart",
    "coupled_semidefinite": "Semidefinite, periods coupled",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "dflpb bound [FILE] [OPTIONS]"
    group = parser.add_argument_group("bounding")
    group.add_argument(
        "--time-limit",
        type=options.duration,
        metavar="SECONDS",
        help="wall clock; the bound tightens with more (default: a few seconds' work)",
    )
    options.add_solve_arguments(
        parser, without=("method", "time_limit", "iterations", "target", "seed", "scheduler")
    )
    group.add_argument("--json", action="store_true", help="print one JSON object, for programs")
    inputs.add_problem_arguments(parser)


def run(args: argparse.Namespace) -> int:
    work = start_run(inputs.load_problem(args), args.time_limit, args.threads)
    interrupted = False
    try:
        tighten(work, work.remaining())
        signals.hold()
    except KeyboardInterrupt:
        signals.hold()
        if not math.isfinite(work.lower_bound):
            raise
        interrupted = True
        console.note("interrupted; this is the bound so far, and it is valid")
    reached, runtime = work.details["bounds"], work.monitor.elapsed()
    if args.json:
        console.print_json(
            {"format": 1, "lower_bound": work.lower_bound, "runtime": runtime, "bounds": reached}
        )
    else:
        console.say(f"No plan costs less than {amount(work.lower_bound)}.", "bold")
        console.say()
        rows = [[_TITLES[name], bound] for name, bound in reached.items()]
        console.table(["Bound", "Cost"], rows, align="lr")
        console.say()
        console.say(f"This took {console.seconds(runtime)}.")
    return signals.exit_code() if interrupted else 0
