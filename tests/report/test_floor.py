import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dflpb
from dflpb._base.text import printable
from dflpb._report.labels import fit_label, text_width
from dflpb._report.locations import drawing
from dflpb._report.locations.floor import arrange_floor
from dflpb._report.pairs import pairs_in
from tests import reference
from tests.report import plants


def steps(cells):
    return np.abs(cells[:, None] - cells).sum(axis=2)


@pytest.mark.parametrize(("rows", "columns"), [(1, 5), (2, 3), (3, 2), (5, 6), (3, 10), (4, 4)])
@pytest.mark.parametrize("shuffled", [False, True])
def test_a_grid_is_found_from_its_distances(rows, columns, shuffled):
    problem = plants.grid_problem(rows, columns)
    if shuffled:
        order = np.random.default_rng(0).permutation(rows * columns)
        problem = problem.replace(distance=problem.distance[np.ix_(order, order)])
    floor = arrange_floor(problem)
    assert floor.schematic
    assert np.array_equal(10 * steps(floor.cells), problem.distance)


def test_coordinates_keep_their_rows_and_columns():
    problem = plants.grid_problem(1, 4, coordinates=[[5, 0], [25, 0], [25, 7.5], [90, 7.5]])
    floor = arrange_floor(problem)
    assert not floor.schematic
    assert floor.cells.tolist() == [[0, 0], [1, 0], [1, 1], [2, 1]]


@pytest.mark.parametrize("kind", ["scattered", "same", "outlier", "no coordinates", "no distances"])
def test_every_location_gets_a_cell_of_its_own(kind):
    points = np.random.default_rng(1).random((40, 2)) * (kind not in ("same", "no distances"))
    points[0, 0] *= 1e6 if kind == "outlier" else 1
    distance = np.linalg.norm(points[:, None] - points, axis=2)
    coordinates = None if kind.startswith("no") else points
    floor = arrange_floor(dflpb.Problem(np.ones((40, 40)), distance, coordinates=coordinates))
    assert len(np.unique(floor.cells, axis=0)) == 40
    assert max(floor.rows, floor.columns) <= 12
    if kind in ("scattered", "no coordinates"):
        assert np.corrcoef(steps(floor.cells).ravel(), distance.ravel())[0, 1] > 0.85


@pytest.mark.parametrize("seed", range(6))
def test_arrows_join_the_heaviest_pairs_and_cross_no_tile(seed):
    problem = plants.grid_problem(3 + seed % 3, 5)
    layout = reference.random_plan(problem, np.random.default_rng(seed))[0]
    floor, pairs = arrange_floor(problem), pairs_in(problem, 0, layout)
    centres = np.array(drawing.centres(floor))
    arrows = drawing.arrows(floor, layout, pairs, 12)
    both_ways = np.triu(problem.flow[0] + problem.flow[0].T, 1)
    heaviest = np.sort(both_ways, axis=None)[::-1][: len(arrows)]
    assert [pairs.flow[arrow.pair] for arrow in arrows] == heaviest.tolist()
    half = np.array(drawing.TILE) / 2
    for arrow in arrows:
        i, k = pairs.first[arrow.pair], pairs.second[arrow.pair]
        entered = {np.abs(centres - head[0]).sum(axis=1).argmin() for head in arrow.heads}
        assert entered == {layout[b] for a, b in ((i, k), (k, i)) if problem.flow[0, a, b]}
        for a, b in itertools.pairwise(arrow.line):
            path = np.linspace(a, b, 50)
            assert not (np.abs(path[:, None] - centres) < half).all(axis=2).any()


@pytest.mark.parametrize("seed", range(30))
def test_the_pairs_add_up_to_the_handling_cost(seed):
    problem = reference.random_problem(seed, departments=5)
    layout = reference.random_plan(problem, np.random.default_rng(seed))[0]
    if problem.flow is None:
        own = sum(problem.handling[0, i, j, i, j] for i, j in enumerate(layout))
    else:
        own = sum(problem.flow[0, i, i] * problem.distance[j, j] for i, j in enumerate(layout))
    total = pairs_in(problem, 0, layout).cost.sum() + own
    assert total == pytest.approx(reference.handling(problem, 0, layout))


@given(st.text(max_size=40) | st.sampled_from(plants.LONG + plants.HOSTILE))
def test_a_label_fits_and_loses_no_letter(name):
    def letters(text):
        return "".join(text.split()).replace("-", "")

    if label := fit_label(printable(name), 70, 37, 13, 6):
        assert letters("".join(label.lines)) == letters(printable(name))
        assert max(map(text_width, label.lines)) * label.size <= 70.001
    else:
        assert text_width(printable(name)) > 15
