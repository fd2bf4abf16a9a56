"""The files of format 2 that the release wrote open whole. Format 1 is in tests/io."""

import json

import numpy as np
import pytest

import dflpb
from tests.promises import STORED, WITH_AREAS, assert_holds, describe, samples, stored
from tests.promises.test_pickles import OBJECTS, load

FOLDER = STORED / WITH_AREAS
RESULT = f"{WITH_AREAS}/result of areas"

pytestmark = pytest.mark.filterwarnings("error::dflpb.InputWarning", "ignore:.*has negative flows")


def test_the_sample_uses_every_argument_of_the_release():
    hall, bare = samples.hall(), samples.bare_hall()
    names = [
        name for name, *_ in stored(WITH_AREAS, "python.json")["dflpb.AreaProblem"]["parameters"]
    ]
    for name in names:
        assert describe.contents(getattr(hall, name)) != describe.contents(getattr(bare, name)), (
            name
        )


@pytest.mark.parametrize("file", ["problem.json", "problem.xlsx", "result.json"])
def test_a_problem_opens_whole(file):
    problem = dflpb.read(FOLDER / file)
    assert problem == samples.hall()
    assert_holds(describe.contents(problem), OBJECTS[RESULT][1]["problem"], file)


def test_a_result_opens_whole():
    now, then = describe.contents(dflpb.read_result(FOLDER / "result.json")), OBJECTS[RESULT][1]
    assert_holds(now, then, "result.json")


@pytest.mark.parametrize("suffix", ["json", "xlsx", "csv", "dxf"])
def test_a_plan_opens_whole(suffix):
    result, found = load(RESULT), dflpb.check(samples.hall(), FOLDER / f"result.{suffix}")
    assert found.feasible and found.cost == pytest.approx(result.cost, rel=1e-12)
    assert found.plan == pytest.approx(result.plan, rel=1e-12, abs=1e-12)


def test_a_drawing_gives_the_building_and_today(tmp_path):
    hall, drawing = samples.hall(), FOLDER / "result.dxf"
    bare = hall.replace(
        floor=(99, 99), obstacles=None, zones=None, initial_layout=None, budget=None
    )
    dflpb.write(bare, tmp_path / "bare.json")
    found = dflpb.read(tmp_path / "bare.json", floor=drawing, initial_layout=drawing)
    assert found.floor == hall.floor
    assert np.array_equal(found.obstacles, hall.obstacles)
    assert np.array_equal(found.initial_layout, hall.initial_layout)


@pytest.mark.parametrize(
    ("thing", "file"), [("problem", "problem.json"), ("result", "result.json")]
)
def test_what_the_release_could_state_is_written_as_it_wrote_it(thing, file, tmp_path):
    """So the release opens it, and so does a program that reads the JSON itself."""
    result = load(RESULT)
    dflpb.write(result if thing == "result" else result.problem, tmp_path / file)
    now, then = json.loads((tmp_path / file).read_bytes()), stored(WITH_AREAS, file)
    assert_holds(now, then, file)
    assert now.get("problem", now).keys() == then.get("problem", then).keys()
