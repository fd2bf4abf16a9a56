"""The table of arguments, and what follows from a row that an output does not know."""

import inspect
import json
import pickle

import pytest

import dflpb
from dflpb._analysis.baselines import summed
from dflpb._io.formats import json_format
from dflpb._model.areas.arguments import ARGUMENTS, FIRST_FORMAT, attribute
from dflpb._model.fingerprint import fingerprint
from dflpb._model.kinds import model_of
from tests.area_maker import plant_and_plan


def shop(**more):
    return dflpb.AreaProblem([[[0, 1], [0, 0]]] * 2, [4, 6], (9, 7), 1, **more)


@pytest.fixture
def later(monkeypatch):
    """The clearance as a rule of a later format, with no place in any output. Gives that format."""
    version = json_format.NEWEST_FORMAT + 1
    row = ARGUMENTS["clearance"]._replace(format=version, sheet=None, known_to=())
    monkeypatch.setitem(ARGUMENTS, "clearance", row)
    monkeypatch.setattr(json_format, "NEWEST_FORMAT", version)
    return version


def test_each_keyword_has_a_row_or_belongs_to_every_kind():
    keywords = inspect.signature(dflpb.AreaProblem).parameters.keys()
    shared = inspect.signature(dflpb.Problem).parameters.keys() - {"initial_layout"}
    assert keywords - shared == ARGUMENTS.keys()


def test_a_row_by_period_says_what_a_single_layout_must_keep():
    assert all(row.strictest for row in ARGUMENTS.values() if row.shape == "by period")
    single = summed(shop(max_aspect=[[4, 2], [3, 5]], min_side=[[1, 0], [0.5, 1.5]]))
    assert (single.max_aspect.tolist(), single.min_side.tolist()) == ([[3, 2]], [[1, 1.5]])


def test_each_reader_takes_back_the_value_and_the_attribute():
    for seed in range(20):
        problem = dflpb.AreaProblem(**plant_and_plan(seed, most=6)[0])
        assert problem.replace() == problem
        shown = {key: attribute(key, model_of(problem)) for key in ARGUMENTS}
        assert problem.replace(**shown) == problem


@pytest.mark.parametrize("clearance", [0, 1])
def test_a_file_has_the_oldest_format_that_holds_it(later, clearance, tmp_path):
    path, problem = tmp_path / "shop.json", shop(clearance=clearance)
    for value in (problem, dflpb.solve(problem, iterations=100)):
        dflpb.write(value, path)
        assert json.loads(path.read_text())["format"] == (later if clearance else FIRST_FORMAT)
        assert dflpb.read(path) == problem
    assert dflpb.read_result(path).problem == problem


def test_a_later_argument_leaves_no_trace_where_it_is_not_used(later):
    assert b"clearance" not in pickle.dumps(shop())
    assert pickle.loads(pickle.dumps(shop(clearance=1))) == shop(clearance=1) != shop()
    assert fingerprint(shop(clearance=1)) != fingerprint(shop())


def test_options_keep_the_arguments_that_they_do_not_name(later, tmp_path):
    dflpb.write(shop(clearance=1), tmp_path / "shop.json")
    changed = dflpb.read(tmp_path / "shop.json", pin="D1=0,0,2,2")
    assert changed == shop(clearance=1, pins={"D1": (0, 0, 2, 2)})


def test_a_workbook_refuses_an_argument_that_it_has_no_place_for(later, tmp_path):
    with pytest.raises(dflpb.InputError, match=r"no place for clearance; write \.json"):
        dflpb.write(shop(clearance=1), tmp_path / "shop.xlsx")
    assert not list(tmp_path.iterdir())
    dflpb.write(shop(), tmp_path / "shop.xlsx")
    assert dflpb.read(tmp_path / "shop.xlsx") == shop()


@pytest.mark.parametrize("clearance", [0, 1])
def test_the_page_and_the_drawing_say_what_they_pass_over(later, clearance, tmp_path):
    result = dflpb.solve(shop(clearance=clearance), iterations=100)
    dflpb.report(result, tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text("utf-8")
    for words in ("Editing is off: the editor cannot allow for clearance", "A clearance of 1"):
        assert (words in page) == bool(clearance)
    pytest.importorskip("ezdxf")
    dflpb.write(result, tmp_path / "plan.dxf")
    assert (b"Not drawn: clearance" in (tmp_path / "plan.dxf").read_bytes()) == bool(clearance)
