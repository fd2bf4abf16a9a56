"""Reads and writes problems and results. One format a file, over one table reader.

source (bytes, text) → sheets (cells) → survey, records (tables) → flows, floors, rules → assemble
"""

from __future__ import annotations

from typing import Any

from dflpb._base.errors import InputError
from dflpb._base.files import atomic_write
from dflpb._io.cells.source import PathLike, as_path, decode, is_workbook, read_bytes, within
from dflpb._io.formats import json_format, published
from dflpb._model.problem import Problem
from dflpb._model.result import Result

__all__ = ["read", "read_result", "write"]


def read(path: PathLike | None = None, **options: Any) -> Problem:
    """A problem from a file or a folder, from tables that the options name, or from both.

    Args:
        path: JSON, a workbook, a text table, a QAPLIB file or a folder of published text files.
        **options: The command line's, with _ for -. A table is a path, "FILE:SHEET",
            "FILE:SHEET!B4:J12" or a pandas frame.
            Flows: flow, routings, demand, load_size, closeness, weights.
            The floor: grid, cell_size, distance, coordinates, metric, aisles, blocked.
            The rules: shift_cost, shift_cost_per_distance, budget, carry_over, discount_rate,
            pin, bar, initial_layout.
            To settle a doubt: encoding, separator, decimal, labels, column.

    What looks like a mistake gives an InputWarning. `dflpb.inputs.inspect` also tells how each
    table was read.
    """
    from dflpb._io.assemble import assemble
    from dflpb._io.parts.options import Options

    parts = assemble(path, Options.of(options))
    if parts.problem is None:
        raise InputError(parts.missing)
    parts.reading.issue_warnings()
    return parts.problem


def read_result(path: PathLike) -> Result:
    """A result that `write` or `dflpb solve --out` stored as JSON, with its problem."""
    path = as_path(path)
    with within(path):
        data = read_bytes(path)
        if is_workbook(data):
            raise InputError("only JSON holds a whole result; dflpb.check reads a workbook's plan")
        return json_format.result_from_dict(json_format.parse(decode(data)[0]))


def write(value: Problem | Result, path: PathLike) -> None:
    """Stores a problem (.json, .xlsx, .dat) or a result (.json, .xlsx, .csv). Never half a file."""
    path = as_path(path)
    suffix = path.suffix.lower()
    if not isinstance(value, Problem | Result):
        raise InputError(f"write needs a Problem or a Result, not {type(value).__name__}")
    is_result = isinstance(value, Result)
    known = (".json", ".xlsx", ".csv" if is_result else ".dat")
    if suffix not in (*known, ""):
        what = "a result" if is_result else "a whole problem"
        raise InputError(f"cannot write {path}: {what} is stored as {', '.join(known)}")
    if isinstance(value, Result) and suffix in (".xlsx", ".csv"):
        from dflpb._report.export import write_plan

        write_plan(value, path)
        return
    with atomic_write(path) as file:
        if isinstance(value, Result):
            file.write(json_format.dumps(json_format.result_to_dict(value)).encode() + b"\n")
        elif suffix == ".xlsx":
            from dflpb._io.workbook.writer import write_workbook

            write_workbook(value, file)
        elif suffix == ".dat":
            file.write(published.format_qaplib(value).encode())
        else:
            file.write(json_format.dumps(json_format.problem_to_dict(value)).encode() + b"\n")
