"""A run on rectangles, which may have no plan until its search finds one."""

from __future__ import annotations

import dataclasses

from dflpb._core.areas import Monitor
from dflpb._model.area_problem import AreaProblem
from dflpb._model.areas.model import AreaModel
from dflpb._model.result import Result
from dflpb._solve.run import Run


class AreaRun(Run):
    problem: AreaProblem
    model: AreaModel
    monitor: Monitor
    new_monitor = Monitor
    proof_tolerance = 1e-9  # a distance is the difference of two rounded centres
    failure = "no plan that keeps the rules was found, though it is not proven that there is none"

    def result(self) -> Result:
        result = super().result()
        # A plan that was typed may use the rules' tolerance, which the bound leaves out.
        if result.lower_bound > result.cost:
            return dataclasses.replace(result, lower_bound=result.cost)
        return result
