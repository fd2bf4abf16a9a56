import itertools
import math
from collections import Counter, defaultdict

import numpy as np
import pytest
from scipy import stats

import dflpb
from dflpb._model.kinds import model_of
from dflpb._solve.locations.run import LocationRun
from dflpb._solve.locations.sampler import best_of, sample
from tests import reference


def distribution(problem, table):
    """Each plan's chance as docs/tool-authors/backend.md defines it, from all feasible plans."""
    followers = defaultdict(set)
    for _, plan in reference.feasible_plans(problem):
        for t, layout in enumerate(plan):
            followers[plan[:t]].add(layout)

    def chances(layouts, waiting, weights):
        if not waiting:
            return {layouts[0]: 1.0}
        found = Counter()
        for i in waiting:
            shares = {layout[i]: weights[i, layout[i]] for layout in layouts}
            if not any(shares.values()):
                shares = dict.fromkeys(shares, 1)
            for j, share in shares.items():
                if share:
                    step = share / sum(shares.values()) / len(waiting)
                    rest = [layout for layout in layouts if layout[i] == j]
                    for layout, chance in chances(rest, waiting - {i}, weights).items():
                        found[layout] += step * chance
        return found

    plans, everyone = {(): 1.0}, set(range(problem.n_departments))
    for weights in table:
        plans = {
            (*plan, layout): before * chance
            for plan, before in plans.items()
            for layout, chance in chances(list(followers[plan]), everyone, weights).items()
        }
    return plans


def shape(problem):
    return problem.n_periods, problem.n_departments, problem.n_locations


def solvable(seeds, **sizes):
    for seed in seeds:
        problem = reference.random_problem(seed, **sizes)
        held = np.tile(model_of(problem).native.least_spend_layout(), (problem.n_periods, 1))
        if reference.is_feasible(problem, held.tolist()):
            yield seed, problem


def random_table(problem, seed):
    rng = np.random.default_rng(seed)
    return rng.uniform(0.1, 1, shape(problem)) * (rng.random(shape(problem)) < 0.7)


def fit(plans, expected):
    """The p-value of Pearson's test, with the rare plans pooled."""
    places = plans.max() + 1
    codes = plans.reshape(len(plans), -1) @ places ** np.arange(plans[0].size)
    _, first, counts = np.unique(codes, return_index=True, return_counts=True)
    seen = {tuple(map(tuple, plans[k].tolist())): n for k, n in zip(first, counts, strict=True)}
    assert seen.keys() <= expected.keys()
    pairs = np.array(
        [(seen.get(plan, 0), chance * len(plans)) for plan, chance in expected.items()]
    )
    rare = pairs[:, 1] < 5
    pairs = np.vstack([pairs[~rare], pairs[rare].sum(axis=0)]) if rare.any() else pairs
    return stats.chisquare(*pairs.T).pvalue if len(pairs) > 1 else None


@pytest.mark.parametrize("uniform", [True, False])
def test_frequencies_follow_the_documented_distribution(uniform):
    values = []
    for seed, problem in solvable(range(150)):
        if math.perm(problem.n_locations, problem.n_departments) ** problem.n_periods > 2000:
            continue
        table = np.ones(shape(problem)) if uniform else random_table(problem, seed)
        expected = distribution(problem, table)
        if uniform:
            assert expected.keys() == {plan for _, plan in reference.feasible_plans(problem)}
        values.append(fit(sample(problem, None if uniform else table, 20_000, seed=seed), expected))
    values = [value for value in values if value is not None]
    assert len(values) > 50
    assert min(values) > 1e-3 / len(values)
    assert stats.kstest(values, "uniform").pvalue > 1e-3


