"""The proof that goes forward from today's layout."""

import math
from pathlib import Path

import numpy as np
import pytest

import dflpb
from dflpb import _core
from dflpb._solve.locations.methods import exact
from dflpb._solve.locations.methods.states import count_states
from dflpb._solve.locations.run import LocationRun
from tests import reference

EXAMPLE = Path(__file__).resolve().parents[4] / "examples/pump_works.json"


def core_alone(problem, *, forward=True, steps=2**63, memory=1e9, threads=1):
    """The plan, the bound, whether it finished, whether memory ran out, and the steps."""
    run, states, told = LocationRun(problem, "exact"), count_states(problem), []
    arguments = (states.choices(), None if forward else states.layouts, memory, steps, threads)
    _core.exact.prove(run.monitor, *arguments, lambda *outcome: told.extend(outcome))
    return run.result(), *told


def from_today(seed, **sizes):
    problem = reference.random_problem(seed, **sizes)
    today = np.random.default_rng(seed).permutation(problem.n_locations)[: problem.n_departments]
    return problem.replace(initial_layout=today)


def tight(n, periods, share, seed=0, spare=1):
    plant = dflpb.generate_plant(n, periods, seed=seed, spare_locations=spare, budget_share=share)
    today = np.random.default_rng(seed).permutation(n + spare)[:n]
    return plant.replace(initial_layout=today, budget=[plant.budget[1]] * periods)


@pytest.mark.parametrize("first", range(0, 300, 100))
def test_equals_enumeration_with_all_features_together(first):
    for seed in range(first, first + 100):
        problem = from_today(seed)
        if (optimum := reference.optimum(problem)) is not None:
            result, bound, complete, _, _ = core_alone(problem)
            assert complete
            assert reference.is_feasible(problem, result.plan.tolist())
            assert (result.cost, bound) == pytest.approx((optimum, optimum), rel=1e-9, abs=1e-9)


def test_equals_the_tables_on_larger_problems():
    compared = 0
    for seed in range(50):
        problem = from_today(seed, departments=5, periods=4)
        try:
            forward, tables = (core_alone(problem, forward=way)[0] for way in (True, False))
        except dflpb.InfeasibleError:
            continue
        assert forward.cost == pytest.approx(tables.cost, rel=1e-12)
        compared += 1
    assert compared > 25


def test_a_detour_may_be_cheaper_than_the_direct_move():
    moving = np.full((2, 1, 3, 3), 50) * (1 - np.eye(3, dtype=int))
    moving[0, 0, 0, 1] = moving[1, 0, 1, 2] = 1
    handling = np.zeros((2, 1, 3, 1, 3), dtype=int)
    handling[1, 0, 2, 0, 2] = -30
    problem = dflpb.Problem.from_costs(handling, moving, initial_layout=[0], budget=[1, 1])
    assert core_alone(problem)[0].plan.tolist() == [[1], [2]]


@pytest.mark.parametrize("seed", range(6))
def test_tells_apart_integer_costs_that_floats_cannot(seed):
    small = tight(4, 3, 0.3, seed, spare=0)
    flow = small.flow + 2**51 * np.eye(4, dtype=int)
    problem = small.replace(flow=flow, distance=small.distance + np.eye(4, dtype=int))
    result, bound, _, _, _ = core_alone(problem)
    assert result.cost == bound == reference.optimum(problem) > 2**53


@pytest.mark.parametrize("rate", [0, 0.1])
def test_bound_is_valid_and_rises_wherever_the_proof_stops(rate):
    problem = tight(8, 5, 0.08).replace(discount_rate=rate)
    best, _, _, _, steps = core_alone(problem)
    stops = [core_alone(problem, steps=int(most)) for most in np.geomspace(100, steps - 1, 30)]
    assert not any(stop[2] for stop in stops)
    bounds = [-math.inf if stop[1] is None else stop[1] for stop in stops]
    assert bounds == sorted(bounds)
    assert len(set(bounds)) > 4
    assert bounds[-1] <= best.cost * (1 + 1e-12)


def test_plan_and_work_do_not_depend_on_the_thread_count():
    problem = tight(9, 4, 0.1).replace(shift_cost=500, budget=[600] * 4)  # many ties
    one, four = (core_alone(problem, threads=threads) for threads in (1, 4))
    assert one[0].plan.tolist() == four[0].plan.tolist()
    assert one[1:] == four[1:]


def test_lists_that_outgrow_memory_leave_a_bound():
    problem = tight(8, 5, 0.08)
    _, bound, complete, out_of_memory, _ = core_alone(problem, memory=50_000)
    assert (complete, out_of_memory) == (False, True)
    assert bound <= core_alone(problem)[0].cost


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_proves_the_example_and_a_large_plant_with_a_tight_budget(method):
    example = dflpb.solve(dflpb.read(EXAMPLE), method)
    assert (example.cost, example.status, example.method) == (1_485_000, "optimal", "exact")
    assert dflpb.solve(tight(40, 3, 0.004), method).status == "optimal"


def test_what_is_out_of_reach_is_refused_unless_a_time_limit_ends_it():
    problem = tight(40, 4, 0.1)
    with pytest.raises(dflpb.InputError, match="too large for the exact method"):
        dflpb.solve(problem, "exact")
    result = dflpb.solve(problem, "exact", time_limit=0.1)
    assert result.status == "feasible"
    assert 0 < result.lower_bound < result.cost


def test_auto_searches_on_after_a_proof_that_did_not_finish(monkeypatch):
    monkeypatch.setattr(exact, "forward_steps", lambda states, most: 1000)
    monkeypatch.setattr(exact, "QUICK_FORWARD_STEPS", 1000)
    result = dflpb.solve(tight(12, 4, 0.05), iterations=1000)
    assert (result.status, result.method) == ("feasible", "search")
    assert "proof" in result.timings


def test_core_refuses_to_go_forward_from_nowhere():
    with pytest.raises(ValueError, match="today's layout"):
        core_alone(dflpb.generate_plant(4, 2))
