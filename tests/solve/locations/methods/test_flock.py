"""The floor's lattice, and what flocks find on it. Their steps are tested in tests/checked."""

import itertools

import numpy as np
import pytest

import dflpb
from dflpb import _core
from dflpb._model.kinds import model_of


def grid(rows, columns):
    return np.array(list(itertools.product(range(rows), range(columns))))


def rectilinear(points):
    return np.abs(points[:, None] - points).sum(axis=2)


def lattice_of(distance):
    """The distances that the lattice gives, and its own estimate of their error."""
    lattice = _core.search.fit_lattice(model_of(dflpb.Problem(np.ones((1, 2, 2)), distance)).native)
    if lattice is None:
        return None
    cells, step, error = lattice
    assert len(set(cells)) == len(distance)
    return step * rectilinear(np.column_stack(np.divmod(cells, 256))), error


@pytest.mark.parametrize("shape", [(1, 2), (1, 30), (2, 40), (4, 5), (10, 10), (15, 20)])
@pytest.mark.parametrize("bay", [1, 12, 0.003])
def test_a_shuffled_grid_is_fitted_exactly(shape, bay):
    distance = bay * rectilinear(np.random.default_rng(0).permutation(grid(*shape)))
    fitted, error = lattice_of(distance)
    assert fitted == pytest.approx(distance)
    assert error == pytest.approx(0, abs=1e-9)


def test_an_uneven_floor_is_fitted_closely():
    points = grid(6, 7) + np.random.default_rng(0).uniform(-0.2, 0.2, (42, 2))
    fitted, error = lattice_of(rectilinear(points))
    assert np.abs(fitted - rectilinear(points)).mean() < 0.25
    assert 0 < error <= 0.1


def test_what_is_no_plane_or_too_long_gets_no_lattice():
    cube = np.array(list(itertools.product(range(3), repeat=3)))
    noise = np.random.default_rng(0).integers(1, 50, (20, 20))
    for distance in (rectilinear(cube), noise, rectilinear(grid(1, 200)), np.zeros((5, 5))):
        assert lattice_of(distance) is None


@pytest.mark.parametrize("shift", [0, 10**13])
@pytest.mark.parametrize("heavy", [1, 10**12])
def test_a_hidden_grid_is_found_beside_extreme_costs(shift, heavy):
    """Flows join the neighbours of a shuffled grid, so no plan costs less than their sum."""
    rng = np.random.default_rng(0)
    distance = rectilinear(grid(5, 6))
    order = rng.permutation(30)
    flow = rng.integers(5, 9, (3, 30, 30)) * (distance == 1)[np.ix_(order, order)]
    flow[:, 0, flow[0, 0].argmax()] *= heavy
    problem = dflpb.Problem(flow, distance, shift)
    assert dflpb.solve(problem, "search", target=flow.sum()).cost == flow.sum()
