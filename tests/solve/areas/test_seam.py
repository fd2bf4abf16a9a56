"""What the engines share: trips whose ends are off centre, tidying, and the check of the bound."""

import math
import random

import numpy as np
import pytest

import dflpb
from dflpb._model.areas.model import AreaModel
from dflpb._solve.areas import bound
from tests import area_reference as reference
from tests.area_maker import plant_and_plan


def handling_between_ends(plant, plan, ends):
    def point(own, shares):
        return [own[k] + own[k + 2] * shares[k] for k in (0, 1)] + [0, 0]

    return [
        sum(
            flow * reference.distance(plant, point(now[i], ends[i][0]), point(now[k], ends[k][1]))
            for i, row in enumerate(plant["flow"][t])
            for k, flow in enumerate(row)
            if k != i
        )
        for t, now in enumerate(plan)
    ]


@pytest.fixture
def with_ends(monkeypatch):
    """Makes a problem whose trips run from the first of each one's two points to the second."""

    def make(plant, ends):
        monkeypatch.setattr(AreaModel, "end_shares", lambda model: np.array(ends, float))
        return dflpb.AreaProblem(**plant)

    return make


@pytest.mark.parametrize("seed", range(100, 112))
def test_trips_between_any_ends_are_costed_and_improved_by_the_general_path(with_ends, seed):
    rng, (plant, plan) = random.Random(seed), plant_and_plan(seed, most=8)
    shares = (0, 0.5, 1, rng.random())
    ends = [[rng.choices(shares, k=2) for _ in range(2)] for _ in plan[0]]
    problem = with_ends(plant, ends)
    result = dflpb.solve(problem, iterations=20_000, start=plan)
    found = result.plan.tolist()
    assert reference.broken(plant, found) == []
    totals = zip(
        handling_between_ends(plant, found, ends), reference.spend(plant, found), strict=True
    )
    cost = sum((a + b) / (1 + plant["discount_rate"]) ** t for t, (a, b) in enumerate(totals))
    assert math.isclose(result.cost, cost, rel_tol=1e-9, abs_tol=1e-9)
    assert result.lower_bound <= result.cost <= dflpb.evaluate(problem, plan)
    assert result.details.get("recipes", {}).keys() <= {"repack", "tile", "mend", "jigsaw"}


@pytest.mark.parametrize("metric", ["rectilinear", "straight-line"])
def test_a_line_of_machines_stands_in_the_direction_of_its_flow(with_ends, metric):
    """Each takes parts in on the west and hands them out on the east, so no trip has any length."""
    flow = np.zeros((4, 4))
    flow[2, 0] = flow[0, 3] = flow[3, 1] = 5
    sizes = [(2, 1), (3, 2), (1, 3), (2, 2)]
    plant = {"flow": flow, "floor": (12, 9), "sizes": sizes, "rotate": False, "metric": metric}
    result = dflpb.solve(with_ends(plant, [[(1, 0.5), (0, 0.5)]] * 4), iterations=200_000)
    assert result.cost == pytest.approx(0, abs=1e-4)
    assert result.plan[0, :, 0].argsort().tolist() == [2, 0, 3, 1]


def test_a_plan_is_kept_though_making_its_stays_exact_would_break_a_rule():
    """Both creep by less than a move in each period, and the second stands only in the last."""
    slack = 1e-6
    plan = np.zeros((3, 2, 4))
    plan[:, 0] = [(4, 0, 2, 2), (4 - 0.9 * slack, 0, 2, 2), (4 - 0.9 * slack, 0, 2, 2)]
    plan[2, 1] = (6 - 1.8 * slack, 0, 2, 2)
    problem = dflpb.AreaProblem(np.zeros((3, 2, 2)), [[4, 0], [4, 0], [4, 4]], (10, 2))
    assert dflpb.check(problem, plan).feasible
    assert (dflpb.solve(problem, start=plan, iterations=0).plan == plan).all()


def test_a_bound_above_a_plan_is_an_error_and_no_proof(monkeypatch):
    problem = dflpb.AreaProblem([[0, 3], [1, 0]], floor=(10, 8), sizes=[(3, 2), (1, 4)])
    best = dflpb.solve(problem, iterations=20_000)
    assert best.status == "optimal"
    monkeypatch.setattr(bound.areas, "least_handling", lambda monitor: best.cost * 1.001)
    with pytest.raises(RuntimeError, match="above the cost of a plan"):
        dflpb.solve(problem, start=best.plan)
