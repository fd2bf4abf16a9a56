"""Demand scenarios and fuzzy ranges from spreadsheets, as in docs/planners/what-if.md."""

from __future__ import annotations

import math
import os
from typing import Any

import numpy as np

from dflpb._analysis.records import Record, Source, read_records
from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, key, label
from dflpb._base.types import Numbers
from dflpb._io.entry import read_flows
from dflpb._io.tables.schemas import RANGES, SCENARIOS
from dflpb._model.kinds import AnyProblem, model_of

Corners = tuple[Numbers, Numbers, Numbers]
Scope = tuple[int | None, ...]  # a period and one or two departments; None is all of them


class _Scopes:
    """Reads which entries a row speaks of, and refuses to hear of the same ones twice."""

    def __init__(self, problem: AnyProblem) -> None:
        self.periods = Matcher(problem.periods, "period")
        self.departments = Matcher(problem.departments, "department")
        self.seen: dict[object, Record] = {}

    def read(self, record: Record, roles: tuple[str, ...], group: object = None) -> Scope:
        scope = (
            record.index("period", self.periods),
            *(record.index(role, self.departments) for role in roles),
        )
        earlier = self.seen.setdefault((group, scope), record)
        if earlier is not record:
            raise InputError(f"{record.place()} is about the same thing as {earlier.place()}")
        return scope


def _part(array: Numbers, scope: Scope) -> Numbers:
    """A view of the entries in scope."""
    if array.ndim == 5:
        array = array.transpose(0, 1, 3, 2, 4)
    return array[tuple(slice(None) if k is None else slice(k, k + 1) for k in scope)]


def _widest_first(entries: list[tuple[Scope, Record]]) -> list[tuple[Scope, Record]]:
    """So that the rows' order does not matter: naming departments outranks naming a period."""
    return sorted(entries, key=lambda entry: [k is not None for k in (*entry[0][1:], entry[0][0])])


def read_chart(path: str | os.PathLike[str], problem: AnyProblem) -> Numbers:
    """All flows of one case, from any table of flows, in the order of the problem's names."""
    if problem.flow is None:
        raise InputError(f"{os.fspath(path)}: a problem with general costs takes no table of flows")
    reading = path.reading if isinstance(path, Source) else None
    options = {name: getattr(reading, name, None) for name in ("encoding", "separator", "decimal")}
    return read_flows(os.fspath(path), like=problem, **options)


def read_scenarios(
    path: str | os.PathLike[str], problem: AnyProblem
) -> tuple[dict[str, Numbers], dict[str, float] | None]:
    """Each scenario's flows, and the weights if the file has any."""
    scopes = _Scopes(problem)
    records, reading = read_records(path, SCENARIOS, scopes.departments, scopes.periods)
    if not any(record.columns.keys() & {"flow", "factor"} for record in records):
        raise InputError(
            f"{os.fspath(path)} has no scenarios: it needs a table with the column 'scenario', "
            "and 'factor' or else 'from', 'to' and 'flow'"
        )
    groups = _by_scenario(records)
    limits.check_shape("the scenarios", (len(groups), *model_of(problem).demand().shape))
    flows = {name: _flows(problem, scopes, name, rows) for name, rows in groups.items()}
    weights = _weights(groups)
    if weights and 0 < max(weights.values()) < 1:
        total = math.fsum(weights.values())
        if abs(total - 1) > 0.015:
            reading.warn(
                f"{os.fspath(path)}: the weights add up to {total:g}, and were scaled to 1"
            )
    reading.issue_warnings()
    return flows, weights


def _by_scenario(records: list[Record]) -> dict[str, list[Record]]:
    """A row without a name belongs to the scenario above it."""
    groups: dict[str, list[Record]] = {}
    names: dict[str, str] = {}
    name, table = None, None
    for record in records:
        if "scenario" in record.cells:
            cell = record.cells["scenario"]
            name, table = names.setdefault(key(cell).rstrip(".:;,"), label(cell)), record.columns
        if name is None or record.columns is not table:
            raise InputError(f"{record.place('scenario')} is empty; name the scenario")
        groups.setdefault(name, []).append(record)
    return groups


def _weights(groups: dict[str, list[Record]]) -> dict[str, float] | None:
    weights: dict[str, float] = {}
    for name, rows in groups.items():
        for record in rows:
            if (weight := record.values.get("weight")) is None:
                continue
            if weight < 0:
                raise InputError(f"{record.place('weight')}: a weight cannot be negative")
            if weights.setdefault(name, weight) != weight:
                raise InputError(
                    f"{record.place('weight')}: scenario {name!r:.60} has the weight {weight:g} "
                    f"here and {weights[name]:g} before"
                )
    for name, rows in groups.items():
        if weights and name not in weights:
            raise InputError(f"{rows[0].place('weight')}: scenario {name!r:.60} has no weight")
    return weights or None


