"""Puts a problem together from a file and options."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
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
from dflpb._io.parts.area_finder import AreaFinder
from dflpb._io.parts.area_rules import AreaRules
from dflpb._io.parts.contents import Contents, short
from dflpb._io.parts.floor_finder import FloorFinder
from dflpb._io.parts.floors import Floor
from dflpb._io.parts.flow_finder import FlowFinder
from dflpb._io.parts.flows import (
    Flows,
    warn_of_look_alikes,
)
from dflpb._io.parts.location_rules import LocationRules
from dflpb._io.parts.options import (
    AREA_OPTIONS,
    FLOOR_OPTIONS,
    FLOW_OPTIONS,
    LOCATION_OPTIONS,
    RULE_OPTIONS,
    Options,
)
from dflpb._io.parts.rules import MOVING_COSTS
from dflpb._io.tables.ledger import Account, settle
from dflpb._io.tables.lists import find_records
from dflpb._io.tables.schemas import DEPARTMENTS, PERIODS
from dflpb._io.tables.survey import why_none
from dflpb._io.tables.vocabulary import subject
from dflpb._io.workbook import reader as workbook
from dflpb._model.area_problem import AreaProblem
from dflpb._model.kinds import AnyProblem, by_kind, model_of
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
    account: Account = field(default_factory=Account)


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
            _from_tables(parts, Contents(sheets, options, parts.reading), path)
        else:
            parts.problem = by_kind(
                parts.problem, _locations_with, _areas_with, options, parts.reading, path
            )
    found = parts.problem or parts.flows
    parts.account = settle(parts.reading, (found and found.departments) or ())
    return parts


def _locations_with(problem: Problem, options: Options, reading: Reading, path: Any) -> AnyProblem:
    _refuse(options.given(*FLOW_OPTIONS, *FLOOR_OPTIONS, "floor"), path)
    rules = LocationRules(problem, reading)
    rules.apply(options)
    return rules.problem()


def _areas_with(problem: AreaProblem, options: Options, reading: Reading, path: Any) -> AnyProblem:
    own = [name for name in FLOOR_OPTIONS if name != "metric"]
    _refuse(options.given(*FLOW_OPTIONS, *own, "areas"), path)
    if not options.given(*AREA_OPTIONS, *RULE_OPTIONS, "metric"):
        return problem
    rules = AreaRules(model_of(problem).arguments(), reading)
    rules.apply(options)
    return rules.problem()


def _refuse(flags: list[str], path: Any) -> None:
    if flags:
        raise InputError(f"{path} has its own flows and floor, so {flags[0]} cannot go with it")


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
            if _is_qaplib(text, path, data, reading):
                reading.note(f"{path}: QAPLIB; the first matrix is taken as the flows")
                _account_for_remarks(text, path, reading)
                return published.parse_qaplib(text, path.stem if path.stem.isprintable() else None)
        if re.fullmatch(r"input.*\.txt", path.name.lower()) and re.match(
            r"\s*\d+ +\d+ *[\r\n]", text
        ):
            return published.read_folder(path)
    reading.opened[path] = parse_sheets(data, str(path), reading)
    return None


def _account_for_remarks(text: str, path: Path, reading: Reading) -> None:
    remarks = published.remarks(text)[:20]
    for line, _ in remarks:
        reading.note(f"{path}: the remark in line {line} was passed over")
    said = [(line, subject(remark)) for line, remark in remarks if subject(remark)]
    if [what for _, what in said[:2]] == ["distance", "flow"]:
        reading.warn(
            f"{path}: line {said[0][0]} speaks of distances, but the first matrix was read as the "
            "flows; to read them otherwise, name their ranges after --flow and --distance"
        )


def _is_qaplib(text: str, path: Path, data: bytes, reading: Reading) -> bool:
    """Under titles or a table's suffix, two tables that can be told apart are read as such."""
    suffix = path.suffix.lower()
    if suffix in (".dat", ".qap"):
        return True
    matrices = published.count_matrices(text)
    if re.match(r"\s*\d+[ \t]*[\r\n]\s*\d+[ \t]+\d", text) and suffix not in _TABLE_SUFFIXES:
        return matrices != 1
    if matrices != 2:
        return False
    trial = replace(reading, notes=[], warnings=[], sheets=[], opened={})
    try:
        contents = Contents(parse_sheets(data, str(path), trial), Options(), trial)
        return not (FlowFinder(contents).flows() and FloorFinder(contents, ()).floor())
    except InputError:
        return True


