"""A plan as someone wrote it down, which may have gaps, repeats and unknown names."""

from __future__ import annotations

import copy
import numbers
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import label
from dflpb._base.types import Names
from dflpb._base.validation import is_list, suggestion
from dflpb._check import Violation
from dflpb._check.names import quoted, retyped
from dflpb._io.tables.vocabulary import PERIOD
from dflpb._model.problem import Problem

NOWHERE = -1
MOST_HINTS = 50  # looking for a near name is slow, and a longer list goes unread


class Draft:
    """Collects placements. Those that cannot be made become `faults`."""

    def __init__(self, problem: Problem, written: Callable[[str], str] | None = None) -> None:
        self.problem = problem
        self.departments = retyped(problem.departments, written)
        self.locations = retyped(problem.locations, written)
        self.periods = retyped(problem.periods, written)
        self.plan = np.full((problem.n_periods, problem.n_departments), NOWHERE, dtype=np.int32)
        self.explained = np.zeros(self.plan.shape, dtype=bool)  # gaps that a fault accounts for
        self.faults: list[Violation] = []

    def fresh(self) -> Draft:
        """An empty draft that shares the indexes of names."""
        other = copy.copy(self)
        other.plan, other.explained = (
            np.full_like(self.plan, NOWHERE),
            np.zeros_like(self.explained),
        )
        other.faults = []
        return other

    def fault(self, t: int | None, message: str, where: str = "") -> None:
        period = None if t is None else self.problem.periods[t]
        prefix = "" if period is None else f"period {quoted(period)}: "
        suffix = f" ({where})" if where else ""
        self.faults.append(Violation("assignment", period, prefix + message + suffix))

    def hint(self, cell: object, names: Names) -> str:
        return suggestion(label(cell)[:200], names) if len(self.faults) < MOST_HINTS else ""

    def department(self, t: int | None, cell: object, where: str = "") -> int | None:
        i = self.departments.find(cell)
        if i is None:
            hint = self.hint(cell, self.problem.departments)
            self.fault(t, f"{quoted(cell)} is no department{hint}", where)
        return i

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

    def find_period(self, cell: object) -> int | None:
        """By its name, or by that name after a word such as "Period"."""
        t = self.periods.find(cell)
        word, _, rest = " ".join(label(cell).split()).partition(" ")
        if t is None and PERIOD.fullmatch(word.casefold()):
            return self.periods.find(rest)
        return t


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
    for t, layout in enumerate(_by_period(draft, layouts)):
        for department, entry in _entries(layout, departments, problem.periods[t]):
            i = draft.department(t, department)
            if i is None or entry is None:
                continue
            if isinstance(entry, str):
                draft.place_by_name(t, i, entry)
            elif _is_index(entry, len(locations)):
                draft.place_by_name(t, i, locations[int(entry)])
            else:
                last = len(locations) - 1
                draft.refuse(t, i, f"{_shown(entry)}; locations are numbered 0 to {last}")
    return draft


def _shown(entry: object) -> str:
    if isinstance(entry, int) and abs(entry) > 10**20:
        return "a huge number"
    return f"{entry!r:.60}" if isinstance(entry, numbers.Real) else f"a {type(entry).__name__}"


def _is_index(entry: Any, count: int) -> bool:
    if isinstance(entry, bool) or not isinstance(entry, numbers.Real):
        return False
    return bool(0 <= entry < count and entry % 1 == 0)  # type: ignore[operator]


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray) else value


def _by_period(draft: Draft, layouts: Any) -> list[Any]:
    periods = draft.problem.periods
    layouts = _plain(layouts)
    if not isinstance(layouts, Mapping) and not is_list(layouts):
        raise InputError(f"a plan must hold a layout for each period, not {_shown(layouts)}")
    parts = list(layouts.values() if isinstance(layouts, Mapping) else layouts)
    if parts and not any(isinstance(p, Mapping) or is_list(_plain(p)) for p in parts):
        layouts = parts = [layouts]  # a bare layout
    if len(parts) != len(periods):
        raise InputError(f"the plan needs {len(periods)} layouts, one a period, not {len(parts)}")
    if not isinstance(layouts, Mapping):
        return parts
    found = {draft.find_period(name): layout for name, layout in layouts.items()}
    for t, period in enumerate(periods):
        if t not in found:
            raise InputError(f"the plan has no layout for period {quoted(period)}")
    return [found[t] for t in range(len(periods))]


def _entries(layout: Any, departments: Names, period: str) -> list[tuple[object, Any]]:
    if isinstance(layout, Mapping):
        return list(layout.items())
    layout = _plain(layout)
    if not is_list(layout) or len(layout) != len(departments):
        found = len(layout) if is_list(layout) else _shown(layout)
        raise InputError(
            f"the layout of period {quoted(period)} needs {len(departments)} locations, "
            f"one for each department, not {found}"
        )
    return list(zip(departments, layout, strict=True))
