"""A result as a short piece of HTML, styled inline so that it leaves the notebook alone."""

from __future__ import annotations

from dflpb._base.text import gap_in_words, period_title
from dflpb._model.kinds import model_of, on_locations
from dflpb._model.result import Result
from dflpb._report.locations.view import FloorView
from dflpb._report.page import templates
from dflpb._report.tables import cost_table

MOST_TILES = 400  # later periods are left out, to keep the notebook small
MOST_MOVES = 200


def result_html(result: Result) -> str:
    """Runs no search, so it has no saving over never moving."""
    problem, view = result.problem, FloorView(on_locations(result.problem, "this view"))
    count = min(problem.n_periods, MOST_TILES // len(view.floor.cells))
    before = model_of(problem).layouts_before(result.plan)
    floors = [
        (period_title(problem.periods[t]), view.tiles(result.plan[t], before[t]))
        for t in range(count)
    ]
    return (
        templates()
        .get_template("notebook.html")
        .render(
            result=result,
            problem=problem,
            gap=gap_in_words(result.status, result.lower_bound, result.gap),
            costs=cost_table(problem, result.breakdown),
            view=view,
            floors=floors,
            moves=result.breakdown.moves,
            most_moves=MOST_MOVES,
        )
    )
