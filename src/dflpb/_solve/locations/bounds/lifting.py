"""The space of products x·x, in which handling and moving costs are both linear.

A plan gives Y[i, j, k, l] = 1 where department i stands at j and k at l: within one stage, or
with i in one stage and k in the next. Y is averaged over the floor's G mirror images, and kept
only for j first in its orbit: entry [g, (i, r), (k, s)] is Y[i, r, k, g(s)], times a weight that
makes G·Σ A·B the scalar product of the full matrices. A Hadamard transform over g then gives the
diagonal blocks of Y in a basis that suits the mirrors.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from dflpb._base.types import Numbers, Reals
from dflpb._core import bounds
from dflpb._solve.locations.bounds.mirrors import orbits
from dflpb._solve.locations.relaxation.program import Indices


class Lifting:
    def __init__(self, group: Indices, departments: int) -> None:
        self.group, self.n = group, departments
        self.order, self.size = group.shape
        self.images = group[:, orbits(group)]  # (G, R)
        self.orbit_of = np.searchsorted(self.images[0], group.min(axis=0))
        self.share = np.bincount(self.orbit_of) / self.order
        self.side = departments * len(self.share)
        root = np.tile(np.sqrt(self.share), departments)
        self.weight = np.outer(root, root)
        steps = [np.array([[1, 1], [1, -1]], np.float32)] * (self.order.bit_length() - 1)
        self._signs = reduce(np.kron, steps, np.ones((1, 1), np.float32))

    def split(self, array: Numbers) -> Numbers:
        """A view of (G, N·R, N·R) as (G, N, R, N, R)."""
        return array.reshape(self.order, self.n, -1, self.n, len(self.share))

    def least_over_mirrors(
        self, entries: Callable[[Indices, Indices], Numbers], *, alike: bool = False
    ) -> Numbers:
        """`entries(rows, columns)` gives a cost for some locations; the result stacks it by g.

        `alike` says that all mirror images cost the same.
        """
        images, order = self.images, range(self.order)
        seen = order[:1] if alike else order
        return np.array(
            [reduce(np.minimum, (entries(images[h], images[h ^ g]) for h in seen)) for g in order]
        )

    def least_in_orbit(self, table: Numbers) -> Numbers:
        """(..., L) to (..., R)."""
        return np.asarray(table[..., self.images].min(axis=-2))

    def same_place(self) -> NDArray[np.bool_]:
        """(G, 1, R, 1, R): where j is l."""
        return np.asarray(self.images[0, :, None] == self.images[:, None])[:, None, :, None]

    def possible(self, rows: Numbers, columns: Numbers | None = None) -> NDArray[np.bool_]:
        """Where Y may be positive, given the open (N, R) of one stage, or of two."""
        mask = np.outer(rows, rows if columns is None else columns)[None].repeat(self.order, 0)
        if columns is None:
            same = np.eye(self.n, dtype=bool)[:, None, :, None]
            self.split(mask)[...] &= same == self.same_place()
        return mask

    def centre(self, cost: Reals, mask: NDArray[np.bool_], *, one_stage: bool) -> float:
        """Takes out of an unweighted cost what every plan pays, and returns that."""
        view, mass = self.split(cost), self.split(mask * self.weight)

        def remove_mean(kept: str, *axes: int) -> Reals:
            total = np.maximum(np.einsum(f"girks->{kept}", mass), 1e-9)
            mean = np.expand_dims(np.einsum(f"girks,girks->{kept}", view, mass) / total, axes)
            view[...] -= mean
            return np.asarray(mean)

        paid = remove_mean("ik", 0, 2, 4).sum()  # two departments stand at one pair of locations
        if one_stage and self.n == self.size:  # and on a full floor, the other way round
            shares = self.order * np.outer(self.share, self.share)[:, None]
            paid += (remove_mean("grs", 1, 3) * shares).sum()
        cost *= mask
        return float(paid)

    def modes(self, distance: Reals) -> list[Reals]:
        """For each diagonal block, an orthonormal basis (R, ·) of the functions of a location, the
        smoothest first. Block 0 begins with the constant."""
        far = np.sqrt(distance - distance.min())
        far /= far.max() or 1
        far -= far.mean(axis=0)
        far -= far.mean(axis=1, keepdims=True)
        rough = -(far @ far.T + far.T @ far) - 4 * self.size  # which puts the constant first
        bases = []
        for signs in self._signs:
            spread = np.zeros((self.size, len(self.share)))
            np.add.at(spread, (self.images, np.arange(len(self.share))), signs[:, None])
            norms = np.linalg.norm(spread, axis=0)
            live = spread[:, norms > 0] / norms[norms > 0]
            bases.append(np.zeros((len(norms), live.shape[1])))
            bases[-1][norms > 0] = np.linalg.eigh(live.T @ rough @ live)[1]
        bases[0][:, 0] = np.sqrt(self.share / self.share.sum())
        return bases

    def cheapest_partners(self, cost: Reals) -> Reals:
        """(N, R): a row's cost, without the weights, if every department takes the location that
        suits the row best."""
        least = cost.min(axis=0) / self.weight
        best = np.minimum.reduceat(least, np.arange(0, self.side, len(self.share)), axis=1)
        return np.asarray(best.sum(axis=1)).reshape(self.n, -1)

    def cheapest_layout(self, by_orbit: Reals, by_location: Reals) -> float:
        return bounds.least_assignment(by_orbit[:, self.orbit_of] + by_location)
