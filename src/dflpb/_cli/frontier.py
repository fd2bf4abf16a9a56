"""`dflpb frontier`: what each size of budget buys."""

from __future__ import annotations

import argparse
from functools import partial

from dflpb._analysis.budget_frontier import frontier
from dflpb._analysis.results import Frontier
from dflpb._base.text import amount, gap_percent, percent
from dflpb._cli import console, options, what_if


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the budgets to try")
    totals = group.add_mutually_exclusive_group()
    totals.add_argument(
        "--points",
        type=lambda text: text if text == "all" else options.count(2)(text),
        metavar="K",
        help="how many totals from nothing to enough, or 'all' for every step (default: 10)",
    )
    what_if.add_list(totals, "--budgets", "the totals", options.amount)
    shares = "how a total is divided among the periods (default: as the problem's budget is)"
    what_if.add_list(group, "--shares", shares)
    what_if.add_shared_arguments(parser)


def run(args: argparse.Namespace) -> int:
    analyse = partial(frontier, **options.given(args, "points", "budgets", "shares"))
    return what_if.conduct(args, "frontier", analyse, _show)


def _show(found: Frontier) -> None:
    console.say("What each total budget buys", "bold")
    console.table(
        ["Budget", "Needed", "Moves", "Cost", "Saving", "Return", "Gap"],
        [
            [
                point.budget,
                point.needed,
                len(point.result.breakdown.moves),
                point.cost,
                found.points[0].cost - point.cost,
                point.marginal,
                "optimal" if point.result.status == "optimal" else gap_percent(point.result.gap),
            ]
            for point in found.points
        ],
        align="r",
    )
    console.say()
    problem = found.result.problem
    parts = zip(problem.periods, found.shares, strict=True)
    shares = ", ".join(f"{percent(share)} in period {name}" for name, share in parts if share)
    carry = "carries over" if problem.carry_over else "is lost"
    console.say(f"A total is allocated {shares}; what is not spent {carry}.")
    console.say("Costs include the moves. 'Needed' is the least total that the plan fits.")
    console.say("'Return' is the next row's extra saving, divided by its extra budget.")
    console.say(f"No cheaper plan was found with more than {amount(found.enough)}.")
