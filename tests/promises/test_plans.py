"""A seed gives the plan that it gave in the release, by every method and route of the search."""

import pytest
import scipy

import dflpb
from tests.promises import stored

SOLVES = stored("solves.pickle.gz")


@pytest.mark.parametrize("name", SOLVES)
def test_a_seed_gives_the_same_plan(name):
    then = SOLVES[name]
    result = dflpb.solve(then["problem"], **then["settings"])
    assert dflpb.check(then["problem"], result).feasible
    if result.plan.tolist() != then["plan"] and then["scipy"] not in (None, scipy.__version__):
        pytest.skip(f"the plan rests on the vertex that HiGHS chose in SciPy {then['scipy']}")
    assert result.plan.tolist() == then["plan"]
    assert result.cost == pytest.approx(then["cost"], rel=1e-12)
