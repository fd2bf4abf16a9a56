"""JSON, QAPLIB and the published text folders."""

import dataclasses
import json
import math
from pathlib import Path

import numpy as np
import pytest

import dflpb
from dflpb import InputError
from dflpb._io.formats import json_format, published
from tests import reference

STORED = Path(__file__).with_name("stored")
TINY = {"flow": [[0, 1], [2, 0]], "distance": [[0, 3], [3, 0]]}


def stored_plant():
    return dflpb.Problem(
        [[[0, 5, 0], [0, 0, 2], [1, 0, 0]], [[0, 0, 9], [1, 0, 0], [0, 4, 0]]],
        [[0, 1, 2, 3], [1, 0, 1, 2], [2, 1, 0, 1], [4, 2, 1, 0]],
        [1, 2, 3],
        budget=[0, 12],
        carry_over=False,
        initial_layout=[0, 1, 2],
        allowed=[[1, 0, 0, 0], [1, 1, 1, 1], [1, 1, 1, 0]],
        discount_rate=0.25,
        departments=["Dock", "007", "Säge"],
        locations=["P", "Q", "R", "S"],
        periods=["2027", "2028"],
        shift_cost_per_distance=[[0, 1, 1], [0, 1, 0]],
        coordinates=[[0, 0], [1, 0], [2, 0], [3, 0.5]],
        name="Stored plant",
    )


@pytest.mark.parametrize("name", ["problem-1.json", "result-1.json", "problem-1.xlsx"])
def test_files_of_format_1_still_open(name):
    """These files are never written again: they stand for what users have kept."""
    assert dflpb.read(STORED / name) == stored_plant()


def test_a_result_of_format_1_still_opens():
    result = dflpb.read_result(STORED / "result-1.json")
    assert result.problem == stored_plant()
    assert result.layouts["2028"] == {"Dock": "P", "007": "R", "Säge": "Q"}
    assert result.cost == pytest.approx(9 + (15 + 6) / 1.25)
    assert (result.spend.tolist(), result.method, result.status) == ([0, 6], "search", "feasible")


@pytest.mark.parametrize("seed", range(60))
def test_a_problem_comes_back_from_json(tmp_path, seed):
    problem = reference.random_problem(seed)
    text = json_format.dumps(json_format.problem_to_dict(problem))
    assert json_format.problem_from_dict(json_format.parse(text)) == problem


