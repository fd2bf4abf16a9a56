import pytest

import dflpb
from tests import reference


@pytest.fixture
def problem():
    return dflpb.generate_plant(8, 2, seed=1)


def test_bound_time_tightens_the_bound_and_keeps_the_plan(problem):
    plain = dflpb.solve(problem, "pairwise", iterations=2)
    bounded = dflpb.solve(
        problem,
        "pairwise",
        iterations=2,
        bound_time=600,
        callback=lambda so_far: so_far.lower_bound > plain.lower_bound,
    )
    assert bounded.plan.tolist() == plain.plan.tolist()
    assert plain.lower_bound < bounded.lower_bound <= dflpb.solve(problem, "exact").cost
    assert bounded.settings["bound_time"] == 600 and "bound_time" not in plain.settings


@pytest.mark.parametrize(("asked", "given"), [(10, 10), (900, 50)])
def test_bound_time_is_part_of_the_time_limit(problem, monkeypatch, asked, given):
    deadlines, calls = [], []
    monkeypatch.setattr(
        "dflpb._solve.locations.methods.pairwise.apply",
        lambda run: deadlines.append(run.monitor.deadline),
    )
    monkeypatch.setattr(
        "dflpb._solve.lower_bound.tighten",
        lambda run, seconds: calls.append((run.monitor.deadline, seconds)),
    )
    result = dflpb.solve(problem, "pairwise", time_limit=100, bound_time=asked)
    assert (deadlines, calls) == ([100 - given], [(100, given)])
    assert result.settings["time_limit"] == 100


def test_a_proven_plan_needs_no_bound(monkeypatch):
    monkeypatch.setattr("dflpb._solve.lower_bound.tighten", lambda *_: pytest.fail("tightened"))
    problem = reference.random_problem(3).replace(budget=None)
    assert dflpb.solve(problem, "exact", bound_time=5).status == "optimal"


def test_ctrl_c_in_the_bound_keeps_the_plan(problem, monkeypatch):
    def interrupt(run, seconds):
        raise KeyboardInterrupt

    monkeypatch.setattr("dflpb._solve.lower_bound.tighten", interrupt)
    with pytest.raises(dflpb.Interrupted) as stop:
        dflpb.solve(problem, "pairwise", iterations=2, bound_time=5)
    assert stop.value.result.cost == dflpb.solve(problem, "pairwise", iterations=2).cost


@pytest.mark.parametrize(
    "setting",
    [
        {"time_limit": -1},
        {"bound_time": float("nan")},
        {"iterations": 1.5},
        {"seed": -1},
        {"threads": 0},
        {"target": "low"},
        {"callback": 3},
        {"client": object()},
        {"start": [[0]]},
    ],
)
def test_a_bad_setting_is_named(problem, setting):
    with pytest.raises(dflpb.InputError, match=next(iter(setting))):
        dflpb.solve(problem, **setting)
