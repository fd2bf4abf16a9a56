"""What a window's products must satisfy besides being non-negative, and the multipliers for it.

A window is one stage, or two in a row. Its products lie in the subspace that the assignment rows
leave, are semidefinite, and keep each limit on spend even when multiplied by any x.

Written in the floor's modes, the matrix has blocks along its diagonal: *bands* of a few modes, for
all departments. Only the bands are held to be semidefinite. That loses little, since the costs
hardly mix distant modes, and it makes the eigenvectors far cheaper. The large matrices are touched
only by the core, which turns them into a *digest* of few rows and back; see window.hpp.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from dflpb._base.types import Numbers, Reals
from dflpb._core import window
from dflpb._solve.locations.bounds.lapack import Singles
from dflpb._solve.locations.bounds.lifting import Lifting
from dflpb._solve.locations.bounds.negative_part import NegativePart

PRICE_STEPS = 6
LEAST_CHARGE = 1e-3  # of a limit's own size; what is less within the subspace is mostly rounding


@dataclass
class Multipliers:
    """Those of one class of mirrors. Whatever their values, they give a bound."""

    sums: Numbers  # (W, R, side): of each location holding one department
    blocks: Numbers | None = None  # (W·N, side): of each department standing somewhere
    total: float = 0.0  # of all products adding up as a layout's do
    prices: Numbers | None = None  # (limits, side), not negative


class Cone:
    """Each step is `digest`, `project` for each class, then `relax`."""

    def __init__(self, lifting: Lifting, modes: list[Reals], charges: Reals) -> None:
        """`charges` is (limits, W, N, R): with any feasible layouts, each sums to at most 0."""
        self._lifting, self._modes = lifting, modes
        self._shape = charges.shape[1:]
        self._blocks = math.prod(self._shape[:2])
        self.side = math.prod(self._shape)
        self._filled = lifting.n == lifting.size
        self._constant = modes[0][:, 0]
        self._even = np.tile(self._constant, self._blocks) / math.sqrt(self._blocks)
        self._total = self._blocks / lifting.size  # the square of any layouts' part along `even`

        self._normals = _normals(self._shape, modes[0], filled=self._filled)

        charges = (charges * np.sqrt(lifting.share)).reshape(len(charges), self.side)
        inside = charges - self._across(charges, 0)
        sizes = np.linalg.norm(inside, axis=1)
        kept = sizes > LEAST_CHARGE * np.linalg.norm(charges, axis=1)
        self._charges = inside[kept] / sizes[kept, None]
        self._prices = np.zeros(self._charges.shape)
        # What the bands added at the last step, along `even` and along the charges.
        self._added_total, self._added_spend = 0.0, np.zeros(self._charges.shape)

    def use_bands(self, width: int, count: int) -> None:
        """Each class gets at most `count` bands, of at most `width` modes, the smoothest first."""
        self._bands = []
        for g, modes in enumerate(self._modes):
            first = int(g == 0)
            used = min(modes.shape[1] - first, width * count)
            edges = np.linspace(first, first + used, -(-used // width) + 1)
            edges = np.ceil(edges - 1e-9).astype(int).tolist()
            self._bands.append([slice(a, b) for a, b in pairwise(edges)])
        self.negative_parts = [
            [NegativePart(self._blocks * (b.stop - b.start) + (b.start == 1 > g)) for b in bands]
            for g, bands in enumerate(self._bands)
        ]
        most = max((bands[-1].stop for bands in self._bands if bands), default=1)
        self._basis = np.zeros((len(self._modes), len(self._constant), most))
        for basis, modes in zip(self._basis, self._modes, strict=True):
            basis[:, : modes.shape[1]] = modes[:, :most]
        charges = self._charges.reshape(-1, *self._shape)
        self._exact = self._basis, charges
        self._quick = self._basis.astype(np.float32), charges.astype(np.float32)
        stages, _, orbits = self._shape
        self._edges = np.cumsum([self._blocks * most, stages * orbits, len(self._charges)]).tolist()
        shape = len(self._modes), self._edges[-1] + self._blocks, self.side
        self._digest = np.zeros(shape, np.float32)
        self.multipliers = [Multipliers(np.zeros((stages, orbits, self.side))) for _ in self._modes]

    def digest(self, state: Singles, source: Singles, scale: float, factor: float) -> None:
        """First multiplies the multipliers, those in the state too, by the factor."""
        self._prices = factor * self._prices
        self._added_total *= factor
        self._added_spend *= factor
        window.digest(*self._quick, self._digest, state, source, scale, factor)

    def relax(self, state: Singles, source: Singles, scale: float, step: float) -> None:
        window.relax(*self._quick, self._digest, state, source, scale, step)

    def project(self, g: int, *, exactly: bool) -> None:
        """Finds what the digested matrix has beyond the cone, and writes that in its place."""
        by_mode, sums, spends, _ = self._parts(self._digest[g])
        basis, found = self._quick[0][g], Multipliers(sums / self._shape[1])
        found.sums -= self._across(found.sums.reshape(-1, self.side), g).reshape(sums.shape) / 2
        if g == 0:
            found.blocks = by_mode[:, 0] - self._across(by_mode[:, 0], g) / 2
            along = by_mode[:, 0].sum(axis=0) / math.sqrt(self._blocks)
            prices = self._set_prices(found, float(along @ self._even), spends)
            charges = self._charges
            along = along - charges @ self._even @ prices - prices @ self._even @ charges
        squares: list[Numbers] = []
        for band, negative in zip(self._bands[g], self.negative_parts[g], strict=True):
            modes = basis[:, band]
            matrix = self._in_modes(by_mode[:, band].reshape(-1, self.side), modes)
            if g == 0 and len(charges):
                both = self._in_modes(np.vstack([charges, prices]).astype(np.float32), modes)
                charged = np.dot(both[: len(charges)].T, both[len(charges) :])
                matrix -= charged + charged.T
            matrix = self._centred(self._centred(matrix).T)
            if g == 0 and not squares:
                inner, matrix = matrix, np.empty((len(matrix) + 1,) * 2, np.float32)
                matrix[:-1, :-1] = inner
                matrix[-1, :-1] = matrix[:-1, -1] = self._centred(self._in_modes(along, modes).T).T
                matrix[-1, -1] = along @ self._even - found.total
            squares.append(negative.of(matrix, exactly=exactly))
        self.multipliers[g] = found
        self._write(g, self._digest[g], squares)
        if g == 0:
            self._note_what_bands_add(by_mode, found.total)

    def exact_multipliers(self) -> tuple[Reals, float, float]:
        """Matrices W by mirror, a number that no feasible G·Σ W·Y exceeds, and the size of the
        terms that went into them."""
        digest = np.zeros(self._digest.shape)
        for g in range(len(digest)):
            roots = (part.root.astype(np.float64) for part in self.negative_parts[g])
            self._write(g, digest[g], [root.T @ root for root in roots])
        matrices = np.empty((len(digest), self.side, self.side))
        window.expand(*self._exact, digest, matrices)
        size = sum(float(np.linalg.norm(m.sums)) * self._blocks for m in self.multipliers)
        size += self._blocks * float(np.linalg.norm(digest))
        return matrices, self.multipliers[0].total * self._total, self._blocks * size

    def _parts(self, rows: Numbers) -> tuple[Numbers, Numbers, Numbers, Numbers]:
        a, b, c = self._edges
        by_mode = rows[:a].reshape(self._blocks, -1, self.side)
        return by_mode, rows[a:b].reshape(self._shape[0], -1, self.side), rows[b:c], rows[c:]

    def _across(self, rows: Numbers, g: int) -> Numbers:
        """The part of each row that is at right angles to all layouts."""
        normals = self._normals[rows.dtype][g > 0]
        return np.asarray(rows @ normals.T @ normals)

    def _in_modes(self, rows: Numbers, modes: Numbers) -> Numbers:
        found = np.dot(rows.reshape(-1, len(modes)), modes)
        return np.asarray(found.reshape(-1, self._blocks * modes.shape[1]))

    def _centred(self, columns: Numbers) -> Numbers:
        """Of columns in a band's modes, the part that layouts can have."""
        if not self._filled:
            return columns
        split = columns.reshape(*self._shape[:2], -1)
        return np.asarray(
            split - np.add.reduce(split, axis=1, keepdims=True) / split.shape[1]
        ).reshape(columns.shape)

    def _set_prices(self, found: Multipliers, total: float, spends: Numbers) -> Numbers:
        """Meets the total and the limits, as if the bands added what they did at the last step.

        Returns the prices' part within the subspace.
        """
        charges, even, prices = self._charges, self._even, self._prices
        along, excess = charges @ even, total + self._added_total - self._total
        inside = prices
        if len(charges):
            spends = spends - self._across(spends, 0) + self._added_spend
            overlap = charges @ charges.T
            for _ in range(PRICE_STEPS):
                inside = prices - self._across(prices, 0)
                level = excess - 2 * along @ prices @ even
                over = spends - overlap @ inside - (charges @ inside.T) @ charges
                prices = prices + 0.9 / len(charges) * (over - level * np.outer(along, even))
                prices = np.maximum(prices, 0)
            inside = prices - self._across(prices, 0)
        found.total = float(excess - 2 * along @ prices @ even)
        found.prices = self._prices = prices
        return inside

    def _note_what_bands_add(self, by_mode: Numbers, total: float) -> None:
        along = by_mode[:, 0].sum(axis=0) @ self._even / math.sqrt(self._blocks)
        self._added_total = total - float(along)
        if len(charges := self._charges):
            weights = self._in_modes(charges, self._basis[0]).astype(np.float32)
            added = total * np.outer(charges @ self._even, self._even)
            self._added_spend = added - weights @ by_mode.reshape(-1, self.side)

    def _write(self, g: int, rows: Numbers, squares: list[Numbers]) -> None:
        """Each part is given the form that makes it valid, in the precision of `rows`."""
        found, kind = self.multipliers[g], rows.dtype
        by_mode, sums, prices, blocks = self._parts(rows)
        basis, even = self._basis[g].astype(kind), self._even.astype(kind)
        by_mode[:, self._bands[g][-1].stop if squares else 0 :] = 0
        sums[...] = found.sums * self._filled
        if g == 0:
            constant = basis[:, 0]
            sums -= constant[:, None] * (constant @ sums)[:, None]
            by_mode[:, 0] = found.total / math.sqrt(self._blocks) * even
        if found.blocks is not None and found.prices is not None:
            blocks[...] = found.blocks
            blocks -= blocks.mean(axis=0)
            prices[...] = found.prices - self._across(found.prices, 0)
        for band, square in zip(self._bands[g], squares, strict=True):
            modes = -basis[:, band].T
            count = self._blocks * len(modes)
            by_column = square[:, :count].reshape(-1, len(modes))
            if len(square) > count:  # the band has the constant too
                level = square[:, -1:].repeat(self._blocks, axis=0) / math.sqrt(self._blocks)
                by_column, modes = np.hstack([level, by_column]), -basis[:, : band.stop].T
            spread = np.dot(by_column, np.ascontiguousarray(modes)).reshape(-1, self.side)
            by_mode[:, band] = spread[:count].reshape(self._blocks, -1, self.side)
            if len(square) > count:
                by_mode[:, 0] += spread[-1] / math.sqrt(self._blocks)


def _normals(shape: tuple[int, ...], modes: Reals, *, filled: bool) -> dict[Any, list[Numbers]]:
    """By precision, orthonormal rows at right angles to all layouts: in class 0, and in others."""
    stages, n, orbits = shape
    means = np.kron(np.eye(stages), np.full((1, n), n**-0.5))[: stages * filled]
    differences = np.linalg.svd(np.ones((1, stages * n)))[2][1:]
    first = np.vstack([np.kron(means, modes[:, 1:].T), np.kron(differences, modes[:, :1].T)])
    both = first, np.kron(means, np.eye(orbits))
    return {np.dtype(kind): [rows.astype(kind) for rows in both] for kind in (np.float32, float)}
