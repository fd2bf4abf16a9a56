"""Plots on matplotlib, which the extra `plot` adds.

Each function draws into `ax`, or else into a new figure, and returns the axes.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from dflpb import paper
from dflpb._analysis.results import Frontier
from dflpb._base.errors import InputError
from dflpb._base.text import period_title
from dflpb._base.types import Reals
from dflpb._base.validation import as_count, as_numbers, require_type, suggestion
from dflpb._model.kinds import AnyProblem
from dflpb._model.problem import Problem
from dflpb._model.result import Result
from dflpb._report import canvas
from dflpb._report.colours import BLUE, MOVED, PALE
from dflpb._report.kinds import floor_view
from dflpb._report.labels import shortened
from dflpb._report.poster import poster, titled_floors
from dflpb._report.what_if import own_budget, staircase

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["budget", "convergence", "frontier", "layouts", "probabilities"]


def layouts(result: Result, ax: Axes | None = None, *, period: int | str | None = None) -> Axes:
    """The floor today and in every period, or in one, given by its name or its index from 0.

    An outline marks a department that moves, and arrows the heaviest flows.
    """
    problem = require_type("this plot", result, Result).problem
    view = floor_view(result)
    floors = titled_floors(result, view, None if period is None else [_period(problem, period)])
    whole = poster(view, floors, 1.6 if ax is None else ax.bbox.width / ax.bbox.height)
    longest = max(whole.width, whole.height)
    scale = min(max(0.009, 5 / longest), 20 / longest)
    ax = canvas.axes_for(ax, (scale * whole.width, scale * whole.height))
    canvas.draw_picture(ax, whole)
    return ax


def budget(result: Result, ax: Axes | None = None) -> Axes:
    """Each period's spend, against what is available then."""
    costs = require_type("this plot", result, Result).breakdown
    ax = canvas.axes_for(ax)
    places = range(len(costs.periods))
    if costs.available is not None:
        ax.bar(places, costs.available, 0.75, color=PALE, label="Available")
    ax.bar(places, costs.spend, 0.5, color=BLUE, label="Spent")
    title = "Spend on moves" if costs.available is None else "Spend against the budget"
    canvas.style_chart(ax, title, "Period", "Amount")
    canvas.name_ticks(ax.xaxis, costs.periods, canvas.inches(ax)[0])
    ax.set_ylim(0, 1.18 * (ax.dataLim.ymax or 1))  # leaves room for the legend
    ax.legend(loc="upper left", ncols=2, frameon=False)
    return ax


def convergence(result: Result, ax: Axes | None = None) -> Axes:
    """The best cost found against time, and the lower bound."""
    history = list(require_type("this plot", result, Result).history) or [
        (result.runtime, result.cost)
    ]
    seconds, costs = zip(*history, (max(result.runtime, history[-1][0]), result.cost), strict=True)
    ax = canvas.axes_for(ax)
    ax.step(seconds, costs, where="post", color=BLUE, label="Best plan")
    ax.plot(*history[-1], "o", color=BLUE)
    if math.isfinite(result.lower_bound):
        ax.axhline(
            result.lower_bound, color=MOVED, linestyle="--", linewidth=1, label="Lower bound"
        )
    if 0 < 20 * seconds[0] < seconds[-1]:  # most of the fall comes in the first moments
        ax.set_xscale("log")
        ax.xaxis.set_major_formatter(canvas.plain_numbers())
    canvas.style_chart(ax, "Convergence", "Seconds", "Total cost")
    ax.legend(frameon=False)
    return ax


def probabilities(
    source: Problem | Result | paper.Relaxation,
    ax: Axes | None = None,
    *,
    table: Any = None,
    period: int | str = 0,
) -> Axes:
    """The LP's probability of each department at each location, in one period.

    Args:
        source: A `paper.Relaxation`; or a Problem or a Result, whose LP is solved now: the
            paper's for a result that came from it, else the tight one. A Result's plan is marked.
        ax: Where to draw.
        table: (T, N, L) probabilities to show in place of the LP's.
        period: A name, or an index from 0.
    """
    plan = source.plan if isinstance(source, Result) else None
    problem = require_type("this plot", getattr(source, "problem", source), Problem)
    t = _period(problem, period)
    values = as_numbers("table", _lp_table(problem, source) if table is None else table)
    shape = (problem.n_periods, problem.n_departments, problem.n_locations)
    if values.shape != shape:
        raise InputError(f"table must have the shape {shape}, not {values.shape}")
    side = min(4 + 0.13 * problem.n_locations, 12)
    ax = canvas.axes_for(ax, (side + 2, side))
    image = ax.imshow(values[t], cmap="Blues", vmin=0, vmax=1, aspect="auto", interpolation="none")
    ax.figure.colorbar(image, ax=ax, label="Probability")
    across, down = canvas.inches(ax)
    if plan is not None:
        size = min(7, 40 * down / problem.n_departments)
        ax.plot(plan[t], range(shape[1]), "o", color=MOVED, markersize=size, mec="white", mew=0.5)
    canvas.name_ticks(ax.xaxis, problem.locations, 0.8 * across)
    canvas.name_ticks(ax.yaxis, problem.departments, 0.9 * down)
    ax.set(xlabel="Location" + ("" if plan is None else " (dots: the plan)"), ylabel="Department")
    title = f"The LP's probabilities: {shortened(period_title(problem.periods[t]), 16)}"
    ax.set_title(title, **canvas.as_text([title]))
    return ax


def frontier(frontier: Frontier, ax: Axes | None = None) -> Axes:
    """The best cost found against the total budget, from what `dflpb.frontier` returned."""
    points = require_type("this plot", frontier, Frontier).points
    ax = canvas.axes_for(ax)
    ax.plot(*staircase(frontier), color=BLUE)
    budgets, costs = [p.budget for p in points], [p.cost for p in points]
    ax.plot(budgets, costs, "o", color=BLUE, markersize=5, label="Best plan found")
    if (own := own_budget(frontier)) is not None:
        ring: dict[str, Any] = {"color": MOVED, "markersize": 11, "fillstyle": "none", "mew": 2}
        ax.plot(own, frontier.result.cost, "o", label="Present budget", **ring)
    title = "What a budget buys" + ("" if frontier.complete else " (stopped early)")
    canvas.style_chart(ax, title, "Total budget", "Total cost")
    ax.xaxis.set_major_formatter(canvas.plain_numbers())
    ax.locator_params(axis="x", nbins=5)
    ax.legend(frameon=False)
    return ax


def _period(problem: AnyProblem, period: int | str) -> int:
    if not isinstance(period, str):
        return as_count("period, as an index,", period, 0, problem.n_periods - 1)
    if period not in problem.periods:
        raise InputError(f"{period!r} is no period{suggestion(period, problem.periods)}")
    return problem.periods.index(period)


def _lp_table(problem: Problem, source: object) -> Reals:
    if not isinstance(source, paper.Relaxation):
        used = getattr(source, "details", {}).get("relaxation")
        kind = "paper" if used in ("paper", "literal") else "tight"  # those two have one optimum
        source = paper.relax(paper.build(problem, kind))
    return paper.probability_table(problem, source.x)