@pytest.mark.parametrize("seed", range(12))
def test_frequencies_where_moves_push_long_chains(seed):
    rng = np.random.default_rng(seed)
    n, size = 5, 5 + seed % 2
    moving = rng.integers(0, 20, (n, size, size)) * (1 - np.eye(size, dtype=int))
    allowed = (rng.random((n, size)) < 0.7) | np.eye(n, size, dtype=bool)
    problem = dflpb.Problem(
        np.ones((n, n)),
        np.ones((size, size)),
        moving * (0.1 if seed % 3 else 1),
        initial_layout=rng.permutation(size)[:n],
        allowed=allowed,
    )
    spends = sorted(reference.spends(problem, [row])[0] for row in reference.layouts(problem))
    problem = problem.replace(budget=[spends[len(spends) // 3]])
    table = random_table(problem, seed)
    assert fit(sample(problem, table, 30_000, seed=seed), distribution(problem, table)) > 1e-4


@pytest.mark.parametrize("seed", range(16))
def test_frequencies_with_plain_shift_costs(seed):
    """The vector kernel draws these, unless a row's weights are too far apart for it."""
    rng = np.random.default_rng(seed)
    n, size = [(4, 4), (2, 5), (3, 4)][seed % 3]
    problem = dflpb.Problem(
        np.ones((2, n, n)),
        np.ones((size, size)),
        rng.integers(0, 10, (2, n)),
        budget=rng.integers(3, 5 * n, 2) + 0.5,
        carry_over=bool(seed % 2),
        initial_layout=rng.permutation(size)[:n] if seed % 4 < 3 else None,
    )
    table = random_table(problem, seed)
    table[:, :, 1:] *= [1, 1e-40, 1, 1e-90][seed // 4]
    assert fit(sample(problem, table, 50_000, seed=seed), distribution(problem, table)) > 1e-4


@pytest.mark.parametrize("name", ["plain_sample", "batched_sample"])
def test_the_benchmark_rivals_draw_from_the_same_distribution(name):
    rival = getattr(pytest.importorskip("bench.sampler"), name)
    problem = dflpb.Problem(np.ones((2, 3, 3)), np.ones((4, 4)), [2, 3, 5], budget=[1, 6])
    table = random_table(problem, 2)
    assert fit(rival(problem, table, 5000, 0), distribution(problem, table)) > 1e-3


def test_the_frequency_test_notices_a_slightly_different_table():
    problem = reference.random_problem(0, departments=3, locations=3, periods=1)
    problem = problem.replace(budget=None, allowed=None)
    table = np.ones(shape(problem))
    table[0, 0, 0] = 1.3
    assert fit(sample(problem, None, 20_000), distribution(problem, table)) < 1e-6


@pytest.mark.parametrize("departments", [2, 7, 20, 40])
def test_every_plan_is_feasible_and_a_table_of_one_plan_returns_it(departments):
    for seed, problem in solvable(range(40), departments=departments, periods=3):
        for table in (None, random_table(problem, seed), np.zeros(shape(problem))):
            plans = sample(problem, table, 20, seed=seed)
            assert all(map(model_of(problem).is_feasible, plans))
            assert reference.is_feasible(problem, plans[0].tolist())
            certain = np.eye(problem.n_locations)[plans[0]]
            assert (sample(problem, certain, 3) == plans[0]).all()


def test_a_plan_that_spends_the_whole_budget_is_drawn():
    for seed in range(60):
        problem = reference.random_problem(seed, departments=9, periods=3).replace(budget=None)
        plan = sample(problem, None, 1, seed=seed)[0]
        problem = problem.replace(budget=reference.spends(problem, plan.tolist()))
        assert (sample(problem, np.eye(problem.n_locations)[plan], 5) == plan).all()


def test_a_ring_of_allowed_locations_leaves_two_layouts():
    n = 60
    allowed = np.eye(n, dtype=bool) | np.roll(np.eye(n, dtype=bool), 1, axis=1)
    problem = dflpb.Problem(np.ones((n, n)), np.ones((n, n)), allowed=allowed)
    layouts = np.unique(sample(problem, None, 50)[:, 0], axis=0)
    assert layouts.tolist() == [list(range(n)), [*range(1, n), 0]]


def test_a_plan_depends_on_its_seed_and_number_alone(instruction_set):
    flat = dflpb.Problem(np.ones((3, 19, 19)), np.ones((21, 21)), range(19), budget=[0, 70, 20])
    for seed, problem in [(0, flat), *solvable(range(12), departments=12, periods=4)]:
        table = random_table(problem, seed)
        plans = sample(problem, table, 700, seed=5)
        assert (sample(problem, table, 601, seed=5, threads=4) == plans[:601]).all()
        assert (sample(problem, table, 700, seed=6) != plans).any()
        dflpb._core.use_instruction_set("portable")
        assert (sample(problem, table, 700, seed=5) == plans).all()
        dflpb._core.use_instruction_set(instruction_set)


@pytest.mark.parametrize("scale", [1e-300, 1.7e308])
def test_only_the_proportions_in_a_row_matter(scale):
    problem = dflpb.Problem(np.ones((3, 3)), np.ones((4, 4)))
    table = random_table(problem, 1)
    assert fit(sample(problem, table * scale, 20_000), distribution(problem, table)) > 1e-3


def test_best_of_reports_the_plans_that_sample_gives():
    for seed, problem in solvable(range(15), departments=8, periods=3):
        table = random_table(problem, seed)
        costs = dflpb.evaluate(problem, sample(problem, table, 600, seed=seed))
        runs = [
            LocationRun(problem, "paper", offer_fallback=False, seed=seed, threads=threads)
            for threads in (1, 2, 4)
        ]
        spreads = {best_of(run, table, 600) for run in runs}
        assert len(spreads) == len({run.result().plan.tobytes() for run in runs}) == 1
        expected = (600, costs.min(), costs.mean(), costs.std(), costs.max())
        assert spreads.pop() == pytest.approx(expected, abs=1e-6)
        assert runs[0].result().cost == costs.min()


def test_best_of_stops_at_a_target_alike_on_any_threads():
    problem = reference.random_problem(3, departments=9, periods=3).replace(budget=None)
    target = dflpb.evaluate(problem, sample(problem, None, 3000)).min()
    outcomes = set()
    for threads, _ in itertools.product((1, 4), range(3)):
        run = LocationRun(problem, "paper", offer_fallback=False, target=target, threads=threads)
        outcomes.add((best_of(run, None, 10**15), run.result().plan.tobytes()))
        assert run.result().cost <= target
    assert len(outcomes) == 1


def test_best_of_without_time_draws_nothing():
    problem = reference.random_problem(3).replace(budget=None)
    spread = best_of(
        LocationRun(problem, "paper", offer_fallback=False, time_limit=0), None, 10**15
    )
    assert spread.samples == 0 and math.isnan(spread.mean)


@pytest.mark.parametrize("weight", [-1e-9, math.nan, math.inf])
def test_a_bad_weight_is_named(weight):
    problem = dflpb.Problem(np.ones((2, 2, 2)), np.ones((3, 3)), departments=["saw", "paint"])
    table = np.ones(shape(problem))
    table[1, 1, 2] = weight
    with pytest.raises(dflpb.InputError, match="period '2', department 'paint', location 'L3'"):
        sample(problem, table, 1)


def test_an_infeasible_problem_is_explained():
    problem = dflpb.Problem(
        [[1]], np.ones((2, 2)), 5, budget=[4], initial_layout=[0], allowed=[[0, 1]]
    )
    with pytest.raises(dflpb.InfeasibleError, match="need a budget of 5"):
        sample(problem, None, 1)
