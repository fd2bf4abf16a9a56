"""The negative part of a symmetric matrix that changes a little at a time."""

from __future__ import annotations

import numpy as np

from dflpb._solve.locations.bounds.lapack import Singles, eigh


class NegativePart:
    """Eigenvectors take as long as forty matrix products. In between, the part is estimated to
    first order around the last of them, by Loewner's formula, which takes four."""

    def __init__(self, size: int) -> None:
        self.root: Singles = np.zeros((0, size), np.float32)  # squares to the last exact part
        self._vectors: Singles | None = None

    def of(self, matrix: Singles, *, exactly: bool) -> Singles:
        """With its sign changed, so that it is positive semidefinite."""
        if exactly or self._vectors is None:
            values, self._vectors = eigh(matrix)
            count = int(np.searchsorted(values, 0))
            below = -values[:count, None]
            self.root = np.sqrt(below) * self._vectors[:count]
            self._slopes = np.full((count, len(values)), -0.5, np.float32)
            self._slopes[:, count:] = -below / (below + values[count:])
            return self.root.T @ self.root
        vectors, negative = self._vectors, self._vectors[: len(self._slopes)]
        half = negative.T @ ((negative @ matrix @ vectors.T * self._slopes) @ vectors)
        return half + half.T
