"""The analyses on departments of unequal area."""

import itertools

import numpy as np
import pytest

import dflpb
from dflpb._analysis.baselines import baselines
from dflpb._report.page import render_page
from tests import area_reference
from tests.report import plants

QUICK = {"iterations": 20_000, "threads": 1}


def machines(**changes):
    flow = np.zeros((2, 3, 3))
    flow[0, 0, 1], flow[0, 1, 2], flow[1, 0, 2], flow[1, 0, 1] = 9, 2, 8, 1
    arguments = {
        "sizes": [(2, 2), (3, 2), (2, 1)],
        "shift_cost": [7, 5, 4],
        "initial_layout": [(0, 0, 2, 2), (7, 2, 3, 2), (8, 0, 2, 1)],
    }
    return dflpb.AreaProblem(flow, None, (10, 4), **arguments | changes)


def assert_never_rises(found):
    assert all(a.cost >= b.cost for a, b in itertools.pairwise(found.points))
    assert all(dflpb.check(p.result.problem, p.result.plan).feasible for p in found.points)


@pytest.mark.parametrize("changes", [{}, {"initial_layout": None}, {"shift_cost_per_distance": 1}])
def test_the_frontier_of_rigid_machines_equals_solving_each_budget_alone(changes):
    problem, totals = machines(**changes), [0, 4, 5, 9, 12, 20]
    found = dflpb.frontier(problem, budgets=totals, **QUICK)
    alone = [dflpb.solve(problem.replace(budget=[b, 0]), seed=1, **QUICK).cost for b in totals]
    assert [point.cost for point in found.points] == pytest.approx(alone, rel=1e-6)
    assert alone[0] > alone[-1] or problem.initial_layout is None
    assert_never_rises(found)


def test_every_step_is_found_unless_spend_is_continuous():
    found = dflpb.frontier(machines(), points="all", **QUICK)
    assert [point.budget for point in found.points][:3] == [0, 4, 5]
    with pytest.raises(dflpb.InputError, match="give a number of points"):
        dflpb.frontier(machines(shift_cost_per_distance=1), points="all")


def test_a_frontier_starts_at_what_changing_areas_force():
    problem = plants.workshop().problem.replace(budget=None)
    found = dflpb.frontier(problem, points=3, **QUICK)
    assert found.points[0].budget == 200  # the paint shop grows, and a line arrives
    assert found.points[-1].cost < found.points[0].cost
    assert_never_rises(found)
    with pytest.raises(dflpb.InfeasibleError, match="force need 200"):
        dflpb.frontier(problem, budgets=[150])


def test_keeping_today_makes_only_the_moves_that_areas_force():
    result = dflpb.solve(plants.workshop().problem, **QUICK)
    others = baselines(result, 0.1)
    assert others.never_moving is None and others.today.adapted and others.today.feasible
    # Only the paint shop's and the new line's flows can cost less than where the plan has them.
    plan = np.array([result.problem.initial_layout] * 2)
    plan[1, 3], plan[1, 5] = (6, 12, 9, 6), (20, 6, 8, 5)
    fixed = 2 * (90 * 9 + 70 * 8.5) + 200
    assert fixed < others.today.cost < dflpb.evaluate(result.problem, plan)
    assert others.cumulative_saving[-1] == pytest.approx(others.today.saving)
    assert others.payback == "1"


def test_never_moving_keeps_the_strictest_shape():
    problem = dflpb.AreaProblem(
        [[[0, 1], [0, 0]]] * 2, [4, 4], (8, 8), max_aspect=[[16, 16], [4, 4]], shift_cost=0.01
    )
    single = baselines(dflpb.solve(problem, **QUICK), 0.1).never_moving
    assert single.feasible and single.cost == pytest.approx(2, rel=1e-4)


def test_sensitivity_and_uncertainty_cost_their_plans_rightly(tmp_path):
    problem = plants.workshop().problem
    swept = dflpb.sensitivity(problem, moving=[0.5, 4], handling=[2], discount_rates=[], **QUICK)
    assert [point.result is None for point in swept.moving.points] == [False, False, True]
    (tmp_path / "cases.csv").write_text("Scenario,Factor\nLow,0.5\nHigh,2\n", "utf-8")
    cases = dflpb.solve_scenarios(problem, tmp_path / "cases.csv", **QUICK)
    rough = dflpb.solve_fuzzy(problem, flow=0.2, shift_cost=0.1, **QUICK)
    plant = {"flow": problem.flow, "floor": problem.floor, "shift_cost": 100}
    plant["initial_layout"] = problem.initial_layout.tolist()
    for found, factors in ((cases, [(0.5, 1), (2, 1)]), (rough, [(0.8, 0.9), (1, 1), (1.2, 1.1)])):
        plan = found.result.plan.tolist()
        parts = [sum(part(plant, plan)) for part in (area_reference.handling, area_reference.spend)]
        assert [one.cost for one in found.outcomes] == pytest.approx(np.dot(factors, parts))
    page = render_page(swept.result, None, {"sensitivity": swept, "uncertainty": cases})
    assert 'id="sensitivity"' in page and 'id="uncertainty"' in page


def test_compare_runs_the_search_in_place_of_the_methods_for_locations():
    found = dflpb.compare(machines(), budget_types=["none", "zero", 2], seeds=2, iterations=5000)
    assert {row.method for row in found.rows} == {"search"}
    free, frozen, half = (row.best for row in found.rows)
    assert free < half < frozen == dflpb.evaluate(machines(), [machines().initial_layout] * 2)
