import dataclasses
import re

import pytest

import dflpb
from dflpb._base.text import amount
from dflpb._report.page import render_page
from dflpb._report.what_if import staircase
from tests import reference
from tests.report import plants
from tests.report.test_browser import assert_fits, write


@pytest.fixture(scope="module")
def problem():
    return plants.grid_problem(2, 2, budget=[0, 700, 700], departments=plants.HOSTILE[:4])


def rows(page, selector):
    script = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
    return page.locator(f"{selector} tbody tr").evaluate_all(script)


def test_the_sections_show_the_figures_of_the_analyses(tmp_path, open_page, problem):
    frontier, sensitivity = (
        dflpb.frontier(problem, "exact", points=5),
        dflpb.sensitivity(problem, "exact"),
    )
    demand = {plants.HOSTILE[0]: problem.flow[::-1], plants.LONG[0]: 1.5}
    scenarios = dflpb.solve_scenarios(problem, demand, [0.25, 0.75], method="exact")
    analyses = {"frontier": frontier, "sensitivity": sensitivity, "uncertainty": scenarios}
    page = open_page(write(tmp_path, frontier.result, **analyses))
    assert [row[:2] for row in rows(page, "#frontier")] == [
        [amount(point.budget), amount(point.cost)] for point in frontier.points
    ]
    assert [row[2] for row in rows(page, "#sensitivity")] == [
        amount(point.result.cost) for one in sensitivity.responses for point in one.points
    ]
    assert rows(page, "#outcomes") == [
        [name, weight, amount(one.cost), amount(one.best.cost), amount(one.regret)]
        for name, weight, one in zip(demand, ["25%", "75%"], scenarios.outcomes, strict=True)
    ]
    assert_fits(page)


def test_a_fuzzy_plan_says_what_its_figures_mean(problem):
    fuzzy = dflpb.solve_fuzzy(problem, flow=0.2, shift_cost=0.3, method="exact", confidence=0.9)
    page = render_page(fuzzy.result, None, {"uncertainty": fuzzy})
    assert "those at 90% confidence" in page
    assert f"between {amount(fuzzy.low)} and {amount(fuzzy.high)}" in page
    assert "stopped early and" not in page
    partial = dataclasses.replace(fuzzy, complete=False)
    assert "stopped early and" in render_page(fuzzy.result, None, {"uncertainty": partial})


def test_the_staircase_never_promises_more_than_a_budget_buys(problem):
    frontier = dflpb.frontier(problem, "exact", points=4)
    budgets, costs = staircase(frontier)
    assert costs[-1] < costs[0]
    for budget, cost in zip(budgets, costs, strict=True):
        allocations = [budget * share * (1 + 1e-9) for share in frontier.shares]
        assert reference.optimum(problem.replace(budget=allocations)) <= cost


@pytest.mark.parametrize("seed", range(8))
def test_every_kind_of_problem_makes_the_sections(seed):
    problem = reference.random_problem(seed)
    if reference.optimum(problem) is None:
        problem = problem.replace(allowed=None)
    frontier, sensitivity = (
        dflpb.frontier(problem, "exact", points=3),
        dflpb.sensitivity(problem, "exact"),
    )
    fuzzy = dflpb.solve_fuzzy(problem, flow=0.2, shift_cost=0.3, method="exact", confidence=0.5)
    analyses = {"frontier": frontier, "sensitivity": sensitivity, "uncertainty": fuzzy}
    page = re.sub('href="data:[^"]*"', "", render_page(frontier.result, None, analyses))
    assert all(f'<section id="{name}"' in page for name in analyses)
    assert not re.search(r"\b(nan|inf)\b", page)
