"""What the release pickled opens whole, and can be used."""

import pickle

import pytest

import dflpb
from dflpb import paper
from tests.promises import describe, stored

OBJECTS = stored("objects.pickle.gz")


def load(name):
    return pickle.loads(OBJECTS[name][0])


def assert_holds(now, then, place):
    if isinstance(then, dict):
        assert then.keys() <= now.keys(), place
        for key in then:
            assert_holds(now[key], then[key], f"{place}.{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), place
        for k, pair in enumerate(zip(now, then, strict=True)):
            assert_holds(*pair, f"{place}[{k}]")
    else:
        assert type(now) is type(then), place
        assert now == (pytest.approx(then, rel=1e-12) if type(then) is float else then), place


@pytest.mark.parametrize("name", OBJECTS)
def test_every_field_and_property_is_as_it_was(name):
    thing = load(name)
    again = pickle.loads(pickle.dumps(thing))
    for copy in (thing, again):
        assert_holds(describe.contents(copy), OBJECTS[name][1], name)
        assert repr(copy) and str(copy)


@pytest.mark.parametrize("name", [name for name in OBJECTS if name.startswith("problem")])
def test_a_problem_can_be_solved_and_changed(name):
    problem = load(name)
    assert isinstance(problem, dflpb.Problem)
    assert problem.replace() == problem
    assert dflpb.solve(problem).status == "optimal"


@pytest.mark.parametrize("name", [name for name in OBJECTS if name.startswith("result")])
def test_a_result_can_be_checked_reported_and_written(name, tmp_path):
    result = load(name)
    assert isinstance(result, dflpb.Result)
    assert dflpb.check(result.problem, result).cost == pytest.approx(result.cost)
    assert dflpb.solve(result.problem, start=result).cost <= result.cost
    assert result.problem.departments[0] in result._repr_html_()
    dflpb.report(result, tmp_path / "plan.html")
    assert result.problem.departments[0] in (tmp_path / "plan.html").read_text("utf-8")
    for file in ("plan.json", "plan.xlsx", "plan.csv"):
        dflpb.write(result, tmp_path / file)
        assert (dflpb.check(result.problem, tmp_path / file).plan == result.plan).all()
    assert dflpb.read_result(tmp_path / "plan.json").cost == result.cost


@pytest.mark.parametrize(
    ("name", "section"),
    [
        ("frontier", "frontier"),
        ("sensitivity", "sensitivity"),
        ("scenarios", "uncertainty"),
        ("fuzzy", "uncertainty"),
    ],
)
def test_an_analysis_can_be_reported(name, section, tmp_path):
    analysis = load(name)
    dflpb.report(analysis.result, tmp_path / "without.html")
    dflpb.report(analysis.result, tmp_path / "with.html", **{section: analysis})
    assert (tmp_path / "with.html").stat().st_size > (tmp_path / "without.html").stat().st_size


def test_a_comparison_can_be_written(tmp_path):
    load("comparison").to_csv(tmp_path / "rows.csv")
    assert len((tmp_path / "rows.csv").read_text().splitlines()) == 3


def test_the_papers_steps_go_on_from_stored_ones():
    relaxation = load("relaxation")
    assert paper.relax(load("linear program")).objective == pytest.approx(relaxation.objective)
    assert paper.replications(relaxation).count >= 1
