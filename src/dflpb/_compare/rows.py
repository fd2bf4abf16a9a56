"""The runs of a comparison, and the rows that sum them up."""

from __future__ import annotations

import math
import statistics
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Trial:
    """One run. If the method refused the problem, `note` says why and the figures are None."""

    instance: str
    budget_type: str
    method: str
    seed: int
    budget: list[float] | None
    cost: float | None = None
    lower_bound: float | None = None
    status: str | None = None
    seconds: float | None = None
    seconds_to_best: float | None = None
    plan: list[list[int]] | None = None
    note: str = ""


@dataclass(frozen=True)
class Row:
    """One method on one instance and budget, over its seeds.

    `spread` is the costs' sample standard deviation. The gaps are fractions of `reference`, the
    least cost that any method found there: `gap` is the mean's and `best_gap` the best's. `hits`
    counts the runs that reached it. `lower_bound` is the highest that any method proved, and
    `optimal` says whether the reference is proven. Times are means.
    """

    instance: str
    budget_type: str
    method: str
    runs: int
    best: float | None = None
    mean: float | None = None
    worst: float | None = None
    spread: float | None = None
    gap: float | None = None
    best_gap: float | None = None
    hits: int | None = None
    seconds: float | None = None
    seconds_to_best: float | None = None
    reference: float | None = None
    lower_bound: float | None = None
    optimal: bool | None = None
    note: str = ""


def gap(cost: float, reference: float) -> float:
    is_rounding = isinstance(cost, float) and math.isclose(cost, reference, rel_tol=1e-12)
    if cost == reference or is_rounding:
        return 0.0
    return (cost - reference) / abs(reference) if reference else math.inf


def summarise(trials: Iterable[Trial]) -> tuple[Row, ...]:
    return tuple(
        _row(own, case)
        for case in _grouped(trials, lambda trial: (trial.instance, trial.budget_type))
        for own in _grouped(case, lambda trial: trial.method)
    )


def _grouped(trials: Iterable[Trial], key: Callable[[Trial], Hashable]) -> list[list[Trial]]:
    groups: dict[Hashable, list[Trial]] = {}
    for trial in trials:
        groups.setdefault(key(trial), []).append(trial)
    return list(groups.values())


def _known(trials: list[Trial], name: str) -> list[Any]:
    return [value for trial in trials if (value := getattr(trial, name)) is not None]


def _row(own: list[Trial], case: list[Trial]) -> Row:
    names = own[0].instance, own[0].budget_type, own[0].method
    note = next((trial.note for trial in own if trial.note), "")
    costs = _known(own, "cost")
    if not costs:
        return Row(*names, runs=0, note=note)
    reference, bound = min(_known(case, "cost")), max(_known(case, "lower_bound"))
    gaps = [gap(cost, reference) for cost in costs]
    return Row(
        *names,
        runs=len(costs),
        best=min(costs),
        mean=statistics.mean(costs),
        worst=max(costs),
        spread=statistics.stdev(costs) if len(costs) > 1 else 0.0,
        gap=statistics.fmean(gaps),
        best_gap=min(gaps),
        hits=gaps.count(0),
        seconds=statistics.fmean(_known(own, "seconds")),
        seconds_to_best=statistics.fmean(_known(own, "seconds_to_best")),
        reference=reference,
        lower_bound=bound,
        optimal=bound >= reference or any(trial.status == "optimal" for trial in case),
        note=note,
    )
