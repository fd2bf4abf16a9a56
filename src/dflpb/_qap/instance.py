"""A checked quadratic assignment problem. Errors begin as SciPy's do, since callers match them."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dflpb._base import limits
from dflpb._base.arrays import is_array, plain_array
from dflpb._base.errors import InputError
from dflpb._base.validation import as_numbers, shape_of
from dflpb._model.arithmetic import REAL_RANGE

Matrix = NDArray[Any]
Nodes = NDArray[np.intp]
Answer = tuple[Nodes, int]  # the permutation and the number of iterations


class Instance:
    """`a` and `b` are both int64, or else their product is float32 or float64.

    Otherwise they keep the caller's type and memory order, on which the rounding of a sum depends.
    """

    def __init__(self, a: ArrayLike, b: ArrayLike, maximize: bool, matches: Any) -> None:
        self.a, self.b = _as_matrix("A", a), _as_matrix("B", b)
        if self.a.ndim != 2 or self.b.ndim != 2:
            raise InputError("`A` and `B` must have exactly two dimensions")
        if self.a.shape != self.b.shape:
            raise InputError("`A` and `B` matrices must be of equal size")
        self.size = len(self.a)
        self.maximize = maximize
        self.matches = as_pairs("partial_match", matches, self.size)
        self.free_a = others(self.matches[:, 0], self.size)
        self.free_b = others(self.matches[:, 1], self.size)

        self.integer = self.a.dtype.kind != "f" and self.b.dtype.kind != "f"
        self.worst = _worst_total(self.a, self.b)
        if self.integer:
            self._convert(np.int64)
        elif np.result_type(self.a, self.b) != np.float64:
            single = np.result_type(self.a, self.b) == np.float32
            if not (single and 2 * self.worst < float(np.finfo(np.float32).max)):
                self._convert(np.float64)

    def _convert(self, dtype: type[np.number[Any]]) -> None:
        self.a, self.b = self.a.astype(dtype, copy=False), self.b.astype(dtype, copy=False)

    def products(self, permutation: Nodes) -> Matrix:
        products: Matrix = self.a * self.b[permutation][:, permutation]
        return products

    def total(self, permutation: Nodes) -> Any:
        if self.integer and self.worst >= 2**62:
            moved = self.b[np.ix_(permutation, permutation)]
            return (self.a.astype(object) * moved.astype(object)).sum()
        return self.products(permutation).sum()

    def completed(self, partners: Nodes) -> Nodes:
        """The permutation that keeps the matches and gives `partners` to the free nodes of A."""
        permutation = np.empty(self.size, dtype=np.intp)
        permutation[self.matches[:, 0]] = self.matches[:, 1]
        permutation[self.free_a] = partners
        return permutation


def others(nodes: Nodes, size: int) -> Nodes:
    """The nodes below `size` that are not among `nodes`, in order."""
    absent = np.ones(size, dtype=bool)
    absent[nodes] = False
    return absent.nonzero()[0]


def as_pairs(name: str, given: Any, size: int) -> Nodes:
    """Rows of a node of A and a node of B, with no node twice."""
    if given is None:
        return np.empty((0, 2), dtype=np.intp)
    given = plain_array(f"`{name}`", given) if is_array(given) else given
    pairs = np.atleast_2d(as_numbers(f"`{name}`", given))
    if len(pairs) > size:
        word = "seeds" if name == "partial_match" else "entries"
        raise InputError(f"`{name}` can have only as many {word} as there are nodes")
    if pairs.shape[1] != 2:
        raise InputError(f"`{name}` must have two columns")
    if pairs.ndim != 2:
        raise InputError(f"`{name}` must have exactly two dimensions")
    rows = pairs.tolist()
    if not rows:
        return pairs.astype(np.intp)
    if pairs.min() < 0:
        raise InputError(f"`{name}` must contain only positive indices")
    if pairs.max() >= size:
        raise InputError(f"`{name}` entries must be less than number of nodes")
    if pairs.dtype.kind == "f" and (pairs != np.rint(pairs)).any():
        raise InputError(f"`{name}` must contain only whole numbers")
    if any(len(set(column)) < len(rows) for column in zip(*rows, strict=True)):
        raise InputError(f"`{name}` column entries must be unique")
    return pairs.astype(np.intp)


def _as_matrix(name: str, given: Any) -> Matrix:
    if type(given) is np.ndarray and given.dtype.kind in "bif":
        matrix = given
    elif hasattr(given, "toarray"):
        raise InputError(f"`{name}` is a sparse matrix; pass `{name}.toarray()`")
    else:
        limits.check_shape(f"`{name}`", shape_of(f"`{name}`", given))
        # As in SciPy, labels mean nothing here, and single precision stays.
        given = plain_array(f"`{name}`", given) if is_array(given) else given
        checked = as_numbers(f"`{name}`", given)
        matrix = np.asarray(given)
        if matrix.dtype.kind not in "biuf":
            matrix = checked
    if matrix.ndim < 2:
        matrix = np.atleast_2d(matrix)
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"`{name}` must be square")
    return matrix


def _worst_total(a: Matrix, b: Matrix) -> float:
    """No permutation's products sum to more than this in magnitude."""
    size_a, size_b = np.abs(a, dtype=np.float64), np.abs(b, dtype=np.float64)
    most_a, most_b = float(size_a.max(initial=0)), float(size_b.max(initial=0))
    for name, matrix, most in ("A", a, most_a), ("B", b, most_b):
        if not most < REAL_RANGE:
            i, k = np.argwhere(~(np.abs(matrix, dtype=np.float64) < REAL_RANGE))[0]
            raise InputError(
                f"`{name}[{i}, {k}]` is {matrix[i, k]}: it must be a finite number "
                f"below {REAL_RANGE:g} in magnitude"
            )
    worst = min(float(size_a.sum()) * most_b, float(size_b.sum()) * most_a)
    if not worst < REAL_RANGE:
        raise InputError(f"`A` and `B` could sum to more than {REAL_RANGE:g}; use a larger unit")
    return worst
