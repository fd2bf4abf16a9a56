import csv
import json
import statistics
import sys

import pytest

import dflpb
from dflpb._compare import study
from tests import reference

SMALL = dflpb.generate_plant(6, 4, seed=1).replace(shift_cost=40, name="small")
LARGE = dflpb.generate_plant(14, 3, budget_share=0.1).replace(name="large")
QUICK = {"iterations": 300, "seeds": 3}


@pytest.fixture
def runs_made(monkeypatch):
    made, attempt = [], study._attempt
    monkeypatch.setattr(study, "_attempt", lambda job: made.append(job) or attempt(job))
    return made


def test_rows_sum_up_the_runs_that_solve_would_make():
    comparison = dflpb.compare(SMALL, ["annealing", "exact"], **QUICK)
    costs = [dflpb.solve(SMALL, "annealing", seed=seed, iterations=300).cost for seed in range(3)]
    optimum = dflpb.solve(SMALL, "exact").cost
    annealing, exact = comparison.rows
    assert len(set(costs)) > 1
    assert (annealing.instance, annealing.budget_type, annealing.runs) == ("small", "given", 3)
    assert (annealing.best, annealing.worst) == (min(costs), max(costs))
    assert annealing.mean == pytest.approx(sum(costs) / 3)
    assert annealing.spread == pytest.approx(statistics.stdev(costs))
    assert annealing.gap == pytest.approx(sum(costs) / 3 / optimum - 1)
    assert annealing.best_gap == pytest.approx(min(costs) / optimum - 1)
    assert annealing.hits == costs.count(optimum)
    assert (annealing.reference, annealing.lower_bound, annealing.optimal) == (
        optimum,
        optimum,
        True,
    )
    assert (exact.gap, exact.hits, exact.spread) == (0, 3, 0)
    assert 0 <= exact.seconds_to_best <= exact.seconds


