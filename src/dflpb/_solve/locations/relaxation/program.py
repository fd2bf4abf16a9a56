"""A sparse linear program whose first variables are the placements x."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dflpb._base.types import Reals
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem

Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class LinearProgram:
    """Minimise `cost @ v` with `a_eq @ v == b_eq`, `a_ub @ v <= b_ub` and `0 <= v <= upper`.

    Attributes:
        problem: What it relaxes.
        kind: "paper", "tight" or "literal".
        a_eq, a_ub: SciPy sparse matrices.
        x_index: (T, N, L), the variable for "department i stands at location j in period t".
            Periods between which no move is affordable may share their variables.
        budget_rows: How many of the last rows of `a_ub` are the budget's.
    """

    problem: Problem
    kind: str
    cost: Reals
    a_eq: Any
    b_eq: Reals
    a_ub: Any
    b_ub: Reals
    upper: Reals
    x_index: Indices
    budget_rows: int = 0

    def __repr__(self) -> str:
        rows = len(self.b_eq) + len(self.b_ub)
        return f"<LinearProgram {self.kind!r}: {len(self.cost)} variables, {rows} rows>"


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Relaxation:
    """The solution of a linear program.

    Attributes:
        problem: What was relaxed.
        x: (T, N, L), how much of department i stands at location j in period t.
        objective: The program's optimal value.
        bound: No feasible plan costs less. Minus infinity unless the program is "tight".
        program: What HiGHS solved; None where the periods were solved as assignments instead.
    """

    problem: Problem
    x: Reals
    objective: float
    bound: float
    program: LinearProgram | None

    def __repr__(self) -> str:
        return f"<Relaxation: objective {self.objective:.10g}, bound {self.bound:.10g}>"


class Rows:
    """Constraints of one sense, gathered a block of entries at a time."""

    def __init__(self) -> None:
        self._sides: list[Reals] = [np.zeros(0)]
        self._entries: list[list[NDArray[Any]]] = [[np.zeros(0, np.intp)] * 3]

    def new(self, side: ArrayLike) -> Indices:
        """Opens a row for each right-hand side, and returns their numbers in the same shape."""
        sides = np.asarray(side, dtype=np.float64)
        first = sum(map(len, self._sides))
        self._sides.append(sides.ravel())
        return np.arange(first, first + sides.size).reshape(sides.shape)

    def put(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike = 1.0) -> None:
        """Adds entries; the arguments broadcast."""
        self._entries.append([part.ravel() for part in np.broadcast_arrays(rows, columns, values)])

    def finish(self, width: int) -> tuple[Any, Reals]:
        from scipy.sparse import csr_matrix

        rows, columns, values = map(np.concatenate, zip(*self._entries, strict=True))
        sides = np.concatenate(self._sides)
        matrix = csr_matrix((values, (rows, columns)), (len(sides), width), dtype=np.float64)
        matrix.eliminate_zeros()
        return matrix, sides


class Builder:
    """Starts with x and the assignment rows, (14), (15) and (21), for each layout in `cost`."""

    def __init__(self, problem: Problem, cost: Reals, allowed: ArrayLike) -> None:
        self.problem = problem
        self.equal, self.at_most = Rows(), Rows()
        self._cost: list[Reals] = []
        self._upper: list[Reals] = []
        self.x = self.variables(cost, allowed)
        layouts, n, size = cost.shape
        self.equal.put(self.equal.new(np.ones((layouts, n, 1))), self.x)
        locations = self.equal if n == size else self.at_most
        locations.put(locations.new(np.ones((layouts, 1, size))), self.x)

    def variables(self, cost: Reals, upper: ArrayLike = 1.0) -> Indices:
        """Adds a variable for each cost, and returns their numbers in the same shape."""
        first = sum(map(len, self._cost))
        self._cost.append(cost.ravel())
        self._upper.append(np.broadcast_to(np.asarray(upper, np.float64), cost.shape).ravel())
        return np.arange(first, first + math.prod(cost.shape)).reshape(cost.shape)

    def finish(self, kind: str, x_index: Indices, budget_rows: int = 0) -> LinearProgram:
        cost = np.concatenate(self._cost, dtype=np.float64)
        a_eq, b_eq = self.equal.finish(len(cost))
        a_ub, b_ub = self.at_most.finish(len(cost))
        return LinearProgram(
            problem=self.problem,
            kind=kind,
            cost=cost,
            a_eq=a_eq,
            b_eq=b_eq,
            a_ub=a_ub,
            b_ub=b_ub,
            upper=np.concatenate(self._upper),
            x_index=x_index,
            budget_rows=budget_rows,
        )


def charged_periods(problem: Problem) -> NDArray[np.bool_]:
    """(T, T): whether limit u counts the spend of period t."""
    count = problem.n_periods
    return np.tri(count, dtype=bool) if problem.carry_over else np.eye(count, dtype=bool)


def first_moves(problem: Problem) -> Reals:
    """(N, L): what each department spends to reach each location in the first period."""
    initial, shape = problem.initial_layout, (problem.n_departments, problem.n_locations)
    if initial is None:
        return np.zeros(shape)
    i, j = np.indices(shape)
    spend = model_of(problem).move_costs(np.zeros_like(i), i, initial[i], j)
    return np.where(j == initial[i], 0.0, spend)
