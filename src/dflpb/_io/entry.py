"""Reads a problem, its flows alone, or a result."""

from __future__ import annotations

from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher
from dflpb._base.types import Numbers
from dflpb._io.assemble import assemble
from dflpb._io.cells.source import PathLike, as_path, decode, is_workbook, read_bytes, within
from dflpb._io.formats import json_format
from dflpb._io.parts.contents import Contents
from dflpb._io.parts.flow_finder import FlowFinder
from dflpb._io.parts.flows import placed, warn_of_look_alikes
from dflpb._io.parts.options import Options
from dflpb._io.tables.ledger import settle
from dflpb._model.kinds import AnyProblem
from dflpb._model.result import Result


def read(path: PathLike | None = None, **options: Any) -> AnyProblem:
    """A problem from a file or a folder, from tables that the options name, or from both.

    Args:
        path: JSON, a workbook, a text table, a QAPLIB file or a folder of published text files.
        **options: The command line's, with _ for -. A table is a path, "FILE:SHEET",
            "FILE:SHEET!B4:J12" or a pandas frame.
            Flows: flow, routings, demand, load_size, closeness, weights, cost_per_trip.
            Locations: grid, cell_size, distance, coordinates, metric, aisles, blocked.
            Rectangles: areas, floor, obstacles, clearance, max_aspect, min_side, rotate, zone.
            The rules: shift_cost, shift_cost_per_distance, budget, carry_over, discount_rate,
            pin, bar, initial_layout.
            To settle a doubt: encoding, separator, decimal, labels, column.

    What looks like a mistake gives an InputWarning. `dflpb.inputs.inspect` also tells how each
    table was read, and which cells were passed over. Sizes without locations give an AreaProblem.
    """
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


def read_flows(sources: Any, *, like: AnyProblem, **options: Any) -> Numbers:
    """(T, N, N) from what `--flow` takes, in the order of another problem's names.

    A department that the tables lack has no flows. One period's flows hold in every period.
    """
    given = Options.of({"flow": sources, **options})
    reading = given.reading()
    with np.errstate(over="ignore", invalid="ignore"):
        flows, t = FlowFinder(Contents([], given, reading)).flows(), like.n_periods
    if flows is None:
        raise InputError("no flows were given")
    warn_of_look_alikes(flows.departments or (), reading, flows.source)
    values = flows.values
    if len(values) not in (1, t):
        raise InputError(f"{flows.source} has {len(values)} periods, but the problem has {t}")
    order = [Matcher(flows.periods or ()).find(period) for period in like.periods]
    if set(order) == set(range(t)):
        values = values[np.array(order)]
    known = Matcher(like.departments, "department")
    values = placed(values, flows.departments, known, flows.source)
    settle(reading, like.departments)
    reading.issue_warnings()
    return values if len(values) == t else values.repeat(t, axis=0)
