"""A plan as someone wrote it down, which may have gaps, repeats and unknown names."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping
from itertools import chain
from typing import Any

import numpy as np

from dflpb._base.foreign_frames import as_pandas
from dflpb._base.frames import indexed_by_name, is_frame, layout_by_label
from dflpb._base.names import label
from dflpb._base.validation import has_labels, is_list, is_number, warn_of_input
from dflpb._check.drafts import Axes, BaseDraft, by_period, counted_names, entries, is_index, shown
from dflpb._check.names import quoted, retyped
from dflpb._model.kinds import model_of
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
        other.plan = np.full_like(self.plan, NOWHERE)
        other.explained = np.zeros_like(self.explained)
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


def draft_from_layouts(problem: Problem, layouts: Any, written_for: Axes | None = None) -> Draft:
    """`written_for` has the names that the plan's positions and indices were made with."""
    draft, numbering, written_for = Draft(problem), model_of(problem).numbering, written_for or {}
    is_own = bool(written_for.get("location")) or getattr(layouts, "dtype", None) == np.int32
    if is_frame(layouts := as_pandas("the plan", layouts)):
        layouts = _from_frame(draft, layouts)
    layouts = list(map(layout_by_label, by_period(draft, layouts, _is_place, written_for)))
    departments = counted_names(problem, "department", written_for)
    locations = counted_names(problem, "location", written_for)
    labelled = [layout.values() for layout in layouts if isinstance(layout, Mapping)]
    are_names = numbering.are_names("the plan", chain.from_iterable(labelled))
    plain = []
    for t, layout in enumerate(layouts):
        for department, entry in entries(draft, layout, departments, t, "locations"):
            i = draft.department(t, department)
            if i is None or entry is None:
                continue
            if isinstance(entry, str):
                draft.place_by_name(t, i, entry)
            elif are_names and isinstance(layout, Mapping) and is_number(entry):
                if entry in numbering.index:
                    draft.place(t, i, numbering.index[entry])
                else:
                    draft.refuse(t, i, f"{shown(entry)}, which is no location's name")
            elif is_index(entry, len(locations)):
                draft.place_by_name(t, i, locations[int(entry)])
                plain += [] if isinstance(layout, Mapping) else [entry]
            else:
                last = len(locations) - 1
                draft.refuse(t, i, f"{shown(entry)}; locations are numbered 0 to {last}")
    if not is_own and not draft.faults:
        numbering.warn_if_names("the plan", np.array(plain, float))
    return draft


def _is_place(part: Any) -> bool:
    return not (isinstance(part, Mapping) or is_frame(part) or is_list(part))


def _from_frame(draft: Draft, frame: Any) -> Any:
    """Periods by departments, or turned."""
    problem = draft.problem
    names = problem.departments + problem.periods

    def count(axis: Any) -> int:
        return has_labels(axis) * sum(draft.departments.find(one) is not None for one in axis)

    frame = indexed_by_name(frame, names, names)
    down, across = count(frame.index), count(frame.columns)
    # Where periods and departments are both numbered, only the shape may tell them apart.
    if down > across or (down == across and frame.shape[1] != problem.n_departments):
        frame = frame.T
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    if count(frame.columns):
        rows = [layout_by_label(frame.iloc[t].dropna()) for t in range(len(frame))]
    elif has_labels(frame.columns):
        warn_of_input("the plan's labels name no department, so it is read by position")
    periods = set(map(draft.find_period, frame.index)) - {None}
    if has_labels(frame.index) and len(periods) == len(frame):
        return dict(zip(frame.index, rows, strict=True))
    if has_labels(frame.index) and periods:
        warn_of_input("the plan's labels are not the periods, so its layouts are read in order")
    return rows
