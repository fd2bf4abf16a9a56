import csv
import dataclasses
import json
import math

import numpy as np
import pytest

import dflpb
from dflpb import paper
from tests import published, reference
from tests.solve.locations.bounds import cases


@pytest.mark.parametrize("relaxation", ["paper", "tight", "literal"])
def test_plans_keep_the_rules(relaxation):
    for seed, (problem, optimum) in enumerate(cases.feasible(range(50))):
        result = dflpb.solve(problem, "paper", relaxation=relaxation, smoothing=seed % 2 / 10)
        assert reference.is_feasible(problem, result.plan)
        assert result.cost == pytest.approx(reference.cost(problem, result.plan))
        assert -math.inf < result.lower_bound <= optimum


def test_the_steps_give_what_the_method_does():
    problem = cases.on_grid(2, 4, 3, shift=5, budget=[0, 12, 12])
    result = dflpb.solve(problem, "paper", relaxation="tight", smoothing=0.1, seed=3)
    relaxation = paper.relax(paper.build(problem, "tight"))
    table = paper.probability_table(problem, relaxation.x, smoothing=0.1)
    replications = paper.replications(relaxation, smoothing=0.1, seed=3)
    costs = dflpb.evaluate(problem, paper.sample(problem, table, replications.count, seed=3))

    details = json.loads(json.dumps(result.details, allow_nan=False))
    assert details["replications"] == replications.count == result.iterations > 1
    assert details["mean_probability"] == replications.mean_probability
    assert details["spread"]["best"] == costs.min() == result.cost
    assert details["spread"]["mean"] == pytest.approx(costs.mean())
    assert result.timings.keys() == {"lp_build", "lp_solve", "table", "replications", "sampling"}


def test_the_faithful_method_draws_once_from_an_integral_solution():
    problem = published.instance("P33", [0, 5064, 5064, 5064, 5064])
    result = dflpb.solve(problem, "paper")
    assert reference.is_feasible(problem, result.plan)
    figures = [result.details[key] for key in ("mean_probability", "replications", "lp_resolves")]
    assert figures == [1, 1, 0]


def test_large_or_hurried_runs_do_without_highs():
    problem = cases.on_grid(8, 10, 5)
    assert dflpb.solve(problem, "paper").details["lp_solver"] == "assignment"
    result = dflpb.solve(problem, "paper", time_limit=0)
    assert result.details["lp_solver"] is None
    assert math.isfinite(result.lower_bound)


def test_iterations_replace_nr_and_the_cap_limits_it():
    problem = cases.on_grid(2, 3, 2)
    assert dflpb.solve(problem, "paper", iterations=17).iterations == 17
    result = dflpb.solve(problem, "paper", smoothing=1, cap=50)
    assert (result.iterations, result.details["replications_capped"]) == (50, True)


@pytest.mark.parametrize(
    "option",
    [{"alpha": 0}, {"alpha": 1}, {"smoothing": 1.5}, {"cap": 0}, {"relaxation": "tigth"}],
    ids=str,
)
def test_bad_options_are_named(option):
    with pytest.raises(dflpb.InputError, match=next(iter(option))):
        dflpb.solve(cases.on_grid(1, 2, 1), "paper", **option)


def test_equation_28_reproduces_the_published_counts():
    with published.data_path("..", "paper", "tables.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 142
    for row in rows:
        runs = paper.runs_needed(float(row["mean_probability"]) ** int(row["n"]))
        assert runs == pytest.approx(int(row["replications"]), abs=1, rel=0.005)


def test_equation_28_at_its_ends():
    assert [paper.runs_needed(p) for p in (1, 0.5, 1e-320, 0)] == [1, 7, math.inf, math.inf]
    assert paper.runs_needed(1e-20) == pytest.approx(math.log(100) * 1e20)


def test_only_a_fractional_choice_is_solved_again():
    problem = dflpb.Problem(np.zeros((2, 2, 2)), cases.grid(1, 2))
    x = np.array([[[0.75, 0.25], [0.25, 0.75]], np.eye(2)])
    relaxation = dataclasses.replace(paper.relax(paper.build(problem)), x=x)
    found = paper.replications(relaxation)
    assert np.sort(found.probabilities).tolist() == [[0.75, 1], [1, 1]]
    assert (found.resolves, found.count) == (1, 4)  # 0.25^4 < 0.01 < 0.25^3


def test_table_repairs_rows():
    allowed = [[1, 1, 1], [1, 0, 1]]
    problem = dflpb.Problem(np.zeros((2, 2, 2)), cases.grid(1, 3), allowed=allowed)
    x = [[[-1e-9, 0.3, 0.1], [0, 1, 0]], [[1e308, 1e308, 0], [0.9999, 1e-9, 0]]]
    exact = np.array([[[0, 0.75, 0.25], [0.5, 0, 0.5]], [[0.5, 0.5, 0], [1, 0, 0]]])
    uniform = np.array([[1 / 3] * 3, [0.5, 0, 0.5]])
    for given in (x, np.asfortranarray(x)):
        assert paper.probability_table(problem, given) == pytest.approx(exact)
    smooth = paper.probability_table(problem, x, smoothing=0.2)
    assert smooth == pytest.approx(0.8 * exact + 0.2 * uniform)


@pytest.mark.parametrize(
    ("x", "message"), [(np.ones((2, 2)), "shape"), (np.full((1, 2, 2), np.nan), "department")]
)
def test_table_refuses_bad_input(x, message):
    with pytest.raises(dflpb.InputError, match=message):
        paper.probability_table(cases.on_grid(1, 2, 1), x)


def test_the_result_is_the_best_sample_even_where_standing_still_is_cheaper():
    plant = dflpb.generate_plant(8, 4, seed=2)
    plant = plant.replace(shift_cost=100 * plant.shift_cost)
    result = dflpb.solve(plant, "paper")
    standing_still = dflpb.evaluate(plant, [range(8)] * 4)
    assert result.cost == result.details["spread"]["best"] > standing_still
    assert dflpb.solve(plant, "paper", iterations=0).cost == standing_still
