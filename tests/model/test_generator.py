import numpy as np
import pytest

import dflpb


def test_a_seed_gives_one_plant():
    assert dflpb.generate_plant(20, 4, seed=1) == dflpb.generate_plant(20, 4, seed=1)
    first, second = (dflpb.generate_plant(20, 4, seed=seed).flow for seed in (1, 2))
    assert not np.array_equal(first, second)


def test_flows_are_sparse_and_both_rise_and_fall_and_moving_costs_are_uneven():
    plant = dflpb.generate_plant(60, 8)
    assert 0 < np.count_nonzero(plant.flow) < 0.1 * plant.flow.size
    change = plant.flow[-1] - plant.flow[0]
    assert change.min() < 0 < change.max()
    assert plant.shift_cost.max() > 5 * plant.shift_cost.min() > 0


def test_floors_spare_locations_and_budget():
    hall = dflpb.generate_plant(60, 3, floor="hall", spare_locations=4, budget_share=0.1)
    length, width = np.ptp(hall.coordinates, axis=0)
    assert hall.n_locations == 64 and length > 5 * width
    assert hall.budget.tolist() == [0, *[int(0.1 * hall.shift_cost[0].sum())] * 2]
    assert np.ptp(dflpb.generate_plant(64, 3).coordinates, axis=0).tolist() == [70, 70]


def distances(floor, n=16):
    return dflpb.generate_plant(n, 2, floor=floor).distance


def test_each_floor_has_its_own_distances():
    # Locations are numbered down the columns of a 4 x 4 grid.
    assert distances("square")[0, 15] == 60
    assert distances("open")[0, 15] == 42
    assert (distances("aisles")[0, 4], distances("aisles")[4, 0]) == (10, 70)
    assert distances("storeys")[[0, 0, 5], [5, 8, 13]].tolist() == [20, 40, 80]
    closed = distances("closed", 100) != distances("square", 100)
    assert 0.005 < closed.mean() < 0.02 and (closed == closed.T).all()
    assert (distances("closed", 100)[closed] == 10**9).all()


@pytest.mark.parametrize("floor", ["open", "aisles", "storeys"])
@pytest.mark.parametrize("n", [2, 3, 5, 11, 30])
def test_every_location_reaches_every_other(floor, n):
    apart = distances(floor, n)[~np.eye(n, dtype=bool)]
    assert 10 <= apart.min() <= apart.max() <= 200


def test_todays_layout_and_a_cost_per_metre_leave_the_flows_as_they_are():
    plain = dflpb.generate_plant(30, 3, budget_share=0.1)
    plant = dflpb.generate_plant(30, 3, budget_share=0.1, today=True, cost_per_metre=True)
    assert np.array_equal(plant.flow, plain.flow)
    assert sorted(plant.initial_layout) == list(range(30))
    assert plant.budget.tolist() == [plain.budget[1]] * 3
    assert plant.shift_cost_per_distance.min() > 0
    assert np.array_equal(plant.shift_cost + 50 * plant.shift_cost_per_distance, plain.shift_cost)


@pytest.mark.parametrize(
    "bad", [{"floor": "round"}, {"budget_share": -1}, {"spare_locations": 0.5}]
)
def test_bad_settings_are_named(bad):
    with pytest.raises(dflpb.InputError, match=next(iter(bad))):
        dflpb.generate_plant(10, 2, **bad)