def test_a_result_comes_back_as_strict_json(tmp_path):
    result = dflpb.solve(stored_plant(), "search", iterations=1)
    details = {"spread": np.array([1.5, math.nan]), "count": np.int64(3)}
    result = dataclasses.replace(result, lower_bound=-math.inf, details=details)
    dflpb.write(result, tmp_path / "r.json")
    data = json.loads((tmp_path / "r.json").read_bytes(), parse_constant=pytest.fail)
    assert (data["format"], data["lower_bound"]) == (1, None)
    assert data["details"] == {"spread": [1.5, None], "count": 3}
    assert data.keys() >= {field.name for field in dataclasses.fields(result)}
    assert json_format.result_to_dict(dflpb.read_result(tmp_path / "r.json")) == data


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cost": 1}, "not the stored 1"),
        ({"plan": [[0, 0, 1], [0, 1, 2]]}, "puts both"),
        ({"history": [[1]]}, "history must be"),
        ({"format": 99}, "newer"),
    ],
)
def test_a_spoilt_result(csv, change, message):
    data = json.loads((STORED / "result-1.json").read_bytes()) | change
    with pytest.raises(InputError, match=message):
        dflpb.read_result(csv(json.dumps(data), "r.json"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TINY | {"buget": [1]}, "unknown key 'buget'; did you mean 'budget'"),
        (TINY | {"Shift_Cost": 1}, "did you mean 'shift_cost'"),
        (TINY | {"format": 99, "new": 1}, "format 99 is newer.*upgrade"),
        (TINY | {"format": "1"}, "format must be a whole number"),
        ({"flow": TINY["flow"]}, "'distance' is missing"),
        (TINY | {"flow": [[0, 1], [2]]}, r"flow is ragged: flow\[1\] has 1 entries"),
        (TINY | {"flow": [[0, 1], [2, None]]}, r"flow\[1, 1\] is None"),
        (TINY | {"flow": [[0, "1"], [2, 0]]}, r"flow\[0, 1\] is '1'"),
        (TINY | {"flow": [[0, math.nan], [2, 0]]}, "'D1', department 'D2'.*finite"),
        (TINY | {"flow": [[0, 10**30], [2, 0]]}, "beyond 2"),
        (TINY | {"flow": [1, 2]}, "square table"),
        (TINY | {"budget": [-1]}, "cannot be negative"),
        (TINY | {"initial_layout": [1, 1]}, "puts both 'D1' and 'D2'"),
        (TINY | {"departments": ["A", "A"]}, "duplicate name 'A'"),
        (TINY | {"departments": ["A", "\ud800"]}, "not valid Unicode"),
        (TINY | {"allowed": [[1, 0], [1, 0]]}, "pinned or allowed only at 'L1'"),
        ('{"flow": [[0, 1], [2', "line 1, column 21: the file is cut off"),
        ('{"flow": 1, "flow": 2}', "'flow' is given twice"),
        ('{"flow": ' + "9" * 5000 + "}", "thousands of digits"),
        ("[[1, 2]]", "must be an object"),
        ("a,b\n1,2\n", "not valid JSON at line 1"),
        ("", "the file is empty"),
    ],
    ids=lambda value: str(value)[-24:].encode("ascii", "replace").decode(),
)
def test_a_bad_json_problem(csv, content, message):
    path = csv(content if isinstance(content, str) else json.dumps(content), "a.json")
    with pytest.raises(InputError, match=f"a.json: .*{message}"):
        dflpb.read(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_in_any_encoding_and_under_any_suffix(tmp_path, encoding):
    (tmp_path / "a.txt").write_text(json.dumps(TINY), encoding)
    assert dflpb.read(tmp_path / "a.txt") == dflpb.Problem(**TINY)


def test_qaplib(csv, tmp_path):
    problem = dflpb.Problem(**TINY, name="q")
    for text in ("2\n\n0 1\n2 0\n\n0 3\n3 0\n", " 2 9\r\n0 1 2\r\n0 0 3 3 0"):
        assert dflpb.read(csv(text, "q.dat")) == problem
    dflpb.write(problem, tmp_path / "q.dat")
    assert dflpb.read(tmp_path / "q.dat") == problem
    with pytest.raises(InputError, match="would lose budget"):
        dflpb.write(problem.replace(budget=[1]), tmp_path / "q.dat")
    with pytest.raises(InputError, match="8 numbers, but there are 5; the file is cut off"):
        dflpb.read(csv("2\n0 1\n2 0\n0", "q.dat"))
    with pytest.raises(InputError, match="line 3 has 'x'"):
        dflpb.read(csv("2\n0 1\n2 x\n0 3 3 0", "q.dat"))


def test_a_solution_in_either_direction():
    problem = dflpb.Problem([[0, 1, 0], [0, 0, 0], [0, 0, 0]], [[0, 1, 2], [3, 0, 4], [5, 6, 0]])
    assert published.parse_solution("3 4\n2 3 1").plan_for(problem).tolist() == [[1, 2, 0]]
    assert published.parse_solution("3 5\n2,3,1").plan_for(problem).tolist() == [[2, 0, 1]]
    with pytest.raises(InputError, match="each of 1 to 3 must come once"):
        published.parse_solution("3 5\n2 2 1")


def test_a_text_folder(csv, tmp_path):
    index = csv("2 2\n1 2\n7 8\n../../stale/data\n", "input1.txt")
    csv("0 1\n2 0\n\n0 3\n3 0\n", "data1.txt")
    with pytest.raises(InputError, match=r"data2\.txt is missing"):
        dflpb.read(tmp_path)
    csv("0 4\n5 0\n\n0 3\n3 0\n", "data2.txt")
    problem = dflpb.read(tmp_path)
    assert problem.flow[1].tolist() == [[0, 4], [5, 0]]
    assert problem.shift_cost[1].tolist() == [7, 8]
    assert dflpb.read(index) == problem
    csv("0 4\n5 0\n\n0 3\n4 0\n", "data2.txt")
    with pytest.raises(InputError, match=r"data2\.txt: its distances differ"):
        dflpb.read(tmp_path)
