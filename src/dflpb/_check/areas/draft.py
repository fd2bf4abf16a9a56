"""A plan of rectangles as someone wrote it down, which may have gaps and unknown names."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.frames import is_frame
from dflpb._base.types import Names
from dflpb._check.drafts import BaseDraft, by_period, entries
from dflpb._check.names import quoted
from dflpb._model.area_problem import AreaProblem
from dflpb._model.areas.arguments import as_rectangle
from dflpb._model.kinds import model_of


class Draft(BaseDraft):
    """A gap in `plan` is a rectangle of zeros."""

    problem: AreaProblem

    def __init__(self, problem: AreaProblem, written: Callable[[str], str] | None = None) -> None:
        super().__init__(problem, written)
        self.plan = np.zeros((problem.n_periods, problem.n_departments, 4))

    def place(self, t: int, i: int, given: object, where: str = "") -> None:
        who = quoted(self.problem.departments[i])
        try:
            rectangle = as_rectangle(f"the rectangle of {who}", given)
        except InputError as error:
            self.fault(t, str(error), where)
            self.explained[t, i] = True
            return
        if self.plan[t, i].any() and self.plan[t, i].tolist() != rectangle:
            self.fault(t, f"{who} has two rectangles", where)
        else:
            self.plan[t, i] = rectangle


def draft_from_layouts(
    problem: AreaProblem, layouts: Any, written_for: tuple[Names] = ((),)
) -> Draft:
    """`written_for` names the plan's departments. If they are this problem's, it goes by name."""
    draft, model = Draft(problem), model_of(problem)
    departments = problem.departments
    if sorted(written_for[0]) == sorted(departments):
        departments = written_for[0]
    for t, layout in enumerate(by_period(draft, model.with_periods(layouts))):
        if is_frame(layout):
            layout = model.as_layout(f"the layout of period {quoted(problem.periods[t])}", layout)
        for department, entry in entries(layout, departments, problem.periods[t], "rectangles"):
            if (i := draft.department(t, department)) is not None:
                draft.place(t, i, entry)
    return draft
