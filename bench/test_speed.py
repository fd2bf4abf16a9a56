"""bench/cases.py on pytest-benchmark. `make bench` runs this."""

import numpy as np
import pytest

import dflpb
from bench import cases
from tests import reference


def check(name, problem, made):
    """A benchmark that has stopped doing its work would look very fast."""
    if isinstance(made, dflpb.Result):
        assert reference.is_feasible(problem, made.plan.tolist())
        assert made.iterations > 0 or made.status == "optimal"
    elif name == "evaluate":
        assert made.shape == (1000,) and made.min() > 0
    elif name == "sampler":
        assert len(made) == 1000 and reference.is_feasible(problem, made[-1].tolist())
    elif name == "table":
        assert np.allclose(made.sum(axis=2), 1)
    elif name == "lp_solve":
        assert np.allclose(made.x.sum(axis=2), 1)
    else:
        assert made.a_eq.nnz >= problem.n_departments * problem.n_locations


def check_areas(name, problem, made):
    if isinstance(made, dflpb.Result):
        assert dflpb.check(problem, made).feasible and made.iterations > 0
    elif name == "areas_build":
        assert made == problem and made is not problem
    else:
        assert np.min(made) > 0 and np.size(made) == (100 if name == "areas_evaluate" else 1)


@pytest.mark.parametrize(("name", "n"), cases.every())
@pytest.mark.benchmark(min_rounds=3, max_time=0.3)
def test_speed(benchmark, name, n):
    benchmark.group = name
    problem = cases.plant_for(name, n)
    verify = check_areas if isinstance(problem, dflpb.AreaProblem) else check
    verify(name, problem, benchmark(cases.CASES[name](problem)))
