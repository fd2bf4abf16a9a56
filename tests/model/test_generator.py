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


@pytest.mark.parametrize(
    "bad", [{"floor": "round"}, {"budget_share": -1}, {"spare_locations": 0.5}]
)
def test_bad_settings_are_named(bad):
    with pytest.raises(dflpb.InputError, match=next(iter(bad))):
        dflpb.generate_plant(10, 2, **bad)
