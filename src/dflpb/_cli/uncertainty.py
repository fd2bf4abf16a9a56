"""`dflpb uncertainty`: one plan for demand scenarios, or for fuzzy flows and moving costs."""

from __future__ import annotations

import argparse
import textwrap
from functools import partial

from dflpb._analysis.fuzzy import solve_fuzzy
from dflpb._analysis.records import Source
from dflpb._analysis.results import Outcome, Uncertainty
from dflpb._analysis.scenarios import solve_scenarios
from dflpb._base.errors import InputError
from dflpb._base.text import amount, gap_percent, percent
from dflpb._base.validation import as_names
from dflpb._cli import console, options, what_if
from dflpb._cli.layouts import print_layouts
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheets import split_source

_FUZZY = ("ranges", "flow_range", "flow_spread", "shift_spread", "confidence")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("demand scenarios")
    either = group.add_mutually_exclusive_group()
    either.add_argument(
        "--scenario",
        action="append",
        default=[],
        type=_scenario,
        metavar="NAME=FLOWS",
        help="one scenario: a factor on the problem's flows, or a file of flows; repeatable",
    )
    either.add_argument(
        "--scenarios",
        metavar="SHEET",
        help="a table with the columns scenario, weight, period, from, to, and flow or factor",
    )
    weights = "each scenario's weight, in order (default: the sheet's, or equal)"
    what_if.add_list(group, "--probabilities", weights)
    group = parser.add_argument_group("or triangular fuzzy numbers")
    group.add_argument(
        "--ranges",
        metavar="SHEET",
        help="tables with the columns low and high, for flows (from, to) or moves (department)",
    )
    either = group.add_mutually_exclusive_group()
    either.add_argument("--flow-range", nargs=2, metavar=("LOW", "HIGH"), help="two files of flows")
    either.add_argument(
        "--flow-spread",
        type=what_if.fraction,
        metavar="SHARE",
        help="every flow may be this much lower or higher, such as 20%%",
    )
    for flag, text in (
        ("--shift-spread", "the same for every moving cost"),
        ("--confidence", "at which the budget must hold and plans are ranked (default: 90%%)"),
    ):
        group.add_argument(flag, type=what_if.fraction, metavar="SHARE", help=text)
    what_if.add_shared_arguments(parser)


def run(args: argparse.Namespace) -> int:
    fuzzy = options.given(args, *_FUZZY)
    if args.scenarios is not None or args.scenario:
        if fuzzy:
            flag = next(iter(fuzzy)).replace("_", "-")
            raise InputError(f"--{flag} is for fuzzy numbers; it does not go with scenarios")
        analyse = partial(solve_scenarios, scenarios=_scenarios(args), weights=args.probabilities)
    elif args.probabilities is not None:
        raise InputError("--probabilities needs --scenarios or --scenario")
    elif fuzzy.keys() - {"confidence"}:
        analyse = partial(
            solve_fuzzy,
            ranges=None if args.ranges is None else _source(args, args.ranges),
            flow=args.flow_spread
            or (args.flow_range and [_source(args, name) for name in args.flow_range]),
            shift_cost=args.shift_spread,
            **options.given(args, "confidence"),
        )
    else:
        raise InputError(
            "say what is uncertain, with --scenarios, --ranges, --flow-spread or --shift-spread"
        )
    names = [args.scenarios, args.ranges, *(args.flow_range or ())]
    names += [value for _, value in args.scenario]
    sheets = [split_source(name)[0] for name in names if isinstance(name, str)]
    return what_if.conduct(args, "uncertainty", analyse, _show, sheets)


def _scenario(text: str) -> tuple[str, float | str]:
    """An argparse type for NAME=FACTOR or NAME=FILE."""
    name, _, value = text.partition("=")
    if not name or not value:
        raise argparse.ArgumentTypeError(f"{text!r:.40} is neither NAME=FACTOR nor NAME=FILE")
    try:
        return name, what_if.fraction(value)
    except argparse.ArgumentTypeError:
        return name, value


def _scenarios(args: argparse.Namespace) -> Source | dict[str, float | Source]:
    if args.scenarios is not None:
        return _source(args, args.scenarios)
    as_names("scenario", [name for name, _ in args.scenario], len(args.scenario), "")
    return {name: _source(args, v) if isinstance(v, str) else v for name, v in args.scenario}


def _source(args: argparse.Namespace, path: str) -> Source:
    """The flags that say how to read the problem's tables hold for this one too."""
    return Source(path, Reading(**options.given(args, "encoding", "separator", "decimal")))


def _show(found: Uncertainty) -> None:
    result = found.result
    for line in textwrap.wrap(found.rule, console.page_width()):
        console.say(line)
    print_layouts(result.problem, result.plan)
    console.heading("If each comes true")
    headers: list[object] = ["Scenario", "Weight", "This plan", "Best for it", "Regret", ""]
    rows = [headers, *map(_cells, found.outcomes)]
    if found.kind == "fuzzy":
        rows = [[row[0], *row[2:]] for row in rows]
    console.table(rows[0], rows[1:], align="l" + "r" * (len(rows[0]) - 2) + "l")
    if found.spend is not None and found.spend.any():
        console.heading("Spend")
        periods = zip(result.problem.periods, *found.spend, strict=True)
        console.table(["Period", "Low", "Likely", "High"], periods)
    console.say()
    span = f"from {amount(found.low)} to {amount(found.high)}"
    console.say(f"The plan costs {span}, and is expected to cost {amount(found.expected)}.", "bold")
    if found.confidence is not None:
        level = percent(found.confidence)
        console.say(f"At {level} confidence it costs at most {amount(result.cost)}.")
    if found.budget_confidence is not None and result.problem.budget is not None:
        console.say(f"It keeps to the budget at {percent(found.budget_confidence)} confidence.")
    if result.status == "optimal":
        console.say("It is proven the best by this rule.")
    else:
        console.say(f"By this rule, no plan can be more than {gap_percent(result.gap)} better.")


def _cells(entry: Outcome) -> list[object]:
    return [
        entry.name,
        None if entry.weight is None else percent(entry.weight),
        entry.cost,
        entry.best and entry.best.cost,
        entry.regret,
        "" if entry.within_budget else "over budget",
    ]
