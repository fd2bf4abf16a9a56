import itertools
import math

import numpy as np
import pytest

import dflpb
from dflpb._model.kinds import model_of
from tests import published, reference

pytestmark = pytest.mark.filterwarnings("error")
both = pytest.mark.parametrize("method", ["annealing", "pairwise"])
LITTLE_WORK = {"annealing": 20_000, "pairwise": 3}


def solvable(seeds, **sizes):
    for seed in seeds:
        problem = reference.random_problem(seed, **sizes)
        try:
            yield problem, dflpb.solve(problem, "exact").cost
        except dflpb.InfeasibleError:
            continue


@both
def test_keeps_every_rule_with_all_features_together(method):
    for problem, optimum in solvable(range(60), departments=5):
        result = dflpb.solve(problem, method, iterations=LITTLE_WORK[method])
        assert reference.is_feasible(problem, result.plan.tolist())
        assert result.cost == pytest.approx(reference.cost(problem, result.plan.tolist()))
        slack = 1e-9 * (1 + abs(optimum))
        assert -math.inf < result.lower_bound <= optimum + slack <= result.cost + 2 * slack


def test_annealing_finds_the_optimum_of_nearly_all_tiny_problems():
    """It would not if any kind of cost were missing from an exchange's effect."""
    hits = [
        min(dflpb.solve(problem, "annealing", seed=seed).cost for seed in range(3))
        == pytest.approx(optimum)
        for problem, optimum in solvable(range(150))
        if problem.allowed is None  # exchanges of two cannot reach every allowed layout
    ]
    assert len(hits) > 60
    assert sum(hits) >= 0.95 * len(hits)


def naive_pairwise(problem, first):
    """Urban's procedure from one layout, costing every exchange in full."""

    def exchanges(layout):
        for a, b in itertools.combinations(range(problem.n_locations), 2):
            yield [{a: b, b: a}.get(j, j) for j in layout]

    def window_cost(plan, length):
        t = len(plan) - 1
        periods = range(t, min(t + length, problem.n_periods))
        return reference.discounted(problem, t, reference.spends(problem, plan)[t]) + sum(
            reference.discounted(problem, u, reference.handling(problem, u, plan[t]))
            for u in periods
        )

    costs = []
    for length in range(1, problem.n_periods + 1):
        plan = []
        for _ in problem.periods:
            plan.append(plan[-1] if plan else first)
            while True:
                others = [
                    other
                    for layout in exchanges(plan[-1])
                    if reference.is_allowed(problem, layout)
                    and reference.fits_budget(
                        problem, reference.spends(problem, other := [*plan[:-1], layout])
                    )
                ]
                best = min([plan, *others], key=lambda other: window_cost(other, length))
                if best is plan:
                    break
                plan = best
        costs.append(reference.cost(problem, plan))
    return min(costs)


def test_pairwise_equals_a_naive_steepest_descent():
    compared = 0
    for problem, _ in solvable(range(100), departments=5, periods=3):
        if model_of(problem).integer:
            continue  # with integers, equally steep exchanges may be taken in another order
        start = dflpb.solve(problem, "pairwise", iterations=0)
        result = dflpb.solve(problem, "pairwise", iterations=1, start=start)
        expected = min(start.cost, naive_pairwise(problem, start.plan[0].tolist()))
        assert result.cost == pytest.approx(expected)
        compared += 1
    assert compared > 25


@both
@pytest.mark.parametrize("case", ["none", "type2", "zero"])
def test_is_within_two_per_cent_on_a_published_instance(method, case):
    row = next(r for r in published.references() if (r["instance"], r["case"]) == ("P17", case))
    assert dflpb.solve(published.instance("P17", row["budget"]), method).cost < 1.02 * row["cost"]


def test_exchanges_in_one_period_cannot_leave_the_start_without_a_budget():
    problem = dflpb.generate_plant(8, 3, budget_share=0)
    start = dflpb.solve(problem, "annealing", iterations=0)
    assert dflpb.solve(problem, "annealing", start=start, across_periods=False).cost == start.cost
    assert dflpb.solve(problem, "annealing", start=start).cost < start.cost
    with pytest.raises(dflpb.InputError, match="across_periods must be true or false"):
        dflpb.solve(problem, "annealing", across_periods="no")


@both
def test_a_seed_gives_one_plan_on_any_number_of_threads(method):
    problem = dflpb.generate_plant(14, 4, budget_share=0.1)
    one, again, other = (
        dflpb.solve(problem, method, iterations=LITTLE_WORK[method], seed=seed, threads=threads)
        for seed, threads in [(1, 1), (1, 4), (2, 1)]
    )
    assert np.array_equal(one.plan, again.plan)
    assert not np.array_equal(one.plan, other.plan)
    assert one.iterations == LITTLE_WORK[method]


@both
def test_stops_at_a_target(method):
    problem = dflpb.generate_plant(12, 3)
    full = dflpb.solve(problem, method)
    early = dflpb.solve(problem, method, target=1.3 * full.cost)
    assert early.cost <= 1.3 * full.cost
    assert early.iterations < full.iterations


@both
def test_ctrl_c_on_several_threads_keeps_an_improved_plan(method):
    problem = dflpb.generate_plant(40, 5, budget_share=0.05)
    first = dflpb.solve(problem, method, iterations=0).cost

    def interrupt(so_far):
        if so_far.cost < first:
            raise KeyboardInterrupt

    with pytest.raises(dflpb.Interrupted) as caught:
        dflpb.solve(problem, method, time_limit=600, threads=2, callback=interrupt)
    assert reference.is_feasible(problem, caught.value.result.plan.tolist())
    assert caught.value.result.cost < first
