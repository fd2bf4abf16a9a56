"""Each target takes any bytes. Whatever it raises, other than an InputError, is a finding."""

import contextlib
import tempfile
import warnings
from pathlib import Path
from xml.parsers.expat import ExpatError

import numpy as np

from dflpb import InputError, InputWarning, Problem, check
from dflpb._analysis.sheets import read_chart, read_ranges, read_scenarios
from dflpb._io.assemble import assemble
from dflpb._io.cells import spreadsheet_child
from dflpb._io.cells.delimited import parse_delimited
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.source import decode
from dflpb._io.formats import json_format, published
from dflpb._io.parts.options import Options
from dflpb._io.workbook import reader as workbook

PART = b"\n%%\n"  # between the files or the sheets within one input
FOLDER = tempfile.TemporaryDirectory()


@contextlib.contextmanager
def refusals():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", InputWarning)
        try:
            yield
        except InputError as error:
            assert str(error) and "\n" not in str(error), "a refusal is one line"


def _survives_json(problem):
    if problem is not None and problem.n_locations < 50:
        text = json_format.dumps(json_format.problem_to_dict(problem))
        assert json_format.problem_from_dict(json_format.parse(text.encode().decode())) == problem


def json(data):
    with refusals():
        parsed = json_format.parse(decode(data)[0])
        with refusals():
            json_format.result_to_dict(json_format.result_from_dict(parsed))
        _survives_json(json_format.problem_from_dict(parsed))


def qaplib(data):
    """QAPLIB's problems and solutions, and the files of a published folder."""
    with refusals():
        text = decode(data)[0]
        with refusals():
            problem = published.parse_qaplib(text)
            assert published.parse_qaplib(published.format_qaplib(problem)) == problem
        with refusals():
            published.parse_solution(text).plan_for(Problem(np.eye(3), np.ones((3, 3))))
        published.parse_folder_header(text)


def _file(name, content):
    path = Path(FOLDER.name, name)
    path.write_bytes(content)
    return path


def tables(data):
    """Decoding, separators, numbers, and the search for charts and lists."""
    with refusals():
        _survives_json(assemble(_file("plant.csv", data), Options()).problem)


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
    given = {}
    for part in data.split(PART):
        head, _, content = part.partition(b"\n")
        name, equals, value = head.decode("latin-1").partition("=")
        if equals and name in (*_VALUES, "load_size", *_FILES[7:-1]):
            given[name] = value.replace("/", "")
        elif name in _FILES:
            given[name] = _file(f"{name}.csv", content)
    with contextlib.chdir(FOLDER.name), contextlib.suppress(OSError), refusals():
        assemble(None, Options(**given))


def whole_workbook(data):
    """The workbook that holds a whole problem. A part is a sheet's name, then its cells as CSV."""
    reading, sheets = Reading(separator=","), []
    with refusals():
        for part in data.split(PART):
            name, _, content = part.partition(b"\n")
            sheets.append(parse_delimited(content, "plant.xlsx", reading))
            sheets[-1].name = name.decode("latin-1")
        _survives_json(workbook.read(sheets))


def sheet_xml(data):
    """The scans of xlsx and ods for errors and formulas. Their process reports damaged XML."""
    with contextlib.suppress(ExpatError, ValueError, LookupError):
        faults = spreadsheet_child.xlsx_faults(data, stale=len(data) % 2 == 0)
        for found, spans in spreadsheet_child.ods_marks(data).values():
            faults += found
            assert all(len(span) == 4 for span in spans)
        assert all(isinstance(r, int) and isinstance(c, int) and why for r, c, why in faults)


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
    with refusals():
        plan = check(_PLANT, _file("plan.txt", data)).plan
        assert plan is None or all(len(set(row) & {0, 1, 2, 3}) == 3 for row in plan.tolist())


def outlooks(data):
    """The sheets of scenarios and of ranges, and one case's flows."""
    path = _file("outlook.csv", data)
    with refusals():
        for flow in read_scenarios(path, _PLANT)[0].values():
            assert flow.shape == _PLANT.flow.shape and np.isfinite(flow).all()
    with refusals():
        for low, likely, high in filter(None, read_ranges(path, _PLANT)):
            assert np.all((low <= likely) & (likely <= high) & np.isfinite(high))
    with refusals():
        assert read_chart(path, _PLANT).shape == _PLANT.flow.shape


TARGETS = {
    target.__name__: target
    for target in (json, qaplib, tables, options, whole_workbook, sheet_xml, plans, outlooks)
}
