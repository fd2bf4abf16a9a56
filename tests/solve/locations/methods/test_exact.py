import functools
import itertools
import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dflpb
from dflpb import _core
from dflpb._solve.locations.methods import exact
from dflpb._solve.locations.methods.states import count_states
from dflpb._solve.locations.run import LocationRun
from tests import published, reference
from tests.platforms import linux_only
from tests.solve.locations.methods import mixed_integer


def plant(seed, n, periods, *, scale=1, **keywords):
    """Dense flows that change enough for moves to pay."""
    rng = np.random.default_rng(seed)
    points = np.column_stack(np.divmod(np.arange(n), 3))
    distance = np.abs(points[:, None] - points).sum(axis=2)
    flow = rng.integers(0, 12, (periods, n, n)) ** 2
    return dflpb.Problem(scale * flow, distance, scale * rng.integers(10, 90, n), **keywords)


def core_alone(problem, *, steps=2**63, memory=1e9, threads=1):
    """The proof with no search and no other bound to help it."""
    run, states, told = LocationRun(problem, "exact"), count_states(problem), []
    arguments = (states.choices(), states.layouts, memory, steps, threads)
    _core.exact.prove(run.monitor, *arguments, lambda *outcome: told.extend(outcome))
    return run.result(), *told


def assert_proves(problem, optimum):
    if optimum is None:
        with pytest.raises(dflpb.InfeasibleError):
            dflpb.solve(problem, "exact")
        return
    expected = optimum if isinstance(optimum, int) else pytest.approx(optimum, rel=1e-9, abs=1e-9)
    result = dflpb.solve(problem, "exact")
    assert reference.is_feasible(problem, result.plan.tolist())
    assert reference.cost(problem, result.plan.tolist()) == expected
    assert (result.cost, result.lower_bound) == (expected, expected)
    assert (result.status, result.method) == ("optimal", "exact")
    assert core_alone(problem)[0].cost == expected


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_equals_enumeration_with_all_features_together(first):
    for seed in range(first, first + 50):
        problem = reference.random_problem(seed)
        assert_proves(problem, reference.optimum(problem))


@given(st.integers(0, 10**6), st.floats(0, 1), st.booleans())
def test_equals_enumeration_when_the_budget_binds_over_many_periods(seed, share, carry_over):
    problem = reference.random_problem(seed, departments=3, locations=3, periods=5)
    spend = dflpb.solve(problem.replace(budget=None), "exact").spend
    problem = problem.replace(budget=[share * spend.mean()] * 5, carry_over=carry_over)
    assert_proves(problem, reference.optimum(problem))


def unpruned_optimum(problem):
    """The recursion over every pair of layouts, with a state for each total spend."""
    layouts = reference.layouts(problem)
    states = {(None, 0): 0}
    for t in range(problem.n_periods):
        handling = [reference.handling(problem, t, layout) for layout in layouts]
        spend = functools.cache(functools.partial(reference.spend, problem, t))
        limit = sum(problem.budget[0 if problem.carry_over else t : t + 1].tolist())
        earlier, states = states, {}
        for (before, spent), cost in earlier.items():
            for layout, handled in zip(layouts, handling, strict=True):
                if spent + (paid := spend(before, layout)) <= limit:
                    state = layout, (spent + paid) * problem.carry_over
                    total = cost + reference.discounted(problem, t, handled + paid)
                    states[state] = min(total, states.get(state, math.inf))
    return min(states.values())


@pytest.mark.parametrize("seed", range(12))
def test_equals_the_unpruned_recursion_over_a_long_horizon(seed):
    rng = np.random.default_rng(seed)
    problem = plant(seed, 4, 9).replace(
        shift_cost=10 * rng.integers(0, 3 + seed, (9, 4)),
        shift_cost_per_distance=10 * (seed % 2),
        budget=10 * rng.integers(0, 4 + seed, 9),
        carry_over=seed % 4 != 3,
        discount_rate=0.1 * (seed % 3 == 2),
    )
    assert_proves(problem, unpruned_optimum(problem))


@pytest.mark.parametrize(
    ("seed", "n", "locations"),
    [(seed, 4, 4 + seed % 2) for seed in range(10)] + [(seed, 5, 5) for seed in range(13, 16)],
)
def test_agrees_with_a_mixed_integer_model(seed, n, locations):
    problem = reference.random_problem(
        seed, departments=n, locations=locations, periods=7 - locations
    )
    optimum = mixed_integer.optimum(problem)
    if optimum is None:
        assert_proves(problem, None)
    else:
        assert dflpb.solve(problem, "exact").cost == pytest.approx(optimum, rel=1e-6)


