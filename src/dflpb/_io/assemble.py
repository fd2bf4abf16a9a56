"""Puts a problem together from a file and options."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.frames import is_frame
from dflpb._base.names import key, listed
from dflpb._base.types import Names
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import parse_sheets, read_sheets, shown, split_source
from dflpb._io.cells.source import decode, is_workbook, read_bytes, within
from dflpb._io.formats import json_format, published
from dflpb._io.parts.finder import Finder
from dflpb._io.parts.floors import Floor
from dflpb._io.parts.flows import (
    Flows,
    warn_of_look_alikes,
)
from dflpb._io.parts.options import FLOOR_OPTIONS, FLOW_OPTIONS, Options
from dflpb._io.parts.rules import MOVING_COSTS, Rules, discount_rate
from dflpb._io.tables.lists import find_records
from dflpb._io.tables.schemas import DEPARTMENTS, PERIODS
from dflpb._io.workbook import reader as workbook
from dflpb._model.kinds import AnyProblem
from dflpb._model.problem import Problem

_TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods")


@dataclass
class Parts:
    """What was found. `missing` says why there is no `problem`, if there is none."""

    reading: Reading
    problem: AnyProblem | None = None
    flows: Flows | None = None
    floor: Floor | None = None
    missing: str = ""


def assemble(path: Any, options: Options) -> Parts:
    parts = Parts(options.reading())
    # An amount too large for the arithmetic becomes infinite, and Problem then refuses it.
    with np.errstate(over="ignore", invalid="ignore"):
        sheets: list[Sheet] = []
        if path is not None:
            parts.problem = _whole_problem(path, parts.reading)
            if parts.problem is None:
                sheets = read_sheets(path, parts.reading)
                parts.problem = workbook.read(sheets)
        if parts.problem is None:
            rules = _from_tables(parts, Finder(sheets, options, parts.reading), path)
        elif flags := options.given(*FLOW_OPTIONS, *FLOOR_OPTIONS):
            raise InputError(f"{path} has its own flows and floor, so {flags[0]} cannot go with it")
        else:
            rules = Rules(parts.problem, parts.reading)
        if rules is not None:
            parts.problem = _with_options(rules, options)
    return parts


def _whole_problem(source: Any, reading: Reading) -> AnyProblem | None:
    """From the formats that are not tables. The content decides, more than the suffix."""
    if is_frame(source):
        return None
    path, part = split_source(source)
    if path.is_dir():
        reading.note(f"{path}: a folder of published text files")
        return published.read_folder(path)
    data, suffix = read_bytes(path), path.suffix.lower()
    if not is_workbook(data) and part is None:
        with within(path):
            text, encoding, guessed = decode(data, reading.encoding)
            if suffix == ".json" or re.match(r'\s*(\{\s*["}]|\[\s*[\[{])', text):
                reading.note(f"{path}: JSON")
                if guessed:
                    reading.warn(
                        f"{path} is not Unicode, and was read as {encoding}; see --encoding"
                    )
                return json_format.problem_from_dict(json_format.parse(text))
            if suffix == ".sln":
                raise InputError("a QAPLIB solution is no problem; pass it to dflpb check")
            alone = re.match(r"\s*\d+[ \t]*[\r\n]\s*\d+[ \t]+\d", text)
            if suffix in (".dat", ".qap") or (alone and suffix not in _TABLE_SUFFIXES):
                reading.note(f"{path}: QAPLIB; the first matrix is taken as the flows")
                return published.parse_qaplib(text, path.stem if path.stem.isprintable() else None)
        if re.fullmatch(r"input.*\.txt", path.name.lower()) and re.match(
            r"\s*\d+ +\d+ *[\r\n]", text
        ):
            return published.read_folder(path)
    reading.opened[path] = parse_sheets(data, str(path), reading)
    return None


def _from_tables(parts: Parts, finder: Finder, path: Any) -> Rules | None:
    flows = parts.flows = finder.flows()
    floor = parts.floor = finder.floor()
    reading, file = parts.reading, "" if path is None else f"{shown(path)}: "
    if flows is not None and flows.departments:
        warn_of_look_alikes(flows.departments, reading, flows.source)
    if flows is None or floor is None:
        no_flows = "no flows were found; give a problem FILE, --flow, or --routings with --demand"
        no_floor = (
            "no floor was found; give --grid ROWSxCOLUMNS, --distance, --coordinates or --aisles"
        )
        parts.missing = file + (no_flows if flows is None else no_floor)
        if flows is None and floor is None:
            raise InputError(parts.missing)
        return None
    _compare_names(flows.departments, floor.locations, reading)
    stem = split_source(path)[0].stem if file and not is_frame(path) else ""
    problem = Problem(
        flows.values,
        floor.distance,
        departments=flows.departments,
        locations=floor.locations,
        periods=flows.periods,
        coordinates=floor.coordinates,
        name=stem if stem and stem.isprintable() else None,
    )
    rules = Rules(problem, reading, in_file_order=flows.in_file_order)
    for table in find_records(finder.short_sheets, DEPARTMENTS):
        cells = table.cells(table.roles["department"])
        if 2 * sum(rules.departments.find(cell) is not None for cell in cells) > len(cells):
            rules.department_table(table)
    if finder.options.budget is None:
        for table in find_records(finder.short_sheets, PERIODS):
            rules.budget_table(table)
    priced = MOVING_COSTS.keys() & rules.changes.keys() or finder.options.given(*MOVING_COSTS)
    if problem.n_periods > 1 and not priced:
        reading.warn("no --shift-cost was given, so moving a department costs nothing")
    return rules


def _compare_names(departments: Names | None, locations: Names | None, reading: Reading) -> None:
    """Where locations are named after today's departments, one that is not may be misspelt."""
    if departments is None or locations is None:
        return
    places, names = set(map(key, locations)), set(map(key, departments))
    homeless = [name for name in departments if key(name) not in places]
    vacant = [name for name in locations if key(name) not in names]
    if homeless and vacant and 3 * len(homeless) < len(departments):
        reading.warn(
            f"most locations are named after departments, but none after {listed(homeless)}; "
            f"there is no department for {listed(vacant)}"
        )


def _with_options(rules: Rules, options: Options) -> AnyProblem:
    for argument in MOVING_COSTS:
        if getattr(options, argument) is not None:
            rules.moving_cost(argument, getattr(options, argument))
    if options.budget is not None:
        rules.budget(options.budget)
    if options.carry_over is not None:
        rules.changes["carry_over"] = options.carry_over
    if options.discount_rate is not None:
        rules.changes["discount_rate"] = discount_rate(options.discount_rate, rules.reading)
    if options.pin is not None:
        rules.restrict("--pin", options.pin, allow=True)
    if options.bar is not None:
        rules.restrict("--bar", options.bar, allow=False)
    if options.initial_layout is not None:
        rules.initial_layout(options.initial_layout)
    return rules.problem.replace(**rules.changes) if rules.changes else rules.problem
