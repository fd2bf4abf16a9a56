"""What a release pickled opens whole, and can be used."""

import pickle

import pytest

import dflpb
from dflpb import paper
from tests.promises import RELEASES, assert_holds, describe, of_all_releases

OBJECTS = of_all_releases("objects.pickle.gz")


def load(name):
    return pickle.loads(OBJECTS[name][0])


def named(*beginnings):
    return [name for name in OBJECTS if name.partition("/")[2].startswith(beginnings)]


@pytest.mark.parametrize("name", OBJECTS)
def test_every_field_and_property_is_as_it_was(name):
    thing = load(name)
    again = pickle.loads(pickle.dumps(thing))
    for copy in (thing, again):
        assert_holds(describe.contents(copy), OBJECTS[name][1], name)
        assert repr(copy) and str(copy)


@pytest.mark.parametrize("name", named("problem"))
def test_a_problem_can_be_solved_and_changed(name):
    problem = load(name)
    assert problem.replace() == problem
    if "of areas" in name:
        assert isinstance(problem, dflpb.AreaProblem)
        assert dflpb.check(problem, dflpb.solve(problem, iterations=20_000)).feasible
    else:
        assert isinstance(problem, dflpb.Problem)
        assert dflpb.solve(problem).status == "optimal"


@pytest.mark.parametrize("name", named("result"))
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
        found = dflpb.check(result.problem, tmp_path / file)
        assert found.plan == pytest.approx(result.plan, rel=1e-14)  # a cell holds 15 digits
    assert dflpb.read_result(tmp_path / "plan.json").cost == result.cost


@pytest.mark.parametrize("name", named("frontier", "sensitivity", "scenarios", "fuzzy"))
def test_an_analysis_can_be_reported(name, tmp_path):
    analysis = load(name)
    section = type(analysis).__name__.lower()
    dflpb.report(analysis.result, tmp_path / "without.html")
    dflpb.report(analysis.result, tmp_path / "with.html", **{section: analysis})
    assert (tmp_path / "with.html").stat().st_size > (tmp_path / "without.html").stat().st_size


@pytest.mark.parametrize("name", named("comparison"))
def test_a_comparison_can_be_written(name, tmp_path):
    load(name).to_csv(tmp_path / "rows.csv")
    methods = 1 if "of areas" in name else 2
    assert len((tmp_path / "rows.csv").read_text().splitlines()) == 1 + methods


@pytest.mark.parametrize("release", RELEASES)
def test_the_papers_steps_go_on_from_stored_ones(release):
    relaxation = load(f"{release}/relaxation")
    assert paper.relax(load(f"{release}/linear program")).objective == pytest.approx(
        relaxation.objective
    )
    assert paper.replications(relaxation).count >= 1