def _from_tables(parts: Parts, contents: Contents, path: Any) -> None:
    options, reading = contents.options, parts.reading
    if options.floor is not None and (flags := options.given(*LOCATION_OPTIONS, "blocked")):
        raise InputError(f"give either --floor or {flags[0]}, not both")
    flow_finder = FlowFinder(contents)
    flows = parts.flows = flow_finder.flows()
    floor_finder = FloorFinder(contents, None if flows is None else flows.departments)
    file = "" if path is None else f"{shown(path)}: "
    stem = split_source(path)[0].stem if file and not is_frame(path) else ""
    name = stem if stem and stem.isprintable() else None
    if flows is None:
        parts.floor = floor_finder.floor()
        parts.missing = (
            f"{file}no flows were found; give a problem FILE, --flow, or --routings with --demand"
        )
        if parts.floor is None:
            why = f" ({why_none(contents.sheets, [], 'flow')})" if contents.sheets else ""
            raise InputError(parts.missing + why)
        return
    warn_of_look_alikes(flows.departments or (), reading, flows.source)
    areas = AreaFinder(contents, flows)
    is_asked = bool(options.given("areas", *AREA_OPTIONS))
    is_rectangles = not options.given(*LOCATION_OPTIONS) and (is_asked or areas.is_a_hall())
    floor = parts.floor = None if is_rectangles else floor_finder.floor()
    if floor is not None:
        for table in areas.own_tables[:1]:
            reading.note(
                f"{table}: the sizes are not used, since each department takes one location"
            )
        parts.problem = _finished(_on_locations(flows, floor, name, reading), contents)
    elif is_rectangles:
        parts.problem = _finished(areas.rules(name), contents)
    else:
        parts.missing = (
            f"{file}no floor was found; give --grid ROWSxCOLUMNS, --distance, --coordinates or "
            "--aisles, or --areas with --floor WIDTHxDEPTH"
        )
        try:
            if areas.own_tables:
                parts.problem = _finished(areas.rules(name), contents)
        except InputError as error:  # the flows can still be inspected
            parts.missing = str(error)
    flow_finder.warn_of_unread_charts(flows.departments or ())


def _on_locations(flows: Flows, floor: Floor, name: str | None, reading: Reading) -> LocationRules:
    _compare_names(flows.departments, floor.locations, reading)
    problem = Problem(
        flows.values,
        floor.distance,
        departments=flows.departments,
        locations=floor.locations,
        periods=flows.periods,
        coordinates=floor.coordinates,
        name=name,
    )
    rules = LocationRules(problem, reading, in_file_order=flows.in_file_order)
    found = ((rules.locations.find(location), place) for location, place in floor.fixed)
    rules.fixed += [(j, place) for j, place in found if j is not None]
    return rules


def _finished(rules: LocationRules | AreaRules, contents: Contents) -> AnyProblem:
    """With the rules in the problem's own file, and then those of the options."""
    options, sheets = contents.options, short(contents.sheets)
    for table in find_records(sheets, DEPARTMENTS):
        cells = table.cells(table.roles["department"])
        is_read = any(
            getattr(t, "top", None) == table.top and t.holds == "sizes" for t in table.sheet.tables
        )
        known = sum(rules.departments.find(cell) is not None for cell in cells)
        if 2 * known > len(cells) and not is_read:
            rules.department_table(table)
    if options.budget is None:
        for table in find_records(sheets, PERIODS):
            rules.budget_table(table)
    priced = MOVING_COSTS.keys() & rules.changes.keys() or options.given(*MOVING_COSTS)
    if len(rules.periods.names) > 1 and not priced:
        rules.reading.warn("no --shift-cost was given, so moving a department costs nothing")
    rules.apply(options)
    return rules.problem()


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
