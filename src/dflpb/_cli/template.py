"""dflpb template: writes a workbook to fill in."""

from __future__ import annotations

import argparse
import os

from dflpb._base.errors import InputError
from dflpb._base.files import check_output
from dflpb._cli import console
from dflpb.inputs import write_template


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", metavar="FILE", help="where to write it, such as plant.xlsx")
    parser.add_argument("--areas", action="store_true", help="for departments of different sizes")
    parser.add_argument("--force", action="store_true", help="replace a file that is there")


def run(args: argparse.Namespace) -> int:
    check_output(args.path)
    # The file may be an earlier template that somebody has filled in.
    if os.path.isfile(args.path) and os.path.getsize(args.path) and not args.force:
        raise InputError(f"{args.path} is there already; choose another name, or pass --force")
    write_template(args.path, areas=args.areas)
    console.say(f"Wrote {args.path}. Put in your own values, then run: dflpb solve {args.path}")
    return 0
