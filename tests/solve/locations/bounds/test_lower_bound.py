import math

import numpy as np
import pytest

import dflpb
from dflpb._solve.locations import ladder
from dflpb._solve.locations.bounds.eigenvalue import assignment_bound, eigenvalue_costs
from dflpb._solve.locations.bounds.stages import Stages
from dflpb._solve.locations.methods import exact
from dflpb._solve.locations.run import LocationRun
from dflpb._solve.lower_bound import tighten
from tests import published, reference
from tests.solve.locations.bounds import cases


def spectral(problem):
    return eigenvalue_costs(LocationRun(problem, "bound"), Stages(problem))


def test_eigenvalue_costs_are_below_every_plan():
    for problem, optimum in cases.feasible(range(120)):
        if (costs := spectral(problem)) is None:
            continue
        assert assignment_bound(problem, costs) <= optimum
        first, departments = Stages(problem).first, range(problem.n_departments)
        for cost, plan in reference.feasible_plans(problem)[::23]:
            assert sum(costs[s, departments, plan[t]].sum() for s, t in enumerate(first)) <= cost


def test_eigenvalue_bound_has_its_known_value():
    problem = published.instance("P17")
    assert 1 - assignment_bound(problem, spectral(problem)) / 480453 == pytest.approx(
        0.131, abs=1e-3
    )


def test_tiny_problems_are_bounded_by_their_optimum():
    for problem, optimum in cases.feasible(range(60)):
        bound = dflpb.lower_bound(problem)
        assert bound == pytest.approx(optimum, rel=1e-9, abs=1e-9)
        assert type(bound) is type(dflpb.evaluate(problem, dflpb.solve(problem, "paper").plan))


def test_every_rung_is_valid_without_the_exact_method(monkeypatch):
    monkeypatch.setattr(exact, "prove_if_quick", lambda run, for_bound: False)
    monkeypatch.setattr(ladder, "DEFAULT_STEPS", 30)
    names = set()
    for problem, optimum in cases.feasible(range(110, 130)):
        run = LocationRun(problem, "bound")
        tighten(run, math.inf)
        assert max(run.details["bounds"].values()) == run.lower_bound <= optimum
        names |= run.details["bounds"].keys()
    assert names >= {"gilmore_lawler", "eigenvalue", "tight_lp", "coupled_semidefinite"}


def test_a_published_case_of_fifteen_departments():
    row = next(r for r in published.references() if (r["instance"], r["case"]) == ("P17", "type2"))
    bound = dflpb.lower_bound(published.instance("P17", row["budget"]))
    assert 0.96 * row["cost"] < bound <= row["cost"]


def test_meeting_the_cost_proves_a_plan_and_leaves_it_alone():
    problem = cases.on_grid(2, 3, 3)
    best, rough = dflpb.solve(problem, "exact"), dflpb.solve(problem, "paper")
    proven = dflpb.solve(problem, "paper", start=best, bound_time=60)
    assert (proven.status, proven.lower_bound) == ("optimal", best.cost)
    bounded = dflpb.solve(problem, "paper", bound_time=60)
    assert (bounded.status, bounded.cost, bounded.lower_bound) == (
        "feasible",
        rough.cost,
        best.cost,
    )


@pytest.mark.parametrize("error", [None, KeyboardInterrupt])
def test_a_stop_keeps_the_bound_reached(error):
    def enough(result):
        reached = "coupled_semidefinite" in result.details.get("bounds", {})
        if reached and error:
            raise error
        return reached

    run = LocationRun(cases.on_grid(3, 4, 3), "bound", callback=enough, threads=2)
    try:
        tighten(run, 3600)
    except KeyboardInterrupt:
        assert error
    assert run.details["bounds"]["coupled_semidefinite"] <= run.lower_bound
    assert run.monitor.deadline == math.inf


def test_no_time_still_gives_a_number():
    assert 0 < dflpb.lower_bound(cases.on_grid(8, 10, 3), time_limit=0) < math.inf


def test_bad_input_is_refused():
    problem = cases.on_grid(1, 2, 1)
    with pytest.raises(dflpb.InputError, match="time_limit"):
        dflpb.lower_bound(problem, -1)
    with pytest.raises(dflpb.InputError, match="needs a Problem"):
        dflpb.lower_bound("plant.json")
    with pytest.raises(dflpb.InfeasibleError):
        dflpb.lower_bound(problem.replace(initial_layout=[1, 0], allowed=np.eye(2), budget=[0]))


@pytest.mark.parametrize(
    ("scale", "shift"),
    [(0, 0), (0, 3), (2**48 + 1, 2**50), (1, 10**17), (1e-200, 1e80), (1e270, 1.5)],
)
@pytest.mark.filterwarnings("error")
def test_extreme_costs_keep_every_rung_valid(monkeypatch, scale, shift):
    monkeypatch.setattr(exact, "prove_if_quick", lambda run, for_bound: False)
    monkeypatch.setattr(ladder, "DEFAULT_STEPS", 20)
    base = cases.on_grid(2, 2, 2)
    for start in (None, [2, 0, 3, 1]):
        flow, budget = (base.flow - 9) * scale, [2 * shift, shift]
        problem = dflpb.Problem(flow, base.distance, shift, budget=budget, initial_layout=start)
        assert -math.inf < dflpb.lower_bound(problem) <= reference.optimum(problem)


def test_a_forward_proof_that_does_not_finish_leaves_its_bound(monkeypatch):
    problem = cases.on_grid(3, 4, 3, shift=10, initial_layout=range(12), budget=[20] * 3)
    optimum = dflpb.solve(problem, "exact")
    monkeypatch.setattr(exact, "forward_steps", lambda states, most: 1000)
    monkeypatch.setattr(exact, "BOUND_STEPS", optimum.iterations // 2)
    monkeypatch.setattr(ladder, "DEFAULT_STEPS", 10)
    run = LocationRun(problem, "bound")
    run.monitor.offer(optimum.plan)
    tighten(run, math.inf)
    assert run.details["bounds"]["quick"] < run.details["bounds"]["forward"] <= optimum.cost
