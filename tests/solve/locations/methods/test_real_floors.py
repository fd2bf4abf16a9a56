"""What slots and lists find. Their steps are tested in tests/checked."""

import numpy as np
import pytest

import dflpb
from dflpb import blocks


def hidden_layout(floor, n, periods):
    """Flows join those who stand closest in a shuffled layout, so no plan costs less than that."""
    rng = np.random.default_rng(0)
    distance = dflpb.generate_plant(n, 1, floor=floor).distance
    order = rng.permutation(n)
    flow = rng.integers(5, 9, (periods, n, n)) * (distance == 10)[np.ix_(order, order)]
    return dflpb.Problem(flow, distance, 50), order, 10 * flow.sum()


@pytest.mark.parametrize("floor", ["open", "aisles", "storeys", "closed"])
def test_a_hidden_layout_is_found_on_each_floor(floor):
    problem, _, least = hidden_layout(floor, 36, 3)
    assert dflpb.solve(problem, "search", target=least).cost == least


@pytest.mark.parametrize(("n", "iterations"), [(36, 200_000), (400, 100_000)])
def test_a_budget_for_one_cycle_is_spent_on_that_cycle(n, iterations):
    problem, order, least = hidden_layout("square", n, 6)
    today, cycle = order.copy(), [3, 11, 17, 25, 30]
    today[cycle] = order[np.roll(cycle, 1)]
    problem = problem.replace(initial_layout=today, budget=[250, 0, 0, 0, 0, 0])
    result = dflpb.solve(problem, "search", iterations=iterations, target=least + 250)
    assert result.cost == least + 250


def test_little_work_on_a_large_plant_beats_a_descent_by_far():
    plant = dflpb.generate_plant(400, 4, budget_share=0.05)
    result = dflpb.solve(plant, "search", iterations=100_000)
    descent = blocks.improve(plant, np.tile(np.arange(400), (4, 1)))
    assert result.cost < 0.85 * dflpb.evaluate(plant, descent)
    assert result.spend.any()
