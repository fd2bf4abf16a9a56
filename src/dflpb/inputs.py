"""Planners' files, beside `dflpb.read`: what was understood, flows alone, and a template."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from dflpb._base.errors import InputError
from dflpb._base.types import Names, Numbers
from dflpb._base.validation import numbered
from dflpb._io.assemble import assemble
from dflpb._io.cells.source import PathLike, as_path
from dflpb._io.entry import read_flows
from dflpb._io.parts.options import Options
from dflpb._io.workbook.template import example_hall, example_plant
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._write import write

__all__ = ["Inspection", "inspect", "read_flows", "write_template"]


@dataclass(frozen=True, eq=False)
class Inspection:
    """What was understood. Flows or a floor alone can be inspected; then `problem` is None.

    `notes` say how each table was read, and `warnings` what looks like a mistake. Each of `tables`
    has its "place", what it "holds" and the role of each of its "columns". Each of `passed_over`
    has a "place" and "what" stands there. Together they cover every filled cell.
    """

    problem: AnyProblem | None
    departments: Names
    locations: Names
    periods: Names
    flow: Numbers | None
    distance: Numbers | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    tables: tuple[dict[str, Any], ...] = ()
    passed_over: tuple[dict[str, str], ...] = ()


def inspect(path: PathLike | None = None, **options: Any) -> Inspection:
    """Takes the arguments of `dflpb.read`. The warnings are returned, and not issued."""
    parts = assemble(path, Options.of(options))
    problem, flows, floor = parts.problem, parts.flows, parts.floor
    notes, warnings = tuple(parts.reading.notes), tuple(parts.reading.warnings)
    account = tuple(parts.account.tables), tuple(parts.account.passed_over)
    if problem is not None:
        model = model_of(problem)
        places, ways = model.axes.get("location", ()), model.arguments().get("distance")
        names = problem.departments, places, problem.periods
        return Inspection(problem, *names, problem.flow, ways, notes, warnings, *account)
    departments = periods = places = Names()
    if flows is not None:
        t, n, _ = flows.values.shape
        departments, periods = (
            flows.departments or numbered("D", n),
            flows.periods or numbered("", t),
        )
    if floor is not None:
        places = floor.locations or numbered("L", len(floor.distance))
    flow, ways = flows.values if flows else None, floor.distance if floor else None
    warnings += (parts.missing,)
    return Inspection(None, departments, places, periods, flow, ways, notes, warnings, *account)


def write_template(path: PathLike, *, areas: bool = False) -> None:
    """A filled-in example that explains itself, as .xlsx or .json; with `areas`, of rectangles."""
    if as_path(path).suffix.lower() not in (".xlsx", ".json"):
        raise InputError(f"cannot write {path}: a template is stored as .xlsx or .json")
    write(example_hall() if areas else example_plant(), path)
