"""The view that goes with each kind of problem."""

from __future__ import annotations

from dflpb._model.area_problem import AreaProblem
from dflpb._model.result import Result
from dflpb._report.areas.view import AreaView
from dflpb._report.locations.view import LocationView
from dflpb._report.view import FloorView


def floor_view(result: Result) -> FloorView:
    if isinstance(result.problem, AreaProblem):
        return AreaView(result.problem, result.plan)
    return LocationView(result.problem)
