"""Draws feasible plans from a table of weights, as docs/tool-authors/backend.md defines."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dflpb._base.errors import InputError
from dflpb._base.frames import by_known_label
from dflpb._base.types import Plan, Reals
from dflpb._base.validation import as_numbers, check_values
from dflpb._core import sampler
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem
from dflpb._solve.locations.run import LocationRun


class Spread(NamedTuple):
    """The costs of the plans drawn. If a run stopped before the first, the figures are NaN."""

    samples: int
    best: float
    mean: float
    deviation: float
    worst: float


def sample(
    problem: Problem, table: ArrayLike | None, count: int, *, seed: int = 0, threads: int = 1
) -> Plan:
    """(count, T, N). Plan k depends on the seed and k alone. No table means equal weights."""
    model_of(problem).least_spend_plan()  # says why, if there is nothing to draw
    return sampler.sample(model_of(problem).native, _as_table(problem, table), count, seed, threads)


def best_of(run: LocationRun, table: ArrayLike | None, count: int) -> Spread:
    """Offers the run the cheapest of the plans that `sample` gives, until the run stops."""
    weights = _as_table(run.problem, table)
    spread = Spread(*sampler.best_of(run.monitor, weights, count, run.seed, run.threads))
    return spread if spread.samples else Spread(0, math.nan, math.nan, math.nan, math.nan)


def _as_table(problem: Problem, table: ArrayLike | None) -> Reals | None:
    if table is None:
        return None
    axes = model_of(problem).axes_of("period", "department", "location")
    if not (type(table) is np.ndarray and table.dtype == np.float64):
        table = as_numbers("table", by_known_label("table", table, *axes))
    shape = (problem.n_periods, problem.n_departments, problem.n_locations)
    if table.shape not in (shape, shape[1:]):
        raise InputError(
            f"table must have the shape {shape}, periods by departments by locations, "
            f"or {shape[1:]} for all periods alike, not {table.shape}"
        )
    if not (table.min() >= 0 and table.max() < 1e300):
        check_values("table", table, axes, negative=False)
        # So that no row's sum overflows.
        table = table / np.maximum(table.max(axis=-1, keepdims=True), 1)
    return np.require(np.broadcast_to(table, shape), np.float64, ["C", "A"])
