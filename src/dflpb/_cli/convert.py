"""dflpb convert: writes a problem in another format."""

from __future__ import annotations

import argparse

from dflpb._base.errors import InputError
from dflpb._base.files import check_output
from dflpb._cli import console
from dflpb._cli.inputs import add_problem_arguments, input_paths, load_problem
from dflpb._model.kinds import model_of
from dflpb._write import write


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_problem_arguments(parser)
    parser.add_argument("target", metavar="OUT", nargs="?", help="a .json, .xlsx or .dat file")
    parser.add_argument("--out", metavar="FILE", help="the same as OUT")


def run(args: argparse.Namespace) -> int:
    if args.out is not None and args.target is not None:
        raise InputError("give either OUT or --out, not both")
    target = args.out or args.target
    if target is None:
        raise InputError("convert needs a file to write: dflpb convert FILE OUT, or --out FILE")
    check_output(target, input_paths(args))
    problem = load_problem(args)
    write(problem, target)
    console.say(f"Wrote {target}: {model_of(problem).size_in_words()}")
    return 0
