"""Pair swaps down to a local optimum, making the decisions that SciPy's 2opt makes."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from dflpb._core import qap
from dflpb._model.arithmetic import is_whole
from dflpb._qap.instance import Answer, Instance, Matrix, Nodes, as_pairs, others

EPSILON = 2.0**-52


def two_opt(instance: Instance, rng: Any, *, partial_guess: Any = None) -> Answer:
    guesses = as_pairs("partial_guess", partial_guess, instance.size)
    if not len(instance.free_a):
        return instance.completed(instance.free_b), 0
    start = _start(instance, guesses, rng)
    a = np.ascontiguousarray(instance.a, dtype=np.float64)
    b = np.ascontiguousarray(instance.b, dtype=np.float64)
    permutation, tried = qap.two_opt(
        -a if instance.maximize else a,
        b,
        start.tolist(),
        instance.free_a.tolist(),
        *_near_ties(instance, a, b, start),
    )
    return np.array(permutation, dtype=np.intp), tried


def _start(instance: Instance, guesses: Nodes, rng: Any) -> Nodes:
    """The matches, the guesses that no match contradicts, and the rest at random."""
    pairs = instance.matches
    if len(guesses):
        clashes = np.isin(guesses[:, 0], pairs[:, 0]) | np.isin(guesses[:, 1], pairs[:, 1])
        pairs = np.concatenate([pairs, guesses[~clashes]])
    size = instance.size
    start = np.empty(size, dtype=np.intp)
    start[pairs[:, 0]] = pairs[:, 1]
    start[others(pairs[:, 0], size)] = rng.permutation(others(pairs[:, 1], size))
    return start


def _near_ties(instance: Instance, a: Matrix, b: Matrix, start: Nodes) -> tuple[Any, float, float]:
    """The referee's data, and how near zero a change must be to go to it; see qap/two_opt.hpp."""
    size = np.abs(a)
    # Bounds every entry of the native table, which is kept in doubles.
    entry = float((size.sum(axis=0) + size.sum(axis=1)).max()) * float(np.abs(b).max())
    dtype = np.result_type(instance.a, instance.b)
    if entry < 2**48 and (instance.integer or _sums_exactly(instance, dtype)):
        return None, 0.0, 0.0

    # Four entries make a change. Each is 2n products at first, and a swap adds two more.
    doubt = 4 * entry * EPSILON * (2 * instance.size + 64)
    drift = 4 * entry * EPSILON * 40
    if not instance.integer:
        # NumPy sums pairwise, in buffers of 8192; either total may be off by half of this.
        precision = np.finfo(dtype)
        additions = 64 + a.size / 8192
        doubt += additions * float(precision.eps) * instance.worst + a.size * float(precision.tiny)
    elif entry >= 2**85:
        # A near tie could itself wrap in 64 bits, so only the changes beyond doubt are taken.
        return None, doubt, drift

    products = instance.products(start)
    matrices = [instance.a.astype(dtype), instance.b.astype(dtype), products]
    if instance.maximize:
        np.negative(matrices[0], out=matrices[0])
        np.negative(products, out=products)
    if not products.flags.c_contiguous:
        # The sum runs in memory order, and transposing all three changes no total.
        matrices = [matrix.T for matrix in matrices]
    stored = np.dtype(np.uint64) if instance.integer else dtype
    left, right, products = (np.ascontiguousarray(matrix).view(stored) for matrix in matrices)
    return (left, right, products, partial(np.add.reduce, products.reshape(-1))), doubt, drift


def _sums_exactly(instance: Instance, dtype: np.dtype[Any]) -> bool:
    small = instance.worst < 2.0 ** np.finfo(dtype).nmant
    return small and all(is_whole(matrix.astype(np.float64)) for matrix in (instance.a, instance.b))
