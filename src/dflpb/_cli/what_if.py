"""What the commands frontier, sensitivity and uncertainty share."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from dflpb._analysis.baselines import baselines
from dflpb._analysis.documents import analysis_to_dict
from dflpb._base.errors import Interrupted
from dflpb._cli import console, options, signals
from dflpb._cli.inputs import add_problem_arguments, input_paths, load_problem
from dflpb._cli.outputs import PARTING_SECONDS, Outputs
from dflpb._solve.cluster.connection import connect


def add_shared_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [FILE] [OPTIONS]"
    add_problem_arguments(parser)
    options.add_solve_arguments(parser, without=("target",))
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print the answer as JSON, for programs")
    group.add_argument("--report", metavar="FILE.html", help="write a page to read and print")
    group.add_argument("--out", metavar="FILE", help="keep the chosen plan, as `solve --out` does")


def fraction(text: str) -> float:
    """An argparse type for a number or a percentage: 0.9 or 90%."""
    text = text.strip()
    return options.amount(text[:-1]) / 100 if text.endswith("%") else options.amount(text)


def add_list(
    group: argparse._ActionsContainer, flag: str, text: str, kind: Callable[[str], float] = fraction
) -> None:
    """A flag that takes numbers with commas between them, or "none"."""

    def numbers(given: str) -> list[float]:
        return [] if given == "none" else [kind(part) for part in given.split(",")]

    group.add_argument(flag, type=numbers, metavar="A,B,...", help=text)


def conduct(
    args: argparse.Namespace,
    section: str,
    analyse: Callable[..., Any],
    show: Callable[[Any], None],
    inputs: Sequence[Path] = (),
) -> int:
    """Runs `analyse(problem, **settings)`; saves and prints its answer, also after Ctrl-C."""
    outputs = Outputs(args, [*input_paths(args), *inputs])
    problem = load_problem(args)
    outputs.check_for(problem)
    with connect(args.scheduler) as client:
        try:
            answer = analyse(problem, client=client, **options.solve_settings(args))
            signals.hold()
        except Interrupted as stop:
            signals.hold()
            answer = stop.result
        if signals.received() and outputs.need_baselines:
            baselines(answer.result, PARTING_SECONDS)
        # Saving comes first, so that a closed pipe cannot lose it; a full disk must not either.
        saved = outputs.save(answer.result, **{section: answer})
        if args.json:
            console.print_json(analysis_to_dict(answer))
        else:
            show(answer)
            if saved:
                console.say()
                console.say(f"Saved {' and '.join(saved)}")
    if signals.received():
        console.note("interrupted; this is what was found so far")
    elif not answer.complete:
        console.warn("the time limit ended the analysis early; this is what was found so far")
    if len(saved) < len(outputs.paths):
        return 1
    return signals.exit_code() if signals.received() else 0
