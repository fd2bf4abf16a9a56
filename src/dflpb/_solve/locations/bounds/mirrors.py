"""Finds a floor's mirror symmetries, which split the semidefinite bound into smaller matrices.

A wrong find can only weaken that bound: it takes the least cost over all mirror images.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np

from dflpb._base.types import Numbers
from dflpb._model.problem import Problem
from dflpb._solve.locations.relaxation.program import Indices, first_moves

MOST_STEPS = 3000
MOST_MIRRORS = 32
LEAST_SAVING = 0.8  # a mirror doubles what is stored for each orbit, so it must merge many


def mirror_group(problem: Problem, *, floor_only: bool) -> Indices:
    """(G, L): permutations of the locations, where row g after row h is row g XOR h.

    With `floor_only`, they need not respect the initial layout, allowed locations or moving costs.
    """
    rng, size = np.random.default_rng(0), problem.n_locations

    def mixed(array: Numbers, axes: int) -> Numbers:
        """Equal entries of a random mixture over the leading axes are equal in every slice."""
        mixture = np.tensordot(rng.random(array.shape[:axes]), array, axes)
        return np.asarray(mixture / (np.abs(mixture).max() or 1))

    if problem.handling is None:
        assert problem.distance is not None
        table = mixed(problem.distance[None], 1)
    else:
        table = mixed(problem.handling.transpose(0, 1, 3, 2, 4), 3)
    if not floor_only:
        table += np.diag(mixed(first_moves(problem), 1))
        if problem.allowed is not None:
            table += np.diag(mixed(problem.allowed, 1))
        if problem.rearrangement is not None:
            table += mixed(problem.rearrangement, 2)

    group = np.arange(size)[None]
    mirrors = list(islice(_involutions(np.round(table * 2**24)), MOST_MIRRORS))
    for mirror in sorted(mirrors, key=lambda found: int((found == np.arange(size)).sum())):
        larger = np.concatenate([group, mirror[group]])
        commutes = np.array_equal(mirror[group], group[:, mirror])
        if commutes and len(orbits(larger)) <= LEAST_SAVING * len(orbits(group)):
            group = larger
    return group


def orbits(group: Indices) -> Indices:
    """The first location of each set of mirror images."""
    return np.unique(group.min(axis=0))


def _involutions(table: Numbers) -> Iterator[Indices]:
    """Exchanges of locations in pairs that leave the table as it is, by depth-first search."""
    profile = np.column_stack([table.diagonal(), np.sort(table), np.sort(table.T)])
    kind = np.unique(profile, axis=0, return_inverse=True)[1].ravel()
    pending = [np.full(len(table), -1)]
    for _ in range(MOST_STEPS):
        if not pending:
            return
        image = pending.pop()
        done, left = np.flatnonzero(image >= 0), np.flatnonzero(image < 0)
        if not len(left):
            yield image
            continue
        j, partners = left[0], left[kind[left] == kind[left[0]]]
        fits = table[j, partners] == table[partners, j]
        for view in (table, table.T):
            fits &= (view[np.ix_(partners, image[done])] == view[j, done]).all(axis=1)
        for partner in partners[fits]:
            pending.append(image.copy())
            pending[-1][[j, partner]] = partner, j
