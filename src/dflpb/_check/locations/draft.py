"""A plan as someone wrote it down, which may have gaps, repeats and unknown names."""

from __future__ import annotations

import copy
import numbers
from collections.abc import Callable
from typing import Any

import numpy as np

from dflpb._base.names import label
from dflpb._base.types import Names
from dflpb._check.drafts import BaseDraft, by_period, entries, shown
from dflpb._check.names import quoted, retyped
from dflpb._model.problem import Problem

NOWHERE = -1


class Draft(BaseDraft):
    problem: Problem

    def __init__(self, problem: Problem, written: Callable[[str], str] | None = None) -> None:
        super().__init__(problem, written)
        self.locations = retyped(problem.locations, written)
        self.plan = np.full((problem.n_periods, problem.n_departments), NOWHERE, dtype=np.int32)

    def fresh(self) -> Draft:
        """An empty draft that shares the indexes of names."""
        other = copy.copy(self)
        other.plan, other.explained = (
            np.full_like(self.plan, NOWHERE),
            np.zeros_like(self.explained),
        )
        other.faults = []
        return other

    def place_by_name(self, t: int, i: int, cell: object, where: str = "") -> None:
        j = self.locations.find(cell)
        if j is not None:
            self.place(t, i, j, where)
        elif label(cell).strip():
            hint = self.hint(cell, self.problem.locations)
            self.refuse(t, i, f"{quoted(cell)}, which is no location{hint}", where)

    def refuse(self, t: int, i: int, place: str, where: str = "") -> None:
        self.fault(t, f"{quoted(self.problem.departments[i])} stands at {place}", where)
        self.explained[t, i] = True

    def place(self, t: int, i: int, j: int, where: str = "") -> None:
        if self.plan[t, i] in (NOWHERE, j):
            self.plan[t, i] = j
        else:
            places = self.problem.locations
            self.refuse(
                t, i, f"both {quoted(places[self.plan[t, i]])} and {quoted(places[j])}", where
            )


def draft_from_layouts(
    problem: Problem, layouts: Any, written_for: tuple[Names, Names] | None = None
) -> Draft:
    """`written_for` names the departments and locations that the plan's indices count.

    Where they are this problem's in another order, the plan goes by name.
    """
    draft = Draft(problem)
    departments, locations = problem.departments, problem.locations
    if written_for is not None:
        departments, locations = (
            theirs if sorted(theirs) == sorted(ours) else ours
            for theirs, ours in zip(written_for, (departments, locations), strict=True)
        )
    for t, layout in enumerate(by_period(draft, layouts)):
        for department, entry in entries(layout, departments, problem.periods[t], "locations"):
            i = draft.department(t, department)
            if i is None or entry is None:
                continue
            if isinstance(entry, str):
                draft.place_by_name(t, i, entry)
            elif _is_index(entry, len(locations)):
                draft.place_by_name(t, i, locations[int(entry)])
            else:
                last = len(locations) - 1
                draft.refuse(t, i, f"{shown(entry)}; locations are numbered 0 to {last}")
    return draft


def _is_index(entry: Any, count: int) -> bool:
    if isinstance(entry, bool) or not isinstance(entry, numbers.Real):
        return False
    return bool(0 <= entry < count and entry % 1 == 0)  # type: ignore[operator]
