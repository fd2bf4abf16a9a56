"""Planners' files, beside `dflpb.read`: what was understood, flows alone, and a template."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher
from dflpb._base.types import Names, Numbers
from dflpb._io import write
from dflpb._io.assemble import assemble
from dflpb._io.cells.source import PathLike, as_path
from dflpb._io.parts.options import Options
from dflpb._io.workbook.template import example_plant
from dflpb._model.problem import Problem

__all__ = ["Inspection", "inspect", "read_flows", "write_template"]


@dataclass(frozen=True, eq=False)
class Inspection:
    """What was understood. Flows or a floor alone can be inspected; then `problem` is None.

    `notes` say how each table was read, and `warnings` what looks like a mistake.
    """

    problem: Problem | None
    departments: Names
    locations: Names
    periods: Names
    flow: Numbers | None
    distance: Numbers | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def inspect(path: PathLike | None = None, **options: Any) -> Inspection:
    """Takes the arguments of `dflpb.read`. The warnings are returned, and not issued."""
    parts = assemble(path, Options.of(options))
    problem, flows, floor = parts.problem, parts.flows, parts.floor
    notes, warnings = tuple(parts.reading.notes), tuple(parts.reading.warnings)
    if problem is not None:
        names = problem.departments, problem.locations, problem.periods
        return Inspection(problem, *names, problem.flow, problem.distance, notes, warnings)
    flow, distance = flows.values if flows else None, floor.distance if floor else None
    t, n = (0, 0) if flows is None else flows.values.shape[:2]
    return Inspection(
        None,
        _or_numbered(flows.departments if flows else None, "D", n),
        _or_numbered(
            floor.locations if floor else None, "L", 0 if floor is None else len(floor.distance)
        ),
        _or_numbered(flows.periods if flows else None, "", t),
        flow,
        distance,
        notes,
        (*warnings, parts.missing),
    )


def _or_numbered(names: Names | None, prefix: str, count: int) -> Names:
    return names or tuple(f"{prefix}{k + 1}" for k in range(count))


def read_flows(sources: Any, *, like: Problem, **options: Any) -> Numbers:
    """(T, N, N) from what `--flow` takes, in the order of another problem's names.

    A department that the tables lack has no flows. One period's flows hold in every period.
    """
    parts = assemble(None, Options.of({"flow": sources, **options}))
    flows, t, n = parts.flows, like.n_periods, like.n_departments
    assert flows is not None
    values = flows.values
    if len(values) not in (1, t):
        raise InputError(f"{flows.source} has {len(values)} periods, but the problem has {t}")
    order = [Matcher(flows.periods or ()).find(period) for period in like.periods]
    if set(order) == set(range(t)):
        values = values[np.array(order)]
    if flows.departments is None and values.shape[1] != n:
        raise InputError(
            f"{flows.source} has {values.shape[1]} departments, but the problem has {n}"
        )
    known = Matcher(like.departments, "department")
    at = [known.index(name, flows.source) for name in flows.departments or like.departments]
    if len(set(at)) < len(at):
        raise InputError(f"{flows.source} has one department in two spellings")
    placed = np.zeros((t, n, n), values.dtype)
    placed[np.ix_(range(t), at, at)] = values
    parts.reading.issue_warnings()
    return placed


def write_template(path: PathLike) -> None:
    """A filled-in example that explains itself, as .xlsx (or .json)."""
    if as_path(path).suffix.lower() not in (".xlsx", ".json"):
        raise InputError(f"cannot write {path}: a template is stored as .xlsx or .json")
    write(example_plant(), path)
