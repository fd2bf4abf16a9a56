"""A result as a short piece of HTML, styled inline so that it leaves the notebook alone."""

from __future__ import annotations

from dflpb._model.kinds import model_of
from dflpb._model.result import Result
from dflpb._report.kinds import floor_view
from dflpb._report.page import templates
from dflpb._report.poster import poster, titled_floors
from dflpb._report.quality import quality_in_words
from dflpb._report.tables import cost_table, move_table

MOST_TILES = 400  # later periods are left out, to keep the notebook small
MOST_MOVES = 200


def result_html(result: Result) -> str:
    """Runs no search, so it has no saving over never moving."""
    problem, model, view = result.problem, model_of(result.problem), floor_view(result)
    count = min(problem.n_periods, MOST_TILES // len(model.axes.get("location", model.departments)))
    floors = titled_floors(result, view, None if count == problem.n_periods else range(count))
    template = templates().get_template("notebook.html")
    return template.render(
        result=result,
        problem=problem,
        gap=quality_in_words(result),
        costs=cost_table(problem, result.breakdown),
        static=model.is_static,
        posters=[poster(view, [floor]) for floor in floors],
        cut_short=count < problem.n_periods,
        move_table=move_table(result.breakdown, static=model.is_static),
        moves=result.breakdown.moves,
        most_moves=MOST_MOVES,
    )
