import io
import itertools

import matplotlib
import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import dflpb
from dflpb import plot
from dflpb._report.colours import MOVED
from tests import reference
from tests.report import plants


@pytest.fixture
def ax():
    return Figure(dpi=50).subplots()


def drawn_texts(ax):
    ax.figure.savefig(io.BytesIO(), format="png")
    return [text.get_text() for text in ax.figure.findobj(matplotlib.text.Text)]


def test_layouts_put_each_name_on_its_location(ax):
    result = plants.with_swaps(plants.grid_problem(2, 3))
    assert plot.layouts(result, ax, period="2") is ax
    place = {text.get_text(): text.get_transform().transform((0, 0)) for text in ax.texts}
    for department, location in result.layouts["2"].items():
        caption = next(text for text in place if text.endswith(location))
        assert place[department] == pytest.approx(place[caption])
    outlined = [patch for patch in ax.patches if to_hex(patch.get_edgecolor()) == MOVED]
    assert len(outlined) == 2 + 1  # the last is the legend's


def test_names_fit_their_tiles_at_any_size():
    names = [plants.LONG[k] for k in (0, 1, 3, 8)]
    result = plants.with_swaps(plants.grid_problem(2, 2, 2, departments=names))
    ax = Figure(dpi=200).subplots()
    plot.layouts(result, ax)
    for size in [(9, 5), (4, 3)]:
        ax.figure.set_size_inches(size)
        ax.figure.draw_without_rendering()
        boxes = [text.get_window_extent().padded(-2) for text in ax.texts]
        assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_budget(ax):
    result = plants.with_swaps(plants.grid_problem(2, 3, budget=[100, 2000, 2000]))
    available, spent = (
        [bar.get_height() for bar in bars] for bars in plot.budget(result, ax).containers
    )
    assert spent == reference.spends(result.problem, result.plan)
    assert available == [100, 2100, 4100 - spent[1]]


def test_convergence(ax):
    problem = plants.grid_problem(2, 3)
    result = dflpb.solve(problem, "search")
    best, _, bound = plot.convergence(result, ax).lines
    assert best.get_xydata().tolist() == [*map(list, result.history), [result.runtime, result.cost]]
    assert set(bound.get_ydata()) == {result.lower_bound}


def test_probabilities(ax):
    problem = plants.grid_problem(2, 3, spare=1)
    table = np.random.default_rng(0).dirichlet(np.ones(6), (3, 5))
    plot.probabilities(problem, ax, table=table, period=2)
    assert np.array_equal(ax.images[0].get_array(), table[2])
    plot.probabilities(plants.with_swaps(problem), ax)
    assert ax.images[1].get_array().sum(axis=1).tolist() == pytest.approx([1] * 5)


def test_frontier(ax):
    frontier = dflpb.frontier(plants.grid_problem(2, 2, budget=[0, 300, 300]), "exact", points=4)
    points = plot.frontier(frontier, ax).lines[1].get_xydata().tolist()
    assert points == [[point.budget, point.cost] for point in frontier.points]


@pytest.mark.parametrize("draw", [plot.layouts, plot.budget, plot.probabilities])
def test_names_stay_text(ax, draw):
    """Read as mathematics, this name would fail to draw."""
    assert r"$\frac$" in drawn_texts(draw(plants.hostile_result(), ax))


def test_without_axes_a_figure_is_made():
    matplotlib.use("agg")
    import matplotlib.pyplot as plt

    ax = plot.layouts(plants.with_swaps(plants.grid_problem(1, 2)))
    assert ax.figure is plt.gcf()
    assert "Period 3" in drawn_texts(ax)
    plt.close(ax.figure)


def test_wrong_arguments(ax):
    result = plants.hostile_result()
    for call, words in [
        (lambda: plot.layouts(result, ax, period=2027), "from 0 to 3"),
        (lambda: plot.layouts(result, ax, period="[bald]"), "did you mean"),
        (lambda: plot.budget(result.problem, ax), "needs a Result, not Problem"),
        (lambda: plot.frontier(result, ax), "needs a Frontier"),
        (lambda: plot.probabilities(result, ax, table=np.ones((2, 2))), "must have the shape"),
    ]:
        with pytest.raises(dflpb.InputError, match=words):
            call()