def _flows(problem: AnyProblem, scopes: _Scopes, name: str, rows: list[Record]) -> Numbers:
    flow = model_of(problem).demand().astype(np.float64)
    amounts = []
    for record in rows:
        given = record.values.keys() & {"flow", "factor"}
        if len(given) > 1:
            raise InputError(f"{record.place()} has both a flow and a factor; keep one")
        if not given:
            if record.cells.keys() & {"from", "to", "period"}:
                raise InputError(f"{record.place()} has neither a flow nor a factor")
            continue
        scope = scopes.read(record, ("from", "to"), name)
        if "flow" in given:
            _check_amounts(record, scope, problem.flow)
            amounts.append((scope, record))
        elif record.values["factor"] < 0:
            raise InputError(f"{record.place('factor')}: a factor cannot be negative")
        else:
            with np.errstate(over="ignore", invalid="ignore"):  # Problem refuses the outcome
                _part(flow, scope)[...] *= record.values["factor"]
    for scope, record in _widest_first(amounts):
        _part(flow, scope)[...] = record.values["flow"]
    return flow


def _check_amounts(record: Record, scope: Scope, array: Numbers | None) -> None:
    if array is None:
        raise InputError(f"{record.place()}: general costs take a factor or a spread, not amounts")
    if len(scope) == 3 and None in scope[1:]:
        raise InputError(f"{record.place()}: an amount of flow needs both 'from' and 'to'")


def read_ranges(
    path: str | os.PathLike[str], problem: AnyProblem
) -> tuple[Corners | None, Corners | None]:
    """The low, likely and high flows, and moving costs; None for those that the file leaves out."""
    scopes = _Scopes(problem)
    records, reading = read_records(path, RANGES, scopes.departments, scopes.periods)
    if not records:
        raise InputError(
            f"{os.fspath(path)} has no ranges: it needs a table with the columns 'from' and 'to', "
            "or 'department', and with 'low' and 'high', or 'spread'"
        )
    flows: list[tuple[Scope, Record]] = []
    moves: list[tuple[Scope, Record]] = []
    for record in records:
        ends = {"from", "to", "department"}
        named = record.cells.keys() & ends or record.columns.keys() & ends
        is_move = "department" in named
        if is_move and named & {"from", "to"}:
            raise InputError(
                f"{record.place()} must name either a department, for its moving cost, or 'from' "
                "and 'to', for a flow; write 'all' for all of them"
            )
        scope = scopes.read(record, ("department",) if is_move else ("from", "to"))
        if not record.values:
            raise InputError(f"{record.place()} gives neither low and high nor a spread")
        if record.values.keys() != {"spread"}:
            _check_amounts(record, scope, problem.shift_cost if is_move else problem.flow)
        (moves if is_move else flows).append((scope, record))
    moving = model_of(problem).arguments().get("rearrangement", problem.shift_cost)
    corners = _corners(problem, model_of(problem).demand(), flows), _corners(problem, moving, moves)
    reading.issue_warnings()
    return corners


def _corners(
    problem: AnyProblem, given: Any, entries: list[tuple[Scope, Record]]
) -> Corners | None:
    if not entries:
        return None
    corners = [given.astype(np.float64) for _ in range(3)]
    for scope, record in _widest_first(entries):
        values = record.values
        low, likely, high = (_part(corner, scope) for corner in corners)
        if "spread" in values and values.keys() & {"low", "high"}:
            raise InputError(f"{record.place()} has both a spread and a low or high; keep one")
        if not 0 <= (spread := values.get("spread", 0)) <= 1:
            raise InputError(f"{record.place('spread')}: a spread is from 0 to 1, or up to 100%")
        likely[...] = values.get("likely", likely)
        with np.errstate(over="ignore"):  # the caller refuses what is not finite
            low[...] = values.get("low", likely - spread * np.abs(likely))
            high[...] = values.get("high", likely + spread * np.abs(likely))
        if len(scope) == 2 and (low < 0).any():
            raise InputError(f"{record.place()}: a moving cost cannot be negative")
        for role, side, wrong in (("low", "above", low > likely), ("high", "below", high < likely)):
            if wrong.any():
                at = np.unravel_index(wrong.argmax(), wrong.shape)
                raise InputError(
                    f"{record.place(role)}: the {role} value {values[role]:g} is {side} the likely "
                    f"one, {likely[at]:g}, in period {problem.periods[scope[0] or at[0]]!r}"
                )
    return corners[0], corners[1], corners[2]
