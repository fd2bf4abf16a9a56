"""Real planners' files and published instances, which are not part of the project."""

import numpy as np
import pytest

import dflpb
from dflpb._io.formats.published import read_solution
from dflpb.inputs import inspect
from tests.published import data_path


@pytest.fixture(autouse=True)
def folder(monkeypatch):
    monkeypatch.chdir(data_path("planner"))


def test_unlabelled_files():
    problem = dflpb.read(flow="nug20_flow.csv", distance="nug20_distance.csv")
    assert dflpb.solve(problem, "search", target=2570).cost == 2570


def test_two_tables_with_docks():
    pins = ["Receiving=Receiving", "Shipping=Shipping"]
    assert dflpb.solve(dflpb.read("two_tables_with_docks.xlsx", pin=pins)).cost == 1254


@pytest.mark.parametrize(
    ("name", "departments", "total"),
    [
        ("inf_diagonal.xlsx", 8, 2050),
        ("workshop_flow.xlsx", 33, 377210),
        ("edge_list.csv", 8, 1550),
    ],
)
def test_departments_and_total_flow(name, departments, total):
    found = inspect(name)
    assert (len(found.departments), found.flow.sum()) == (departments, total)


def test_coordinates_that_lost_their_comma():
    files = {"flow": "workshop_flow.xlsx", "coordinates": "workshop_coordinates.xlsx"}
    warnings = "\n".join(inspect(**files).warnings)
    assert "B2 (48535)" in warnings
    assert "'QC'" in warnings
    with pytest.raises(dflpb.InputError, match="'QC' is no location; did you mean 'QC/QC2'"):
        inspect(**files, initial_layout="same-names")


@pytest.mark.parametrize(
    ("files", "total", "area", "floor"),
    [
        (
            {"flow": "machines_flow.xlsx", "areas": "machines_sizes.xlsx"},
            18660,
            168975000,
            (18000, 14000),
        ),
        ({"path": "chart_with_areas.xlsx"}, 672, 288.214, (12, 24.1667)),
    ],
)
@pytest.mark.filterwarnings("ignore:.*'group' is not used")
def test_from_sizes_to_a_plan(files, total, area, floor):
    problem = dflpb.read(**files)
    found = problem.flow.sum(), problem.areas.sum(), *problem.floor
    assert found == pytest.approx((total, area, *floor), rel=1e-5)
    assert dflpb.check(problem, dflpb.solve(problem, iterations=100_000).plan).feasible


def test_routings_give_the_yearly_charts():
    rest = {"grid": "4x4", "shift_cost": 5000}
    routed = dflpb.read(routings="routings.csv", demand="demand_by_year.csv", **rest)
    charted = dflpb.read(flow=[f"year{k}_flow.csv" for k in range(2, 6)], **rest)
    assert routed.replace(periods=charted.periods) == charted
    assert inspect(flow=[f"year{k}_flow.csv" for k in range(1, 6)]).flow.shape == (5, 13, 13)


@pytest.mark.parametrize("name", ["P05", "P17", "P33"])
def test_a_text_folder_equals_its_json(name):
    assert dflpb.read(data_path("dflp-text", name)) == dflpb.read(data_path("dflp", f"{name}.json"))


def test_qaplib_solutions_cost_what_they_state():
    paths = sorted(data_path("qaplib").glob("*.sln"))
    assert paths
    for path in paths:
        problem, solution = dflpb.read(path.with_suffix(".dat")), read_solution(path)
        assert np.equal(dflpb.evaluate(problem, solution.plan_for(problem)), solution.cost), path
