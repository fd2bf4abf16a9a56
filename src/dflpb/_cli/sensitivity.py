"""`dflpb sensitivity`: how the plan and its cost respond to changed data."""

from __future__ import annotations

import argparse
from functools import partial

from dflpb._analysis.results import Response, Sensitivity, SensitivityPoint
from dflpb._analysis.sensitivity import FACTORS, RATES, sensitivity
from dflpb._base.text import amount, counted
from dflpb._cli import console, options, what_if

_TITLES = {"moving": "Moving costs", "handling": "Handling costs", "discount_rate": "Discount rate"}
_BEYOND = {
    "cheaper plan": "another plan is cheaper",
    "budget": "its moves no longer fit the budget",
    "not examined": "nothing was tried",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the values to try ('none' leaves a parameter out)")
    for flag, text, default in (
        ("--moving", "factors on the moving costs", FACTORS),
        ("--handling", "factors on the handling costs", FACTORS),
        ("--discount-rates", "rates a period, such as 0.1 or 10%%", RATES),
    ):
        what_if.add_list(group, flag, f"{text} (default: {','.join(map(str, default))})")
    what_if.add_shared_arguments(parser)


def run(args: argparse.Namespace) -> int:
    analyse = partial(sensitivity, **options.given(args, "moving", "handling", "discount_rates"))
    return what_if.conduct(args, "sensitivity", analyse, _show)


def _show(found: Sensitivity) -> None:
    moves = counted(len(found.result.breakdown.moves), "move")
    console.say(f"The plan costs {amount(found.result.cost)}, with {moves}.", "bold")
    for response in found.responses:
        if len(response.points) > 1:
            _show_response(response)


def _show_response(response: Response) -> None:
    is_rate = response.parameter == "discount_rate"

    def shown(value: float) -> str:
        return f"{100 * value:.4g}%" if is_rate else f"x{value:.4g}"

    console.heading(_TITLES[response.parameter])
    console.table(
        ["Rate" if is_rate else "Factor", "This plan", "Best found", "Regret", "Moves", ""],
        [[shown(point.value), *_cells(point)] for point in response.points],
        align="rrrrrl",
    )
    best = "is proven the best" if response.proven else "stays the best of those found"
    console.say(f"  The plan {best} from {shown(response.low)} to {shown(response.high)}.")
    if not (is_rate and response.low == 0):
        console.say(f"  Below that, {_BEYOND[response.below]}.")
    console.say(f"  Above that, {_BEYOND[response.above]}.")


def _cells(point: SensitivityPoint) -> list[object]:
    own = "over budget" if point.plan_cost is None else point.plan_cost
    if point.result is None:
        return [own, None, None, None, "no plan found within the budget"]
    moves = len(point.result.breakdown.moves)
    remark = "this plan" if point.same_plan else "another plan"
    return [own, point.result.cost, point.regret, moves, remark]
