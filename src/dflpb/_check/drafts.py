"""What the drafts of all kinds share: names as someone retyped them, and the faults among them."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.frames import is_frame
from dflpb._base.names import label
from dflpb._base.types import Names, Plan
from dflpb._base.validation import is_list, suggestion
from dflpb._check import Violation
from dflpb._check.names import quoted, retyped
from dflpb._io.tables.vocabulary import PERIOD
from dflpb._model.kinds import AnyProblem

MOST_HINTS = 50  # looking for a near name is slow, and a longer list goes unread


class BaseDraft:
    """Collects placements in `plan`. Those that cannot be made become `faults`."""

    plan: Plan

    def __init__(self, problem: AnyProblem, written: Callable[[str], str] | None = None) -> None:
        self.problem = problem
        self.departments = retyped(problem.departments, written)
        self.periods = retyped(problem.periods, written)
        # The gaps that a fault accounts for.
        self.explained = np.zeros((problem.n_periods, problem.n_departments), dtype=bool)
        self.faults: list[Violation] = []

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

    def find_period(self, cell: object) -> int | None:
        """By its name, or by that name after a word such as "Period"."""
        t = self.periods.find(cell)
        word, _, rest = " ".join(label(cell).split()).partition(" ")
        if t is None and PERIOD.fullmatch(word.casefold()):
            return self.periods.find(rest)
        return t


def shown(entry: object) -> str:
    if isinstance(entry, int) and abs(entry) > 10**20:
        return "a huge number"
    return f"{entry!r:.60}" if isinstance(entry, numbers.Real) else f"a {type(entry).__name__}"


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray) else value


def by_period(draft: BaseDraft, layouts: Any) -> list[Any]:
    periods = draft.problem.periods
    layouts = _plain(layouts)
    if not isinstance(layouts, Mapping) and not is_list(layouts):
        raise InputError(f"a plan must hold a layout for each period, not {shown(layouts)}")
    parts = list(layouts.values() if isinstance(layouts, Mapping) else layouts)
    if parts and not any(
        isinstance(p, Mapping) or is_frame(p) or is_list(_plain(p)) for p in parts
    ):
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


def entries(layout: Any, departments: Names, period: str, places: str) -> list[tuple[object, Any]]:
    if isinstance(layout, Mapping):
        return list(layout.items())
    layout = _plain(layout)
    if not is_list(layout) or len(layout) != len(departments):
        found = len(layout) if is_list(layout) else shown(layout)
        raise InputError(
            f"the layout of period {quoted(period)} needs {len(departments)} {places}, "
            f"one for each department, not {found}"
        )
    return list(zip(departments, layout, strict=True))
