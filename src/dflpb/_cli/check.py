"""dflpb check: costs a plan that a person made or edited, and names each rule that it breaks."""

from __future__ import annotations

import argparse
from typing import Any

from dflpb._base.errors import InputError
from dflpb._base.text import amount, counted
from dflpb._check import Check
from dflpb._check.entry import check
from dflpb._check.names import quoted
from dflpb._cli import console
from dflpb._cli.inputs import add_problem_arguments, load_problem
from dflpb._io.formats.json_format import FORMAT, plain
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._report.tables import cost_table

BROKEN_RULE = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_problem_arguments(parser)
    parser.add_argument(
        "plan", metavar="PLAN", help="a workbook, a CSV or JSON file, or a QAPLIB solution"
    )
    # argparse skips an optional positional for good once an option follows it, which would refuse
    # `FILE --json PLAN`. So each takes one word if there is one, and `run` sorts them out.
    for action in parser._actions:  # noqa: SLF001
        if action.dest in ("file", "plan"):
            action.nargs, action.required = None, False
    parser.usage = "%(prog)s [FILE] PLAN [options]"
    parser.add_argument("--json", action="store_true", help="print JSON for programs")
    parser.epilog = "The exit code is 0 if the plan keeps every rule, and 1 if it breaks one."


def run(args: argparse.Namespace) -> int:
    if args.plan is None:
        args.file, args.plan = None, args.file
    if args.plan is None:
        raise InputError("the plan is missing: dflpb check FILE PLAN, or check PLAN --flow ...")
    problem = load_problem(args)
    found = check(problem, args.plan)
    if args.json:
        console.print_json(_as_json(found))
    else:
        _show(problem, found)
    return 0 if found.feasible else BROKEN_RULE


def _as_json(found: Check) -> Any:
    data = {"format": FORMAT, "feasible": found.feasible, "cost": found.cost, "plan": found.plan}
    for key in ("handling", "spend", "available", "left_over", "moves"):
        data[key] = getattr(found.breakdown, key, None)
    return plain(data | {"violations": found.violations})


def _show(problem: AnyProblem, found: Check) -> None:
    static = model_of(problem).is_static
    if found.breakdown is None:
        console.say("The plan has no cost until each department has a place of its own.")
    else:
        if not static:
            costs = cost_table(problem, found.breakdown)
            console.table(costs.head, costs.rows, footer=costs.total)
            console.say()
        moves = counted(len(found.breakdown.moves), "move")
        console.say(f"Total cost {amount(found.breakdown.cost)}, with {moves}", "bold")
    if found.feasible:
        console.say("The plan keeps every rule.", "green")
        return
    console.say(f"The plan breaks {counted(len(found.violations), 'rule')}:", "bold red")
    for violation in found.violations:
        when = f"period {quoted(violation.period)}: " if static else ""
        console.say(f"  - {violation.message.removeprefix(when)}")
