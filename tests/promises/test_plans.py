"""A seed gives the first release's plan, or as good a one where the search has other recipes."""

import numpy as np
import pytest
import scipy

import dflpb
from tests.promises import FIRST, stored

SOLVES = stored(FIRST, "solves.pickle.gz")
OTHER_RECIPES = ("regions", "flocks", "flocks in regions", "rules")


@pytest.mark.parametrize("name", [name for name in SOLVES if name not in OTHER_RECIPES])
def test_a_seed_gives_the_same_plan(name):
    then = SOLVES[name]
    result = dflpb.solve(then["problem"], **then["settings"])
    assert dflpb.check(then["problem"], result).feasible
    if result.plan.tolist() != then["plan"] and then["scipy"] not in (None, scipy.__version__):
        pytest.skip(f"the plan rests on the vertex that HiGHS chose in SciPy {then['scipy']}")
    assert result.plan.tolist() == then["plan"]
    assert result.cost == pytest.approx(then["cost"], rel=1e-12)


@pytest.mark.parametrize("name", OTHER_RECIPES)
def test_the_same_work_gives_as_good_a_plan(name):
    """In the release itself, the mean over seeds is up to 0.1% from the stored cost."""
    then = SOLVES[name]
    results = [dflpb.solve(then["problem"], **then["settings"] | {"seed": s}) for s in range(10)]
    assert all(dflpb.check(then["problem"], result).feasible for result in results)
    assert np.mean([result.cost for result in results]) <= 1.002 * then["cost"]
