import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dflpb
from dflpb._model.kinds import model_of
from dflpb._solve.locations.batch import evaluator
from tests import reference


def plans_for(problem, count, seed=0):
    rng = np.random.default_rng(seed)
    return np.array([reference.random_plan(problem, rng) for _ in range(count)], np.int32)


def plant(n, size, *, flows=(0, 9), distances=(0, 9), density=1, symmetric=False, real=False):
    rng = np.random.default_rng([n, size])
    flow = rng.integers(*flows, (3, n, n), endpoint=True) * (rng.random((3, n, n)) < density)
    distance = rng.integers(*distances, (size, size), endpoint=True)
    if symmetric:
        distance = np.maximum(distance, distance.T)
    if real:
        flow, distance = flow / 7, distance / 3
    shift = rng.integers(0, 99, (3, n)) / (10 if real and n % 2 else 1)
    return dflpb.Problem(flow, distance, shift, initial_layout=rng.permutation(size)[:n])


def test_the_whole_model_agrees_with_the_reference(instruction_set):
    for seed in range(120):
        problem = reference.random_problem(seed, departments=[None, 9, 17][seed % 3])
        plans = plans_for(problem, 3, seed)
        expected = [reference.cost(problem, plan) for plan in plans.tolist()]
        costs = dflpb.evaluate(problem, plans).tolist()
        assert costs == (expected if type(expected[0]) is int else pytest.approx(expected))
        one = dflpb.evaluate(problem, plans[0])
        assert one == costs[0] and (type(one) is int or type(expected[0]) is float)


KINDS = [
    {},
    {"symmetric": True},
    {"flows": (-32767, 32767), "distances": (0, 255)},
    {"flows": (-30000, 30000), "symmetric": True},
    {"distances": (-32767, 32767)},
    {"distances": (0, 256)},
    {"flows": (-(10**6), 10**6), "distances": (-999, 999), "symmetric": True},
    {"flows": (0, 10**8), "distances": (0, 10**5)},
    {"density": 0.02},
    {"density": 0.02, "symmetric": True},
    {"density": 0.05, "real": True},
    {"density": 0},
    {"flows": (-9, 9), "real": True},
]


def test_every_route_gives_the_plain_total_to_the_last_bit(instruction_set):
    routes = set()
    sizes = [(n, n) for n in (1, 7, 8, 16, 17, 24, 25, 31, 32, 33, 64, 65, 130)]
    for n, size in [*sizes, (3, 90), (30, 33), (60, 256), (60, 257)]:
        for kind in KINDS:
            problem = plant(n, size, **kind)
            plans = plans_for(problem, 3)
            assert dflpb.evaluate(problem, plans).tolist() == list(
                map(model_of(problem).cost, plans)
            )
            routes.add(evaluator(problem).route)
    narrow = set() if instruction_set == "portable" else {"narrow"}
    assert routes == {"plain", "sparse", "wide"} | narrow


