"""The arguments that describe a problem, shared by every command that reads one."""

from __future__ import annotations

import argparse
from dataclasses import fields
from pathlib import Path
from typing import Any

from dflpb._base.errors import InputError
from dflpb._cli import console
from dflpb._io.assemble import assemble
from dflpb._io.cells.sheets import is_source, split_source
from dflpb._io.parts.options import Options, several
from dflpb._model.kinds import AnyProblem

_MOST_NOTES = 8


def add_problem_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="?",
        help="a problem: a workbook, JSON, a QAPLIB file or a folder of published text files",
    )
    many: dict[str, Any] = {"nargs": "+", "action": "extend"}
    add = parser.add_argument_group(
        "flows", "A TABLE is a CSV, TSV, xlsx, xls or ods file, FILE:SHEET or FILE:SHEET!B4:J12."
    ).add_argument
    add(
        "--flow",
        metavar="TABLE",
        help="from-to charts or lists, in the order of the periods",
        **many,
    )
    add("--routings", metavar="TABLE", help="each product's steps")
    add("--demand", metavar="TABLE", help="each product's demand, by period", **many)
    add("--load-size", metavar="UNITS|TABLE", help="units that travel together (default: 1)")
    add("--closeness", metavar="TABLE", help="letters A, E, I, O, U, X; added to any flows", **many)
    add("--weights", metavar="A=4,E=3,...", help="what the letters count (default: 4,3,2,1,0,-1)")
    add(
        "--cost-per-trip",
        "--cost-per-trip-and-metre",
        metavar="COST|TABLE",
        help="of one trip over one unit of distance; multiplies the flows (default: 1)",
    )

    add = parser.add_argument_group("a floor of locations").add_argument
    add("--grid", metavar="ROWSxCOLUMNS", help="cells R1C1, R1C2, ...")
    add("--cell-size", metavar="SIZE|WIDTHxDEPTH", help="of a grid's cell (default: 1)")
    add("--distance", metavar="TABLE", help="a chart or a list of distances")
    add("--coordinates", metavar="TABLE", help="each location's x and y")
    add("--metric", metavar="rectilinear|straight-line", help="also between rectangles")
    add("--aisles", metavar="TABLE", help="a list of from, to, length and perhaps one-way")
    add(
        "--blocked",
        metavar="LOCATION,...",
        action="append",
        help="cells or junctions that hold nothing",
    )

    add = parser.add_argument_group(
        "a floor of rectangles",
        "A RECTANGLE is X,Y,WIDTH,HEIGHT. A length may have a unit, as in 60x40m; without one, it "
        "is in that of the sizes.",
    ).add_argument
    add("--areas", metavar="TABLE", help="each department's area, or its two rigid sides")
    add("--floor", metavar="WIDTHxDEPTH", help="the hall, or a file with it (default: proposed)")
    add("--max-aspect", metavar="RATIO", help="the longer side over the shorter, at most")
    add("--min-side", metavar="LENGTH", help="the shorter side, at least")
    add("--clearance", metavar="LENGTH", help="between any two departments (default: 0)")
    add(
        "--rotate",
        action=argparse.BooleanOptionalAction,
        help="whether rigid ones may be turned (default: yes)",
    )
    add(
        "--obstacles",
        metavar="TABLE|RECTANGLE",
        action="append",
        help="where nothing stands; repeatable",
    )
    add(
        "--zone",
        metavar="DEPARTMENT=RECTANGLE",
        action="append",
        help="keep it inside; or a TABLE; repeatable",
    )

    add = parser.add_argument_group("moves and rules").add_argument
    add("--shift-cost", metavar="COST|TABLE", help="what moving a department costs (default: 0)")
    add(
        "--shift-cost-per-distance",
        "--shift-cost-per-metre",
        metavar="COST|TABLE",
        help="added for each unit of distance moved",
    )
    add("--budget", metavar="A,B,...|TABLE", help="an allocation for each period, or none")
    add(
        "--carry-over",
        action=argparse.BooleanOptionalAction,
        help="whether unspent budget stays available (default: yes)",
    )
    add("--discount-rate", metavar="RATE", help="for each period, such as 0.08 or 8%%")
    add(
        "--pin",
        metavar="DEPARTMENT=PLACE",
        action="append",
        help="keep it at a location or on a RECTANGLE; repeatable",
    )
    add("--bar", metavar="DEPARTMENT=LOCATION", action="append", help="keep it away; repeatable")
    add("--initial-layout", metavar="TABLE|same-names", help="where the departments stand today")

    add = parser.add_argument_group("where a table is in doubt").add_argument
    add("--encoding", metavar="NAME", help="of text files, such as cp1250")
    add("--separator", metavar="MARK", help="of text files: one character, tab or space")
    add("--decimal", metavar="point|comma", help="the decimal mark")
    add("--labels", metavar="HOW", help="of charts: both, rows, columns, none, position, distinct")
    add("--column", metavar="ROLE=HEADER", action="append", help="of lists, such as volume=Pallets")


def given_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords for `dflpb.read`."""
    return {field.name: getattr(args, field.name, None) for field in fields(Options)}


def load_problem(args: argparse.Namespace) -> AnyProblem:
    """Says on standard error how tables were read, unless the output is for a program."""
    parts = assemble(args.file, Options(**given_options(args)))
    if parts.problem is None:
        raise InputError(parts.missing)
    notes = parts.reading.notes
    if parts.flows is not None and not getattr(args, "json", False):
        notes = [note for note in notes if "utf-8 text, separated by commas" not in note]
        for note in notes[:_MOST_NOTES]:
            console.note(note)
        if len(notes) > _MOST_NOTES:
            console.note(f"and {len(notes) - _MOST_NOTES} more notes, which dflpb inspect shows")
    parts.reading.issue_warnings()
    return parts.problem


def input_paths(args: argparse.Namespace) -> list[Path]:
    """Every file that the problem is read from, none of which an output may overwrite."""
    entries = [entry for value in given_options(args).values() for entry in several(value)]
    paths = [split_source(entry)[0] for entry in (args.file, *entries) if is_source(entry)]
    if args.file is not None:
        path = Path(args.file)
        if path.is_dir() or path.match("input*.txt"):
            folder = path if path.is_dir() else path.parent
            paths += [path, *folder.glob("*.[tT][xX][tT]")]
    return paths