def test_budget_types_come_from_the_best_plan_without_a_budget():
    types = ["given", "none", "zero", 1, "2", "type3"]
    given = SMALL.replace(budget=[0, 1, 2, 3])
    comparison = dflpb.compare(given, "exact", budget_types=types, seeds=1)
    spend = dflpb.solve(SMALL).spend.tolist()
    assert sum(spend) > 0
    assert {trial.budget_type: trial.budget for trial in comparison.trials} == {
        "given": [0, 1, 2, 3],
        "none": None,
        "zero": [0, 0, 0, 0],
        "type1": [0] + [sum(spend) // 3] * 3,
        "type2": [amount // 2 for amount in spend],
        "type3": [amount * 11 // 10 for amount in spend],
    }
    for trial in comparison.trials:
        assert reference.is_feasible(SMALL.replace(budget=trial.budget), trial.plan)


def test_a_method_that_refuses_gets_a_note():
    exact, annealing = dflpb.compare(LARGE, ["exact", "annealing"], **QUICK).rows
    assert (exact.runs, exact.best) == (0, None)
    assert "too large" in exact.note
    assert (annealing.runs, annealing.optimal) == (3, False)


def test_problems_of_one_name_stay_apart(tmp_path):
    dflpb.write(SMALL, tmp_path / "small.json")
    comparison = dflpb.compare(
        [SMALL, tmp_path / "small.json"], "pairwise", seeds=[7], iterations=1
    )
    assert [(t.instance, t.seed) for t in comparison.trials] == [("small", 7), ("small (2)", 7)]


def test_gaps_are_positive_when_costs_are_negative():
    problem = LARGE.replace(flow=-LARGE.flow)
    (row,) = dflpb.compare(problem, "annealing", **QUICK).rows
    assert row.mean < 0 < row.gap


def test_resumes_after_ctrl_c_and_a_cut_off_line(tmp_path, runs_made):
    def interrupt(done, planned):
        if done == 4:
            raise KeyboardInterrupt

    journal = tmp_path / "runs.jsonl"
    settings = {"budget_types": [2, "none"], "resume": journal, **QUICK}
    with pytest.raises(KeyboardInterrupt) as caught:
        dflpb.compare(SMALL, "annealing", callback=interrupt, **settings)
    assert [row.runs for row in caught.value.result.rows] == [2, 2]
    journal.write_bytes(journal.read_bytes()[:-30])

    resumed = dflpb.compare(SMALL, "annealing", **settings)
    assert len(runs_made) == 4 + 3
    assert dflpb.compare(SMALL, "annealing", **settings) == resumed
    assert len(runs_made) == 4 + 3
    fresh = dflpb.compare(SMALL, "annealing", **settings | {"resume": None})
    assert [trial.plan for trial in resumed.trials] == [trial.plan for trial in fresh.trials]


def test_resume_never_mixes_in_runs_of_other_data_or_settings(tmp_path, runs_made):
    settings = {"resume": tmp_path / "runs.jsonl", "seeds": 1, "iterations": 10}
    dflpb.compare(SMALL, "annealing", **settings)
    assert dflpb.compare({"renamed": SMALL}, "annealing", **settings).rows[0].instance == "renamed"
    assert len(runs_made) == 1
    dflpb.compare(SMALL.replace(shift_cost=41), "annealing", **settings)
    dflpb.compare(SMALL.replace(carry_over=False), "annealing", **settings)
    dflpb.compare(SMALL, "annealing", **settings | {"iterations": 11})
    assert len(runs_made) == 4


@pytest.mark.parametrize("damage", [{"cost": 1}, {"plan": [[0]]}, {"plan": "x"}, {"seconds": None}])
def test_a_damaged_record_is_run_again(tmp_path, damage):
    journal = tmp_path / "runs.jsonl"
    first = dflpb.compare(SMALL, "exact", seeds=1, resume=journal)
    header, line = journal.read_text().splitlines()
    journal.write_text(f"{header}\n[]\n{json.dumps(json.loads(line) | damage)}\n")
    assert dflpb.compare(SMALL, "exact", seeds=1, resume=journal).rows[0].best == first.rows[0].best
    assert len(journal.read_text().splitlines()) == 4


def test_resume_leaves_a_foreign_file_alone(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(dflpb.InputError, match="did not write it"):
        dflpb.compare(SMALL, "exact", resume=tmp_path / "notes.txt")
    assert (tmp_path / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"methods": ["anealing"]}, "did you mean 'annealing'"),
        ({"methods": []}, "methods is empty"),
        ({"budget_types": 4}, "4 is no budget type"),
        ({"seeds": 0}, "seeds must be from 1"),
        ({"seeds": [-1]}, "a seed must be from 0"),
        ({"time_limit": -1}, "time_limit must be at least 0"),
        ({"problems": [SMALL, 3]}, "needs Problems or their files"),
        ({"client": "here"}, "client must be"),
        ({"resume": 3}, "resume must be a path"),
    ],
)
def test_bad_settings_are_refused_before_any_run(changes, message, runs_made):
    with pytest.raises(dflpb.InputError, match=message):
        dflpb.compare(**{"problems": SMALL, "methods": "exact"} | changes)
    assert not runs_made


def test_names_stay_text_in_the_csv_and_the_plot(tmp_path):
    pytest.importorskip("matplotlib")
    name = r"=1+$\nope{$"
    comparison = dflpb.compare({name: SMALL, "large": LARGE}, ["exact", "annealing"], **QUICK)
    comparison.to_csv(tmp_path / "table.csv")
    with open(tmp_path / "table.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["instance"] for row in rows] == [f"'{name}"] * 2 + ["large"] * 2
    assert float(rows[1]["gap"]) == comparison.rows[1].gap

    gaps, _ = comparison.plot(tmp_path / "plot.png").axes
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
    assert [text.get_text() for text in gaps.get_yticklabels()] == [f"{name} (proven)", "large"]
    drawn = {line.get_label(): list(line.get_xdata()) for line in gaps.lines}
    assert drawn == {"exact": [0], "annealing": [100 * row.gap for row in comparison.rows[1::2]]}


def test_a_plot_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        dflpb.compare(SMALL, "exact", seeds=1).plot()


def test_a_cluster_gives_the_same_runs(tmp_path):
    distributed = pytest.importorskip("distributed")
    settings = {"methods": ["annealing", "exact"], "budget_types": ["given", 2], **QUICK}
    with distributed.Client(
        processes=False, n_workers=2, host="127.0.0.1", protocol="tcp", dashboard_address=None
    ) as client:
        spread = dflpb.compare(SMALL, client=client, resume=tmp_path / "runs.jsonl", **settings)
    local = dflpb.compare(SMALL, **settings)
    assert [(t.method, t.seed, t.budget, t.plan) for t in spread.trials] == [
        (t.method, t.seed, t.budget, t.plan) for t in local.trials
    ]
    assert len((tmp_path / "runs.jsonl").read_text().splitlines()) == 2 + 12
