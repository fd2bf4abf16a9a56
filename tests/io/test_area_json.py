import json
from pathlib import Path

import pytest

import dflpb
from dflpb._model.fingerprint import fingerprint
from tests import area_reference, published
from tests.area_maker import plant_and_plan
from tests.native.work import hall, plant

STORED = Path(__file__).with_name("stored")


def test_any_problem_comes_back_whole(tmp_path):
    path = tmp_path / "plant.json"
    for seed in range(40):
        problem = dflpb.AreaProblem(**plant_and_plan(seed, most=6)[0])
        dflpb.write(problem, path)
        assert dflpb.read(path) == problem and fingerprint(dflpb.read(path)) == fingerprint(problem)


def test_the_stored_problem_and_result_open():
    problem, result = (
        dflpb.read(STORED / "problem-2.json"),
        dflpb.read_result(STORED / "result-2.json"),
    )
    named = {"name": "Hall", "unit": "m", "rotate": False, "min_side": {"D4": 1.5}}
    assert problem == result.problem == hall().replace(**named, discount_rate=0.1)
    assert result.plan[1, 3].tolist() == [9, 0, 2, 2.5] and result.spend.tolist() == [0, 5]
    arguments = json.loads((STORED / "problem-2.json").read_text("utf-8"))
    area_reference.assert_sound(arguments, result)


def test_the_stored_samples_of_format_3_open():
    problem, result = (
        dflpb.read(STORED / "problem-3.json"),
        dflpb.read_result(STORED / "result-3.json"),
    )
    assert (
        problem
        == result.problem
        == hall().replace(apart=[("D1", "D4", 6)], walls={"D3": "W", "D4": "NE"})
    )
    area_reference.assert_sound(json.loads((STORED / "problem-3.json").read_text("utf-8")), result)


def test_only_areas_need_the_newer_format(tmp_path):
    path = tmp_path / "stored.json"
    stored = dflpb.read_result(STORED / "result-2.json")
    for value, version in ((hall(), 2), (stored, 2), (plant(), 1), (dflpb.solve(plant()), 1)):
        dflpb.write(value, path)
        assert json.loads(path.read_text("utf-8"))["format"] == version


def test_every_published_instance_is_the_constructors_arguments():
    paths = sorted(published.data_path("areas").glob("*.json"))
    assert paths
    for path in paths:
        assert dflpb.read(path) == dflpb.AreaProblem(**published.area_plant(path.stem))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"floor": None}, "the key 'areas' needs the key 'floor'"),
        ({"flow": None}, "the key 'flow' is missing"),
        ({"distance": [[0]]}, "the key 'distance' is for locations, and 'floor' for areas"),
        ({"max_aspekt": 2}, "unknown key 'max_aspekt'; did you mean 'max_aspect'"),
        ({"areas": [-4]}, "plant.json: areas.*cannot be negative"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, change, message):
    path = tmp_path / "plant.json"
    path.write_text(json.dumps({"flow": [[0]], "areas": [4], "floor": [3, 3]} | change), "utf-8")
    with pytest.raises(dflpb.InputError, match=message):
        dflpb.read(path)