@pytest.mark.parametrize("near", [2**15, 2**24, 2**31, 2**35, 2**52, 2**53, 2**60])
@pytest.mark.parametrize("far", [1, 255, 32767])
def test_totals_near_the_ends_of_each_number_type_are_exact(instruction_set, near, far):
    n = 32
    for sign, step in [(1, -1), (1, 0), (1, 1), (-1, 0), (-1, 1)]:
        flow = np.full((n, n), sign * (near // (n * n * far) + step))
        flow[0, 1] += 1
        distance = np.full((n, n), far)
        distance[1, 0] -= 1
        problem = dflpb.Problem(flow, distance)
        plan = plans_for(problem, 1)[0]
        assert dflpb.evaluate(problem, plan) == reference.cost(problem, plan.tolist())


@pytest.mark.parametrize("dtype", [*"bBhHiIlLqQefd", ">i4", ">u8", ">f8", object])
def test_any_type_and_layout_is_read(instruction_set, dtype):
    problem = plant(11, 13)
    plans = plans_for(problem, 40)
    expected = [reference.cost(problem, plan) for plan in plans.tolist()]
    plans = plans.astype(dtype)
    views = [
        plans,
        np.asfortranarray(plans),
        np.flip(np.flip(plans).copy()),
        plans.repeat(2, axis=2)[:, :, ::2],
        np.dstack([plans, plans])[:, :, :11],
        plans.tolist(),
    ]
    if dtype is not object:
        views.append(np.frombuffer(b"x" + plans.tobytes(), dtype, offset=1).reshape(plans.shape))
    for view in views:
        assert dflpb.evaluate(problem, view).tolist() == expected


def test_a_batch_is_not_copied():
    problem = plant(30, 30)
    plans = np.broadcast_to(plans_for(problem, 1).astype(np.uint16), (20_000, 3, 30))
    tracemalloc.start()
    costs = dflpb.evaluate(problem, plans)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * costs.nbytes < plans.nbytes


def test_threads_change_nothing_and_name_the_first_fault():
    problem = plant(20, 20, real=True)
    plans = np.tile(plans_for(problem, 100), (50, 1, 1))
    assert (dflpb.evaluate(problem, plans, threads=4) == dflpb.evaluate(problem, plans)).all()
    plans[[2047, 2048, 4000], 1, 3] = -1
    with pytest.raises(dflpb.InputError, match=r"plan 2047, period '2', .* department 'D4' at -1"):
        dflpb.evaluate(problem, plans, threads=4)


@pytest.mark.parametrize(("n", "size"), [(3, 4), (9, 9), (30, 32), (40, 41)])
def test_a_fault_anywhere_is_named(instruction_set, n, size):
    problem = plant(n, size)
    sound = plans_for(problem, 3).astype(np.int64)
    for i in range(n):
        own = int(sound[2, 1, i])
        for entry in (-1, size, own + 2**32, own - 2**63, own + 256, own + 0.5, np.nan, np.inf):
            plans = sound.astype(type(entry))
            plans[2, 1, i] = entry
            with pytest.raises(dflpb.InputError, match=f"plan 2, period '2', .* 'D{i + 1}' at"):
                dflpb.evaluate(problem, plans)
        plans = sound.copy()
        plans[2, 1, i] = plans[2, 1, i - 1]
        with pytest.raises(dflpb.InputError, match=f"plan, period '2', puts both .*'D{i + 1}'"):
            dflpb.evaluate(problem, plans[2])


@given(st.lists(st.integers(-1, 9), min_size=8, max_size=8) | st.permutations(range(8)))
def test_exactly_the_assignments_are_costed(layout):
    problem, plan = plant(8, 9), [list(layout)] * 3
    if len(set(layout) & set(range(9))) == 8:
        assert dflpb.evaluate(problem, plan) == reference.cost(problem, plan)
    else:
        with pytest.raises(dflpb.InputError):
            dflpb.evaluate(problem, plan)


def test_names_results_and_an_empty_batch():
    problem = dflpb.Problem([[0, 2], [0, 0]], [[0, 3], [5, 0]], locations=["east", "west"])
    result = dflpb.solve(problem, "search", iterations=10)
    assert dflpb.evaluate(problem, [["west", "east"]]) == 10
    assert dflpb.evaluate(problem, [{"D1": "west", "D2": 0}]) == 10
    assert dflpb.evaluate(problem, result) == result.cost
    assert dflpb.evaluate(problem, [result, [["west", "east"]]]).tolist() == [result.cost, 10]
    assert dflpb.evaluate(problem, np.zeros((0, 1, 2), int)).shape == (0,)


@pytest.mark.parametrize(
    ("plans", "message"),
    [
        ([0, 1, 2], r"shape \(1, 2\).*not \(3,\)"),
        (np.zeros((1, 1, 1, 2), int), "shape"),
        ([[[0, 1]], [[0]]], "plan 1: the layout of period '1' needs 2 locations"),
        ([[True, False]], "not true or false"),
        (np.ma.array([[0, 1]], mask=[[0, 1]]), "masked"),
        ([[0, 2**70]], "'D2' stands at a huge number"),
        ([[0, 1j]], "'D2' stands at a complex"),
        (None, "a layout for each period"),
        (3, "a layout for each period"),
    ],
)
def test_what_is_no_plan_is_refused(plans, message):
    with pytest.raises(dflpb.InputError, match=message):
        dflpb.evaluate(dflpb.Problem(np.ones((2, 2)), np.ones((2, 2))), plans)
