"""The sweeps of slots and of lists against the naive model, through probe.cpp."""

import numpy as np
import pytest

from dflpb import _core
from dflpb._model.kinds import model_of
from dflpb._solve.locations.run import LocationRun
from tests import reference
from tests.native.work import sparse_plant

RULES = [0, 3, 5, 10, 16, 23, 27, 34, 45, 55, 63]


def unmoved(problem):
    """A feasible plan. A department that is barred somewhere needs today's layout for that."""
    layout = problem.initial_layout
    if layout is None:
        layout = LocationRun(problem, "search").result().plan[0]
    return np.tile(np.int32(layout), (problem.n_periods, 1))


def assert_predicted(problem, start, answer, tolerance):
    first = reference.cost(problem, start)
    for plan, change in answer:
        assert all(reference.is_allowed(problem, layout) for layout in plan)
        assert reference.cost(problem, plan) - first == pytest.approx(change, abs=tolerance * first)
    assert len({plan.tobytes() for plan, _ in answer}) > 1


@pytest.mark.parametrize("seed", RULES)
@pytest.mark.parametrize("temperature", [0, 20_000])
def test_slots_know_what_their_exchanges_cost(instruction_set, seed, temperature):
    problem = sparse_plant(seed, n=15 + seed % 4, periods=2 + seed % 4)
    start = unmoved(problem)
    answer = _core.probe.sweep_in_slots(model_of(problem).native, start, temperature)
    assert_predicted(problem, start, answer, 1e-3)  # flows and distances are rounded
    if temperature == 0 and problem.budget is None:
        assert (np.diff([0, *(change for _, change in answer)]) <= 0).all()


@pytest.mark.parametrize("seed", RULES)
@pytest.mark.parametrize("stages", [1, 2, 5])
def test_lists_know_what_their_swaps_cost_and_keep_the_budget(seed, stages):
    problem = sparse_plant(seed, n=40, periods=5)
    start, run = unmoved(problem), LocationRun(problem, "search")
    answer = _core.probe.sweep_in_lists(run.monitor, start, 20_000, stages)
    assert_predicted(problem, start, answer, 1e-5)
    assert all(reference.is_feasible(problem, plan) for plan, _ in answer)