@pytest.mark.parametrize("seed", [0, 2])
def test_agrees_with_a_mixed_integer_model_where_labels_decide(seed):
    free = dflpb.solve(plant(seed, 4, 4), "exact")
    problem = free.problem.replace(budget=free.spend * 3 // 4)
    cost = dflpb.solve(problem, "exact").cost
    assert cost > free.cost
    assert cost == round(mixed_integer.optimum(problem))


def test_proves_every_published_case_of_six_departments():
    cases = [row for row in published.references() if row["proven"]]
    assert len(cases) == 30
    for row in cases:
        result = dflpb.solve(published.instance(row["instance"], row["budget"]), "exact")
        assert (result.cost, result.status) == (row["cost"], "optimal"), row


def test_proves_a_published_case_of_nine_departments():
    result = dflpb.solve(published.instance("conway", [0, 3203, 3203, 3203, 3203]), "exact")
    assert (result.cost, result.lower_bound) == (607024, 607024)


@pytest.mark.parametrize("seed", range(12))
def test_tells_apart_integer_costs_that_floats_cannot(seed):
    small = plant(seed, 4, 3)
    # The same large amount in every plan's cost, and spends that differ in their last bit.
    distance = small.distance + np.eye(4, dtype=int)
    flow = small.flow + 2**51 * np.eye(4, dtype=int)
    if seed % 2:
        problem = dflpb.Problem(flow, distance, small.shift_cost, budget=[0, 61, 61])
    else:
        unit = 2**45
        shift = unit * small.shift_cost + np.arange(4)
        budget = [0, int(shift[0, :2].sum()) - 1, int(shift[0, 2:].sum())]
        problem = dflpb.Problem(
            small.flow * 2**43 + small.flow[::-1], distance, shift, budget=budget
        )
    optimum = reference.optimum(problem)
    assert optimum > 2**53
    assert_proves(problem, optimum)


def test_real_spends_that_add_up_to_the_budget_fit_it():
    problem = plant(0, 3, 2).replace(shift_cost=[0.1, 0.2, 5.0], budget=[0, 0.3])
    problem = problem.replace(initial_layout=[0, 1, 2], budget=[0.3, 0.3])
    assert_proves(problem, reference.optimum(problem))
    assert dflpb.solve(problem, "exact").spend.sum() > 0.3


def test_pins_and_zones_bring_a_large_plant_within_reach():
    allowed = np.eye(30, dtype=bool)
    allowed[:3, :3] = allowed[20:23, 20:23] = True
    allowed[5, :] = True  # but every other location is needed by someone else
    problem = plant(1, 30, 2, allowed=allowed, budget=[0, 100])
    moves = itertools.product(
        itertools.permutations(range(3)), itertools.permutations(range(20, 23))
    )
    layouts = [[*low, *range(3, 20), *high, *range(23, 30)] for low, high in moves]
    plans = [
        plan
        for plan in itertools.product(layouts, repeat=2)
        if reference.spends(problem, plan)[1] <= 100
    ]
    result = dflpb.solve(problem, "exact")
    assert (result.cost, result.status) == (dflpb.evaluate(problem, plans).min(), "optimal")
    assert result.details["layouts"] == 36


@given(st.integers(0, 10**6))
def test_counts_the_layouts(seed):
    problem = reference.random_problem(seed, departments=5)
    assert count_states(problem).layouts == len(reference.layouts(problem))


@pytest.mark.parametrize("real", [False, True])
def test_bound_is_valid_and_rises_wherever_the_proof_stops(real):
    problem = plant(3, 7, 5, budget=[0, 60, 60, 60, 60], discount_rate=0.1 * real)
    best, _, complete, _, steps = core_alone(problem)
    assert complete
    bounds = []
    for allowed in np.linspace(0, steps - 1, 20):
        result, bound, complete, _, _ = core_alone(problem, steps=int(allowed))
        assert not complete
        assert reference.is_feasible(problem, result.plan.tolist())
        bounds.append(-math.inf if bound is None else bound)
    assert bounds == sorted(bounds)
    assert len(set(bounds)) > 4
    assert bounds[-1] <= best.cost * (1 + 1e-12)


def test_out_of_time_gives_a_feasible_plan_and_a_bound():
    problem = plant(0, 9, 5, budget=[0, 60, 60, 60, 60])
    result = dflpb.solve(problem, "exact", time_limit=0)
    assert result.status == "feasible"
    assert -math.inf < result.lower_bound < result.cost
    assert reference.is_feasible(problem, result.plan.tolist())


def test_ctrl_c_during_the_proof_keeps_the_best_plan():
    polls = itertools.count()

    def interrupt(so_far):
        if "search" in so_far.timings and next(polls):
            raise KeyboardInterrupt

    problem = plant(0, 10, 3, budget=[0, 60, 60])
    with pytest.raises(dflpb.Interrupted) as caught:
        dflpb.solve(problem, "exact", callback=interrupt, threads=3)
    assert caught.value.result.status == "feasible"
    assert "proof" in caught.value.result.timings
    assert reference.is_feasible(problem, caught.value.result.plan.tolist())


def test_plan_and_work_do_not_depend_on_the_thread_count():
    problem = plant(5, 7, 6, budget=[0] + [70] * 5).replace(shift_cost=35)  # many ties
    one, four = (core_alone(problem, threads=threads) for threads in (1, 4))
    assert one[0].plan.tolist() == four[0].plan.tolist()
    assert one[1:] == four[1:]


@pytest.mark.parametrize("n", [13, 30, 300])
def test_refuses_what_cannot_fit(n):
    with pytest.raises(dflpb.InputError, match=r"too large for the exact method.*memory.*'auto'"):
        dflpb.solve(plant(0, n, 2), "exact")


@linux_only("a limit on memory")
def test_refuses_what_a_process_limit_cannot_hold():
    script = """
import resource, numpy as np, dflpb
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 200_000_000,) * 2)
try:
    dflpb.solve(dflpb.Problem(np.ones((5, 10, 10)), np.ones((10, 10))), "exact")
except dflpb.InputError as error:
    print(error)
"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "3,628,800 layouts" in printed.stdout, printed.stderr
    assert "and 0.1" in printed.stdout


def test_labels_that_outgrow_memory_leave_a_plan_and_a_bound(monkeypatch):
    problem = plant(3, 6, 5, budget=[0, 60, 60, 60, 60])
    optimum = dflpb.solve(problem, "exact").cost
    just_enough = (count_states(problem).memory(1) + 10) / exact.USABLE_MEMORY
    monkeypatch.setattr(exact, "available_memory", lambda: just_enough)
    with pytest.warns(RuntimeWarning, match="ran out of memory"):
        result = dflpb.solve(problem, "exact", threads=1)
    assert result.status == "feasible"
    assert result.lower_bound <= optimum <= result.cost


def test_the_quick_proof_proves_a_small_problem():
    run = LocationRun(plant(0, 6, 5, budget=[0, 60, 60, 60, 60]), "auto")
    assert exact.prove_if_quick(run)
    assert run.result().status == "optimal"


@pytest.mark.parametrize(("n", "time_limit"), [(11, None), (9, 0.05), (30, 3600), (300, None)])
def test_the_quick_proof_does_not_try_a_large_problem(n, time_limit):
    run = LocationRun(plant(0, n, 5), "auto", time_limit=time_limit)
    assert not exact.prove_if_quick(run)
    assert not run.timings


def test_the_quick_proof_goes_by_work_alone_without_a_time_limit(monkeypatch):
    problem = plant(3, 6, 10, budget=[0] + [40] * 9)
    steps = dflpb.solve(problem, "exact").iterations
    assert steps > 2 * count_states(problem).table_steps()
    for allowed, threads in itertools.product((steps, steps - 1), (1, 3)):
        monkeypatch.setattr(exact, "QUICK_STEPS", allowed)
        run = LocationRun(problem, "auto", threads=threads)
        assert exact.prove_if_quick(run) == (allowed == steps)
        assert not run.monitor.stopped()
        assert run.iterations_done == (steps if allowed == steps else 0)


@pytest.mark.parametrize(
    ("choices", "layouts"),
    [
        ([], 6),
        ([(0, [0]), (0, [1]), (2, [2])], 6),
        ([(0, [0]), (1, [1]), (3, [2])], 6),
        ([(0, [0]), (1, [1]), (2, [3])], 6),
        ([(0, [0]), (1, [0]), (2, [2])], 6),
        ([(0, [1, 0]), (1, [0, 1]), (2, [2])], 6),
        ([(0, []), (1, [1]), (2, [2])], 6),
        ([(i, [0, 1, 2]) for i in range(3)], 5),
    ],
)
def test_core_refuses_choices_that_do_not_fit_the_model(choices, layouts):
    run = LocationRun(plant(0, 3, 2), "exact")
    with pytest.raises(ValueError, match=r"choices|pins|layouts"):
        _core.exact.prove(run.monitor, choices, layouts, 1e9, 2**63, 1, print)
