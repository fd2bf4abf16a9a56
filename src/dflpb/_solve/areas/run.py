"""A run on rectangles, which may have no plan until its search finds one."""

from __future__ import annotations

import dataclasses

import numpy as np

from dflpb._core.areas import Monitor
from dflpb._model.area_problem import AreaProblem
from dflpb._model.areas.forced import DOUBT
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
        if result.lower_bound <= result.cost:
            return result
        if result.lower_bound > result.cost + self._worth_of_tolerance():
            raise RuntimeError(
                f"the lower bound of {result.lower_bound!r} is above the cost of a plan, "
                f"{result.cost!r}. This is a fault in dflpb; please report it with the problem"
            )
        return dataclasses.replace(result, lower_bound=result.cost)

    def _worth_of_tolerance(self) -> float:
        """The most that a typed plan gains by the rules' tolerance, which the bound leaves out."""
        model = self.model
        by_length = np.abs(model.flow).sum(axis=(1, 2)) + model.rate.sum(axis=1)
        return DOUBT * model.slack * float(model.discounted(by_length).sum())
