"""The view that goes with each kind of problem."""

from __future__ import annotations

from functools import partial

from dflpb._model.kinds import by_kind
from dflpb._model.result import Result
from dflpb._report.areas.view import AreaView
from dflpb._report.locations.view import LocationView
from dflpb._report.view import FloorView


def floor_view(result: Result) -> FloorView:
    return by_kind(result.problem, LocationView, partial(AreaView, plan=result.plan))
