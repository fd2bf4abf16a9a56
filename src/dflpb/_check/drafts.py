"""What the drafts of all kinds share: names as someone retyped them, and the faults among them."""

from __future__ import annotations

import numbers
import os
from collections.abc import Callable, Iterator, Mapping, ValuesView
from itertools import compress, islice
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from dflpb._base import limits
from dflpb._base.arrays import is_array
from dflpb._base.errors import InputError
from dflpb._base.foreign_frames import as_pandas
from dflpb._base.frames import is_series, layout_by_label
from dflpb._base.names import label, listed
from dflpb._base.types import Names, Plan
from dflpb._base.validation import as_entries, is_list, is_number, suggestion, warn_of_input
from dflpb._check import Rule, Violation
from dflpb._check.names import quoted, retyped
from dflpb._io.tables.vocabulary import PERIOD
from dflpb._model.base_problem import BaseProblem
from dflpb._model.kinds import AnyProblem, model_of

Axes = Mapping[str, Names]  # as `Model.axes`
D = TypeVar("D", bound="BaseDraft")

MOST_HINTS = 50  # looking for a near name is slow, and a longer list goes unread


def broken(rule: Rule, period: str | None, message: str) -> Violation:
    prefix = "" if period is None else f"period {quoted(period)}: "
    return Violation(rule, period, prefix + message)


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
        self.faults.append(broken("assignment", period, message + (f" ({where})" if where else "")))

    def who(self, chosen: NDArray[np.bool_]) -> str:
        names = list(map(quoted, compress(self.problem.departments, chosen)))
        return listed(names, len(names), quoted=False, last=" and ")

    def lack(self, t: int, missing: NDArray[np.bool_], place: str) -> None:
        """Names the departments without a place, but for those that a fault accounts for."""
        if (missing := missing & ~self.explained[t]).any():
            self.fault(
                t, f"{self.who(missing)} {'have' if missing.sum() > 1 else 'has'} no {place}"
            )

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


def is_index(entry: Any, count: int) -> bool:
    return is_number(entry) and bool(0 <= entry < count and entry % 1 == 0)


def draft_of(
    problem: AnyProblem, given: Any, from_file: Callable[..., D], from_layouts: Callable[..., D]
) -> D:
    """From whatever a user gives as a plan, with the two readers of the problem's kind."""
    if isinstance(given, str | os.PathLike):
        return from_file(problem, given)
    if is_array(given) or not hasattr(given, "plan"):
        return from_layouts(problem, given)
    source = getattr(given, "problem", None)
    if not isinstance(source, BaseProblem):
        return from_layouts(problem, given.plan)
    if type(source) is not type(problem):
        kinds = f"of type {type(source).__name__}, and this one of type {type(problem).__name__}"
        raise InputError(f"the result is for a problem {kinds}")
    return from_layouts(problem, given.plan, model_of(source).axes)


def counted_names(problem: AnyProblem, word: str, written_for: Axes) -> Names:
    """The names that a plan's positions stand for: those it was made with, if they are ours.

    A plan that was made under other names goes by position.
    """
    ours, theirs = model_of(problem).axes[word], written_for.get(word, ())
    shared = set(ours) & set(theirs)
    if shared and len(shared) == (max if word == "period" else min)(len(ours), len(theirs)):
        return theirs
    for one, other in zip(theirs, ours, strict=False):
        if one != other and one in shared:
            warn_of_input(
                f"the plan was made for other {word}s, so it is read by position: "
                f"its {quoted(one)} counts as {quoted(other)}"
            )
            break
    return ours


def _plain(value: Any) -> Any:
    """Lists and mappings, from arrays, series and iterators. A frame stays."""
    value = as_pandas("the plan", value)
    if is_series(value):
        value = layout_by_label(value)
    if isinstance(value, Iterator | ValuesView):
        value = list(islice(value, limits.MAX_PERIODS + 1))
    return as_entries("the plan", value)


def by_period(
    draft: BaseDraft, layouts: Any, is_place: Callable[[Any], bool], written_for: Axes
) -> list[Any]:
    """`is_place` tells a department's place from a layout, so that a layout can stand alone."""
    periods = draft.problem.periods
    layouts = _plain(layouts)
    if not isinstance(layouts, Mapping) and not is_list(layouts):
        raise InputError(f"a plan must hold a layout for each period, not {shown(layouts)}")
    limits.check_limit("layouts", len(layouts), limits.MAX_PERIODS)
    parts = list(map(_plain, layouts.values() if isinstance(layouts, Mapping) else layouts))
    if parts and all(map(is_place, parts)):
        layouts = parts = [layouts]
    if len(parts) != len(periods):
        raise InputError(f"the plan needs {len(periods)} layouts, one a period, not {len(parts)}")
    is_named = isinstance(layouts, Mapping)
    names = layouts if is_named else counted_names(draft.problem, "period", written_for)
    found = dict(zip(map(draft.find_period, names), parts, strict=True))
    for t, period in enumerate(periods):
        if t not in found:
            raise InputError(f"the plan has no layout for period {quoted(period)}")
    return [found[t] for t in range(len(periods))]


def entries(
    draft: BaseDraft, layout: Any, departments: Names, t: int, places: str
) -> list[tuple[object, Any]]:
    """Each department as written, with its place. `departments` are what positions stand for."""
    if isinstance(layout, Mapping):
        if all(is_index(k, len(departments)) and draft.departments.find(k) is None for k in layout):
            return [(departments[int(k)], place) for k, place in layout.items()]
        return list(layout.items())
    if not is_list(layout) or len(layout) != len(departments):
        found = len(layout) if is_list(layout) else shown(layout)
        raise InputError(
            f"the layout of period {quoted(draft.problem.periods[t])} needs {len(departments)} "
            f"{places}, one for each department, not {found}"
        )
    return list(zip(departments, layout, strict=True))
