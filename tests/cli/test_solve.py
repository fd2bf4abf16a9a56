import json
import re
import runpy

import numpy as np
import pytest

import dflpb
from dflpb._cli import solve as command
from tests import published, reference
from tests.cli.running import DEMO, call

QUICK = ("--iterations", 2000)


def solved(*arguments):
    code, out, err = call("solve", *arguments, "--json")
    assert (code, err) == (0, "")
    return json.loads(out)


def figure(out, label):
    return float(re.search(rf"^  {label} +(-?[\d,.]+)", out, re.MULTILINE)[1].replace(",", ""))


def written(tmp_path, problem):
    dflpb.write(problem, tmp_path / "problem.json")
    return tmp_path / "problem.json"


def test_the_example_is_what_its_script_makes_and_its_budget_matters():
    problem = dflpb.read(DEMO)
    assert problem == runpy.run_path(DEMO.with_suffix(".py"))["pump_works"]()
    free = dflpb.solve(problem.replace(budget=None))
    assert not reference.is_feasible(problem, free.plan.tolist())
    assert free.cost < 0.99 * dflpb.solve(problem).cost


def test_json_is_the_result_that_python_gives(tmp_path):
    printed = solved(DEMO, "--seed", 3, "--threads", 1, "--out", tmp_path / "plan.json")
    result = dflpb.solve(dflpb.read(DEMO), seed=3)
    for field in ("cost", "plan", "spend", "lower_bound", "status"):
        assert np.array_equal(printed[field], getattr(result, field))
    assert printed["format"] == 1 and printed["runtime"] > 0
    assert json.loads((tmp_path / "plan.json").read_text()) == printed


@pytest.mark.parametrize("seed", range(40))
def test_the_printed_figures_are_right_for_any_problem(tmp_path, seed):
    problem = reference.random_problem(seed)
    code, out, err = call("solve", written(tmp_path, problem), "--method", "exact")
    best = reference.optimum(problem)
    if best is None:
        assert code == 2 and "no feasible plan" in err
        return
    assert (code, err) == (0, "") and "proven optimal" in out
    assert figure(out, "Total cost") == pytest.approx(best, abs=0.006)
    if problem.initial_layout is not None:
        today = reference.cost(problem, [problem.initial_layout] * problem.n_periods)
        assert figure(out, "Today's layout") == pytest.approx(today, abs=0.006)
    if problem.n_periods > 1:
        held = [cost for cost, plan in reference.feasible_plans(problem) if len(set(plan)) == 1]
        assert figure(out, "Never moving(?: again)?") == pytest.approx(min(held), abs=0.006)


@pytest.mark.parametrize("kind", [1, 2, 3])
def test_the_papers_budgets_on_a_published_folder(kind):
    rows = {(row["instance"], row["case"]): row for row in published.references()}
    result = solved(published.data_path("dflp-text", "P05"), "--budget-type", kind)
    assert result["problem"]["budget"] == rows["P05", f"type{kind}"]["budget"]
    assert result["cost"] == rows["P05", f"type{kind}"]["cost"]


@pytest.mark.usefixtures("bounds_unasked")
def test_all_solves_share_the_time_limit(monkeypatch):
    """On a clock that only solving moves, each solve taking all the time that it is given."""
    given = []

    def solve(problem, *, time_limit, **settings):
        given.append(time_limit)
        return dflpb.solve(problem, "search", time_limit=0.01)

    monkeypatch.setattr(command, "solve", solve)
    monkeypatch.setattr(command, "perf_counter", lambda: sum(given))
    monkeypatch.setattr(command, "baselines", lambda result, seconds: given.append(seconds))
    monkeypatch.setattr(command, "narrow", lambda found, seconds, _: given.append(seconds) or found)
    assert call("solve", DEMO, "--budget-type", 3, "--time-limit", 10).code == 0
    assert given == pytest.approx([4, 4, 0.5, 1.5, command.PARTING_SECONDS])


def test_a_target_ends_the_run():
    assert solved(DEMO, "--target", 1_800_000, "--time-limit", 3600)["cost"] <= 1_800_000


def test_the_papers_method_takes_its_options_and_shows_its_figures():
    options = ["--relaxation", "tight", "--alpha", 0.05, "--cap", 70]
    arguments = [DEMO, "--method", "paper", *options, "--smoothing", 0.5]
    settings = solved(*arguments)["settings"]
    assert [settings[key] for key in ("relaxation", "alpha", "smoothing")] == ["tight", 0.05, 0.5]
    out = call("solve", *arguments).out
    assert figure(out, "Plans sampled") == 70 and 0 < figure(out, "Mean probability") <= 1


@pytest.mark.parametrize("suffix", [".json", ".xlsx", ".csv"])
def test_a_saved_plan_starts_the_next_run(tmp_path, suffix):
    path = tmp_path / f"plan{suffix}"
    first = solved(DEMO, *QUICK, "--out", path)
    assert solved(DEMO, "--start", path, "--time-limit", 0)["cost"] <= first["cost"] < 1_866_000


def test_a_start_that_breaks_a_rule_is_refused(tmp_path):
    solved(DEMO, "--target", 1_800_000, "--out", tmp_path / "plan.json")
    code, _, err = call("solve", DEMO, "--start", tmp_path / "plan.json", "--budget", "0,0,0,0,0")
    assert code == 2 and "plan.json" in err and "budget" in err and err.count("\n") == 1


def test_the_report_shows_the_figures_of_the_terminal(tmp_path):
    code, out, _ = call("solve", DEMO, *QUICK, "--report", tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text()
    assert code == 0 and "--iterations 2000" in page
    for label in ("Total cost", "Never moving again", "Today's layout"):
        assert f"{figure(out, label):,.0f}" in page


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--out problem.json", "it is an input"),
        ("--start plan.json --out plan.json", "it is an input"),
        ("--out absent/plan.json", "there is no folder"),
        ("--report absent/plan.html", "there is no folder"),
        ("--out .", "it is a folder"),
        ("--out new.json --out ./new.json", "two outputs"),
        ("--out plan.html", "--report writes a page"),
        ("--report plan.json", "--report writes .html"),
    ],
)
def test_outputs_are_checked_before_solving(tmp_path, monkeypatch, flags, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr(command, "solve")
    for name in ("problem.json", "plan.json"):
        (tmp_path / name).write_bytes(DEMO.read_bytes())
    code, _, err = call("solve", "problem.json", *flags.split())
    assert code == 2 and message in err
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [DEMO.read_bytes()] * 2
