"""Stores a problem or a result in the format that the file's name asks for."""

from __future__ import annotations

from dflpb._base.errors import InputError
from dflpb._base.files import PathLike, atomic_write
from dflpb._io.cells.source import as_path
from dflpb._io.formats import json_format, published
from dflpb._model.kinds import AnyProblem, on_locations
from dflpb._model.result import Result
from dflpb._report.export import csv_bytes

RESULT_SUFFIXES = (".json", ".xlsx", ".csv", ".svg", ".dxf")


def write(value: AnyProblem | Result, path: PathLike) -> None:
    """Stores a problem (.json, .xlsx, .dat) or a result (.json, .xlsx, .csv, .svg, .dxf).

    It never leaves half a file.
    """
    path = as_path(path)
    suffix = path.suffix.lower()
    if not isinstance(value, AnyProblem | Result):
        raise InputError(f"write needs a Problem or a Result, not {type(value).__name__}")
    is_result = isinstance(value, Result)
    known = RESULT_SUFFIXES if is_result else (".json", ".xlsx", ".dat")
    if suffix not in (*known, ""):
        what = "a result" if is_result else "a whole problem"
        raise InputError(f"cannot write {path}: {what} is stored as {', '.join(known)}")
    if isinstance(value, Result):
        data = _result_bytes(value, suffix)
    elif suffix == ".xlsx":
        from dflpb._io.workbook.writer import write_workbook

        with atomic_write(path) as file:
            return write_workbook(value, file)
    elif suffix == ".dat":
        data = published.format_qaplib(on_locations(value, "a QAPLIB file")).encode()
    else:
        data = json_format.dumps(json_format.problem_to_dict(value)).encode() + b"\n"
    with atomic_write(path) as file:
        file.write(data)


def _result_bytes(result: Result, suffix: str) -> bytes:
    if suffix == ".xlsx":
        from dflpb._report.workbook import workbook_bytes

        return workbook_bytes(result)
    if suffix == ".csv":
        return csv_bytes(result)
    if suffix == ".svg":
        from dflpb._report.poster import svg_bytes

        return svg_bytes(result)
    if suffix == ".dxf":
        from dflpb._report.areas.cad import dxf_bytes

        return dxf_bytes(result)
    return json_format.dumps(json_format.result_to_dict(result)).encode() + b"\n"
