"""A plan of rectangles as someone wrote it down, which may have gaps and unknown names."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.foreign_frames import as_pandas
from dflpb._base.frames import by_first_level, is_frame
from dflpb._base.validation import is_list, is_number, shape_of
from dflpb._check.drafts import Axes, BaseDraft, by_period, counted_names, entries
from dflpb._check.names import quoted
from dflpb._model.area_problem import AreaProblem
from dflpb._model.areas.values import as_rectangle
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
    problem: AreaProblem, layouts: Any, written_for: Axes | None = None
) -> Draft:
    """`written_for` has the names that the plan's positions were made with."""
    draft, written_for = Draft(problem), written_for or {}
    if is_frame(layouts := as_pandas("the plan", layouts)):
        layouts = by_first_level(layouts) if layouts.index.nlevels == 2 else [layouts]
    departments = counted_names(problem, "department", written_for)
    for t, layout in enumerate(by_period(draft, layouts, _is_place, written_for)):
        if is_frame(layout):
            name = f"the layout of period {quoted(problem.periods[t])}"
            layout = model_of(problem).as_layout(name, layout).tolist()
        for department, entry in entries(draft, layout, departments, t, "rectangles"):
            if (i := draft.department(t, department)) is not None:
                draft.place(t, i, entry)
    return draft


def _is_place(part: Any) -> bool:
    if not isinstance(part, Mapping) and not is_list(part):
        return not is_frame(part)
    sides = part.values() if isinstance(part, Mapping) else part
    is_flat = not any(shape_of("a side", side) or isinstance(side, Mapping) for side in sides)
    return is_flat and any(map(is_number, sides))
