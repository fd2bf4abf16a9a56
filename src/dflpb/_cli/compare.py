"""dflpb compare: several methods on the same problems, budgets and seeds."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import groupby
from pathlib import Path
from typing import Any

from dflpb._base.cpus import MAX_THREADS
from dflpb._base.errors import InputError
from dflpb._base.files import check_distinct, check_output
from dflpb._base.text import amount, gap_percent
from dflpb._cli import console, signals
from dflpb._cli.options import add_solve_arguments, count, solve_settings
from dflpb._compare.cases import BUDGET_TYPES
from dflpb._compare.chart import check_can_draw
from dflpb._compare.results import Comparison
from dflpb._compare.rows import Row
from dflpb._compare.study import DEFAULT_METHODS, MOST_SEEDS, ComparisonInterrupted, compare
from dflpb._io.formats.json_format import FORMAT, plain
from dflpb._solve.cluster.connection import connect


def _words(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _seeds(text: str) -> int | list[int]:
    if "," in text:
        return [count(0, 2**64 - 1)(word) for word in _words(text)]
    return count(1, MOST_SEEDS)(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    study = parser.add_argument_group("the study")
    study.add_argument("files", nargs="+", metavar="FILE", help="a problem, as for dflpb solve")
    study.add_argument(
        "--methods",
        type=_words,
        default=DEFAULT_METHODS,
        metavar="M,M,...",
        help=f"default: {','.join(DEFAULT_METHODS)}",
    )
    study.add_argument(
        "--budget-types",
        type=_words,
        default="given",
        metavar="B,B,...",
        help=f"any of {', '.join(BUDGET_TYPES)} (default: given, the file's own budget)",
    )
    study.add_argument(
        "--seeds",
        type=_seeds,
        default=5,
        metavar="K",
        help="how many seeds, counting from 0, or a list such as 7,8 (default: 5)",
    )
    study.add_argument(
        "--threads", type=count(1, MAX_THREADS), metavar="K", help="for each run (default: 1)"
    )
    add_solve_arguments(parser, without=("method", "target", "seed", "threads"))
    output = parser.add_argument_group("output")
    output.add_argument("--csv", metavar="FILE", help="write the table, with more columns")
    output.add_argument(
        "--plot", metavar="FILE", help="draw it as .png, .svg or .pdf; needs matplotlib"
    )
    output.add_argument("--json", action="store_true", help="print it as JSON, with every run")
    output.add_argument(
        "--resume",
        metavar="FILE",
        help="record each run in this file as it ends, and skip the runs that it already has",
    )


def run(args: argparse.Namespace) -> int:
    _check_outputs(args)
    try:
        with connect(args.scheduler) as client, _counter() as show:
            comparison = compare(
                args.files,
                args.methods,
                budget_types=args.budget_types,
                seeds=args.seeds,
                resume=args.resume,
                client=client,
                callback=show,
                **solve_settings(args),
            )
    except ComparisonInterrupted as interruption:
        comparison = interruption.result
        if not comparison.trials:
            raise
    signals.hold()

    try:
        saved = _save(comparison, args)
    finally:
        if args.json:
            parts = {key: getattr(comparison, key) for key in ("planned", "rows", "trials")}
            console.print_json(plain({"format": FORMAT, **parts}))
        else:
            _print(comparison)
    if len(comparison.trials) < comparison.planned or signals.received():
        how = "the same command goes on from there" if args.resume else "--resume would keep them"
        console.note(
            f"interrupted after {len(comparison.trials)} of {comparison.planned} runs; {how}"
        )
        return signals.exit_code()
    if not any(row.runs for row in comparison.rows):
        raise InputError(f"no method could run: {comparison.rows[0].note}")
    return 0 if saved else 1


def _check_outputs(args: argparse.Namespace) -> None:
    # An input*.txt is read together with the data files beside it.
    beside = [Path(file).parent for file in args.files if Path(file).match("input*.txt")]
    paths = [path for path in (args.csv, args.plot, args.resume) if path is not None]
    for path in paths:
        check_output(path, args.files if path is args.resume else args.files + beside)
    check_distinct(paths)
    if args.plot is not None:
        check_can_draw(args.plot)


@contextmanager
def _counter() -> Iterator[Callable[[int, int], None]]:
    """Counts the runs on standard error, if that is a terminal, and leaves no trace."""

    def write(text: str) -> None:
        if console.is_terminal(sys.stderr):
            with suppress(OSError):
                print(f"\r\x1b[K{text}", end="", file=sys.stderr, flush=True)

    write("starting")
    try:
        yield lambda done, planned: write(f"{done} of {planned} runs")
    finally:
        write("")


def _save(comparison: Comparison, args: argparse.Namespace) -> bool:
    """Writes each file that can be written. Returns whether all were."""
    saved = True
    for path, write in ((args.csv, comparison.to_csv), (args.plot, comparison.plot)):
        try:
            if path is not None:
                write(path)
        except (OSError, InputError) as error:
            console.note(f"error: {path} is not saved: {getattr(error, 'strerror', None) or error}")
            saved = False
    return saved


def _print(comparison: Comparison) -> None:
    headers = ["Method", "Best", "Mean", "Spread", "Gap", "Hits", "Time", "To best"]
    cases = groupby(comparison.rows, lambda row: (row.instance, row.budget_type))
    for (instance, budget_type), group in cases:
        rows = list(group)
        solved = [row for row in rows if row.runs]
        console.say(f"{instance}, budget {budget_type}{_verdict(solved)}", "bold")
        if solved:
            console.table(headers, map(_cells, solved))
        for row in rows:
            if row.note:
                console.say(f"  {row.method}: {row.note}")
        console.say()
    console.say("Spread: standard deviation. Gap: the mean above the best cost found.", "dim")
    console.say("Hits: runs that reached that cost. Times are means.", "dim")


def _verdict(rows: list[Row]) -> str:
    if not rows or rows[0].reference is None or rows[0].lower_bound is None:
        return ""
    best, bound = amount(rows[0].reference), amount(rows[0].lower_bound)
    return f": optimum {best}" if rows[0].optimal else f": best found {best}, lower bound {bound}"


def _cells(row: Any) -> list[object]:
    whole = isinstance(row.best, int) and abs(row.best) >= 1000
    mean, spread = (round(x) if whole else x for x in (row.mean, row.spread))
    gap = gap_percent(row.gap)
    times = map(console.seconds, (row.seconds, row.seconds_to_best))
    return [row.method, row.best, mean, spread, gap, f"{row.hits}/{row.runs}", *times]
