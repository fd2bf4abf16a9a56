"""The fast approximate QAP algorithm: Frank-Wolfe steps over the doubly stochastic matrices.

Vogelstein et al. (2015), with matches as in Fishkind et al. (2019). On the free nodes the sum is
f(P) = <A, P B P'> + <C, P>, whose gradient A P B' + A' P B + C is affine in P. So the gradient
after a step is the same blend of gradients as the step is of matrices, and the only new one is at
a permutation, where the products with P are mere indexing.
"""

from __future__ import annotations

import math
import operator
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from dflpb._base.arrays import plain_array
from dflpb._base.errors import InputError
from dflpb._base.shutdown import unwind_if_exiting
from dflpb._qap.instance import Answer, Instance, Matrix, Nodes

BALANCE_TOLERANCE = 1e-3
BALANCE_ROUNDS = 1000


def faq(
    instance: Instance,
    rng: Any,
    *,
    P0: Any = "barycenter",
    shuffle_input: bool = False,
    maxiter: int = 30,
    tol: float = 0.03,
) -> Answer:
    if isinstance(P0, str) and P0 not in ("barycenter", "randomized"):
        raise InputError("Invalid 'P0' parameter string: use 'barycenter' or 'randomized'")
    if operator.index(maxiter) <= 0:
        raise InputError("'maxiter' must be a positive integer")
    if not tol > 0:
        raise InputError("'tol' must be a positive float")
    size = len(instance.free_a)
    if size == 0:
        return instance.completed(instance.free_b), 0

    position = _start(P0, size, rng)
    partners = instance.free_b
    if shuffle_input:
        order = rng.permutation(size)
        partners = partners[order]
        if not isinstance(P0, str):
            position = position.take(order, axis=1)
    gradient = _Gradient(instance, partners)
    steps = _descend(gradient, position, instance.maximize, maxiter, tol * math.sqrt(size))
    nearest = linear_sum_assignment(position, maximize=True)[1]
    return instance.completed(partners[nearest]), steps


class _Gradient:
    """The gradient of f, with rows for the free nodes of A and columns for `partners`."""

    def __init__(self, instance: Instance, partners: Nodes) -> None:
        free = instance.free_a
        self.linear = None
        if len(instance.matches):
            a, b = _real(instance.a), _real(instance.b)
            fixed_a, fixed_b = instance.matches.T
            self.linear = a[free][:, fixed_a] @ b[partners][:, fixed_b].T
            self.linear += a[fixed_a][:, free].T @ b[fixed_b][:, partners]
        # The gradient at the barycenter is full of ties, which rounding breaks. In the caller's
        # type and in this memory order, it rounds as SciPy's does.
        self.a, self.b = instance.a[free][:, free], instance.b[partners][:, partners]
        a, b = _real(self.a), _real(self.b)
        # A' Q B + A Q B' as one product: the two share a factor if either matrix is symmetric.
        if (a == a.T).all():
            self.left, self.right = a, (b + b.T)[None]
        elif (b == b.T).all():
            self.left, self.right = a + a.T, b[None]
        else:
            self.left, self.right = np.concatenate([a.T, a], axis=1), np.array([b, b.T])

    def at(self, position: Matrix) -> Matrix:
        gradient: Matrix = self.a @ position @ self.b.T
        if self.linear is not None:
            gradient += self.linear
        gradient += self.a.T @ position @ self.b
        return gradient

    def at_permutation(self, columns: Nodes) -> Matrix:
        gradient: Matrix = self.left @ self.right.take(columns, axis=1).reshape(-1, len(columns))
        if self.linear is not None:
            gradient += self.linear
        return gradient


def _real(matrix: Matrix) -> Matrix:
    return np.ascontiguousarray(matrix, dtype=np.float64)


def _descend(gradient: _Gradient, position: Matrix, maximize: bool, most: int, near: float) -> int:
    """Moves `position` in place until a step is shorter than `near`. Returns the steps taken."""
    sign = -1.0 if maximize else 1.0
    slope = gradient.at(position)
    for step in range(1, most + 1):
        unwind_if_exiting()
        rows, columns = linear_sum_assignment(slope, maximize=maximize)
        corner_slope = gradient.at_permutation(columns)
        # With Q the corner, f(Q + keep (P - Q)) = f(Q) + linear keep + square keep^2.
        position[rows, columns] -= 1
        slope -= corner_slope
        square = sign * float(np.vdot(position, slope)) / 2
        linear = sign * float(np.vdot(position, corner_slope))
        if square > 0 and 0 <= -linear <= 2 * square:
            keep = -linear / (2 * square)
        else:
            keep = 1.0 if square + linear < 0 else 0.0
        length = (1 - keep) * math.sqrt(np.vdot(position, position))
        position *= keep
        position[rows, columns] += 1
        if length < near:
            return step
        slope *= keep
        slope += corner_slope
    return most


def _start(given: Any, size: int, rng: Any) -> Matrix:
    if isinstance(given, str):
        if given == "barycenter":
            return np.full((size, size), 1 / size)
        return (1 / size + _balanced(rng.uniform(size=(size, size)))) / 2
    position = np.atleast_2d(plain_array("`P0`", given))
    if position.shape != (size, size):
        raise InputError("`P0` matrix must have shape m' x m', where m'=n-m")
    if not (position.dtype.kind in "biuf" and _is_doubly_stochastic(position)):
        raise InputError("`P0` matrix must be doubly stochastic")
    return np.array(position, dtype=np.float64, order="C")


def _is_doubly_stochastic(matrix: Matrix) -> bool:
    sums = np.concatenate([matrix.sum(axis=0), matrix.sum(axis=1)])
    return bool(matrix.min() >= 0 and np.allclose(sums, 1))


def _balanced(matrix: Matrix) -> Matrix:
    """Scales columns and rows in turn until all sum to about 1 (Sinkhorn and Knopp, 1967)."""
    column_sums = matrix.sum(axis=0)
    for done in range(BALANCE_ROUNDS):
        column_scale = 1 / column_sums
        row_scale = 1 / (matrix @ column_scale)
        column_sums = row_scale @ matrix
        # SciPy never stops after one round, and a generator should give the start it gives there.
        if done and np.abs(column_sums * column_scale - 1).max() < BALANCE_TOLERANCE:
            break
    balanced: Matrix = row_scale[:, None] * matrix * column_scale
    return balanced
