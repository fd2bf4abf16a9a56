"""A target gives any bytes to its readers. What they raise, but for an InputError, is a finding.

A reader returns whether it got anything from them, since one that refuses all would find nothing.
"""

import contextlib
import tempfile
import warnings
from pathlib import Path
from xml.parsers.expat import ExpatError

import numpy as np

from dflpb import AreaProblem, InputError, InputWarning, Problem, check, write
from dflpb._analysis.sheets import read_chart, read_ranges, read_scenarios
from dflpb._io.assemble import assemble
from dflpb._io.cells import spreadsheet_child
from dflpb._io.cells.delimited import parse_delimited
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.source import decode
from dflpb._io.formats import json_format, published
from dflpb._io.parts.options import Options
from dflpb._io.tables.ledger import settle
from dflpb._io.workbook import reader as workbook

PART = b"\n%%\n"  # between the files or the sheets within one input
FOLDER = tempfile.TemporaryDirectory()


def _survives_json(problem):
    if problem is not None and getattr(problem, "n_locations", problem.n_departments) < 50:
        text = json_format.dumps(json_format.problem_to_dict(problem))
        assert json_format.problem_from_dict(json_format.parse(text.encode().decode())) == problem


def json_problem(data):
    _survives_json(json_format.problem_from_dict(json_format.parse(decode(data)[0])))
    return True


def json_result(data):
    result = json_format.result_from_dict(json_format.parse(decode(data)[0]))
    return json_format.result_to_dict(result)


def qaplib_problem(data):
    problem = published.parse_qaplib(decode(data)[0])
    assert published.parse_qaplib(published.format_qaplib(problem)) == problem
    return True


def qaplib_solution(data):
    solution = published.parse_solution(decode(data)[0])
    return solution.plan_for(Problem(np.eye(3), np.ones((3, 3)))).size


def folder_header(data):
    return published.parse_folder_header(decode(data)[0])


def _file(name, content):
    path = Path(FOLDER.name, name)
    path.write_bytes(content)
    return path


def tables(data):
    """Decoding, separators, numbers, and the search for charts and lists."""
    parts = assemble(_file("plant.csv", data), Options())
    _survives_json(parts.problem)
    return parts.problem or parts.flows or parts.floor


_FILES = ("routings", "demand", "coordinates", "aisles", "distance", "closeness", "load_size")
_FILES += (
    "shift_cost",
    "shift_cost_per_distance",
    "budget",
    "pin",
    "bar",
    "initial_layout",
    "flow",
)
_VALUES = (
    "grid",
    "cell_size",
    "blocked",
    "weights",
    "column",
    "discount_rate",
    "labels",
    "decimal",
)


def options(data):
    """Routings, demand, floors and rules. A part is "name=value", or "name" and a file's lines."""
    return _assembled(data, _FILES, (*_VALUES, "load_size", *_FILES[7:-1])) is not None


def _assembled(data, files, values):
    given = {}
    for part in data.split(PART):
        head, _, content = part.partition(b"\n")
        name, equals, value = head.decode("latin-1").partition("=")
        if equals and name in values:
            given[name] = value.replace("/", "")
        elif name in files:
            given[name] = _file(f"{name}.csv", content)
    with contextlib.chdir(FOLDER.name), contextlib.suppress(OSError):
        return assemble(None, Options(**given)).problem
    return None


_AREA_FILES = (
    "flow",
    "areas",
    "floor",
    "obstacles",
    "initial_layout",
    "pin",
    "zone",
    "cost_per_trip",
)
_AREA_VALUES = (*_AREA_FILES[1:], "max_aspect", "min_side", "clearance", "column")


def sizes(data):
    """Sizes, the hall, rectangles and units, in the parts that `options` takes."""
    problem = _assembled(data, _AREA_FILES, _AREA_VALUES)
    _survives_json(problem)
    return problem is not None


def whole_workbook(data):
    """The workbook that holds a whole problem. A part is a sheet's name, then its cells as CSV."""
    reading, sheets = Reading(separator=","), []
    for part in data.split(PART):
        name, _, content = part.partition(b"\n")
        sheets.append(parse_delimited(content, "plant.xlsx", reading))
        sheets[-1].name = name.decode("latin-1")
    reading.sheets += sheets
    _survives_json(workbook.read(sheets))
    settle(reading)
    return True


