import numpy as np
import pytest

import dflpb
from bench import records
from tests import published


@pytest.mark.parametrize("kind", [records.OnLocations(), records.OfAreas()])
def test_every_record_holds_and_a_false_one_would_not(kind):
    stored = kind.load()
    checked = [(stored[key], *rest) for key, *rest in kind.cases() if key in stored]
    assert len(checked) == len(stored) > 0
    for record, plant, known in checked:
        assert kind.holds(record, plant, known)
        assert not kind.holds(record | {"cost": record["cost"] - 1}, plant, known)


def test_only_a_better_plan_of_areas_is_kept_and_only_a_feasible_one_holds(tmp_path):
    kind, key = records.OfAreas(), ("hall", "all rules")
    kind.path = tmp_path / "records.jsonl"
    plant, plan = published.area_plant("hall"), published.area_references()["hall"]["plan"]
    result = dflpb.solve(dflpb.AreaProblem(**plant), start=plan, iterations=0)
    kind.keep(key, result, result.cost + 1)
    assert not kind.load()
    kind.keep(key, result, 2 * result.cost)
    record = kind.load()[key]
    assert kind.holds(record, plant, 2 * result.cost)
    off_the_floor = np.where(result.plan > 0, result.plan + np.array([99, 0, 0, 0]), 0).tolist()
    assert kind.cost_if_feasible(plant, off_the_floor) is None
