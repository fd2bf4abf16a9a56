"""A run on locations, which has a plan from its first moment."""

from dflpb._core import Monitor
from dflpb._model.locations.model import LocationModel
from dflpb._model.problem import Problem
from dflpb._solve.run import Run


class LocationRun(Run):
    problem: Problem
    model: LocationModel
    monitor: Monitor
    new_monitor = Monitor