_DAMAGED_XML = (ExpatError, ValueError, LookupError)  # the reading process reports these


def _are_faults(faults):
    assert all(isinstance(r, int) and isinstance(c, int) and why for r, c, why in faults)
    return bool(faults)


def xlsx_faults(data):
    with contextlib.suppress(*_DAMAGED_XML):
        return _are_faults(spreadsheet_child.xlsx_faults(data, stale=len(data) % 2 == 0))
    return False


def ods_faults(data):
    with contextlib.suppress(*_DAMAGED_XML):
        sheets = spreadsheet_child.ods_marks(data).values()
        assert all(len(span) == 4 for _, spans in sheets for span in spans)
        return _are_faults([fault for faults, _ in sheets for fault in faults])
    return False


_PLANT = Problem(
    [[[0, 5, 1], [2, 0, 3], [4, 0, 0]]] * 2,
    1 - np.eye(4),
    [1, 2, 3],
    budget=[0, 3],
    departments=["A", "B", "C"],
    locations=["P", "Q", "R", "é"],
    periods=["2027", "2028"],
)


def plans(data):
    """A plan to check, as a table or as JSON. One that is read gives each department a place."""
    plan = check(_PLANT, _file("plan.txt", data)).plan
    assert plan is None or all(len(set(row) & {0, 1, 2, 3}) == 3 for row in plan.tolist())
    return plan is not None


_HALL = AreaProblem(np.ones((2, 2, 2)), [4, 6], (9, 5), departments=["A", "B"])


def plans_of_rectangles(data):
    return check(_HALL, _file("plan.txt", data)).plan is not None


def drawing(data):
    """A drawing's entities, as the floor, the obstacles and today's layout."""
    path = _file("hall.dxf", b"0\nSECTION\n2\nENTITIES\n" + data + b"0\nENDSEC\n0\nEOF\n")
    write(_HALL, plant := Path(FOLDER.name, "hall.json"))
    return assemble(plant, Options(floor=path, obstacles=path, initial_layout=path)).problem


def scenarios(data):
    flows = read_scenarios(_file("outlook.csv", data), _PLANT)[0].values()
    assert all(flow.shape == _PLANT.flow.shape and np.isfinite(flow).all() for flow in flows)
    return len(flows)


def ranges(data):
    triangles = list(filter(None, read_ranges(_file("outlook.csv", data), _PLANT)))
    for low, likely, high in triangles:
        assert np.all((low <= likely) & (likely <= high) & np.isfinite(high))
    return len(triangles)


def flows_of_a_case(data):
    flow = read_chart(_file("outlook.csv", data), _PLANT)
    assert flow.shape == _PLANT.flow.shape
    return flow.any()


TARGETS = {
    "json": (json_problem, json_result),
    "qaplib": (qaplib_problem, qaplib_solution, folder_header),
    "tables": (tables,),
    "options": (options,),
    "sizes": (sizes,),
    "whole_workbook": (whole_workbook,),
    "sheet_xml": (xlsx_faults, ods_faults),
    "plans": (plans, plans_of_rectangles),
    "drawing": (drawing,),
    "outlooks": (scenarios, ranges, flows_of_a_case),
}


def run(target, data):
    """The target's readers that got something from the data."""
    accepting = set()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", InputWarning)
        for reader in TARGETS[target]:
            try:
                if reader(data):
                    accepting.add(reader)
            except InputError as error:
                assert str(error) and "\n" not in str(error), "a refusal is one line"
    return accepting


def require_reading(target, sound):
    """Fails unless each sound input is read, and each of the target's readers reads one."""
    accepting = [run(target, data) for data in sound]
    refused = [data for data, readers in zip(sound, accepting, strict=True) if not readers]
    assert not refused, f"{target} refused sound input: {refused}"
    idle = [reader.__name__ for reader in set(TARGETS[target]).difference(*accepting)]
    assert not idle, f"{idle} refused every sound input"
