"""The doubly non-negative relaxation, solved by Peaceman-Rachford splitting.

A window is one stage, or two in a row. Its products Y are non-negative, and also positive
semidefinite within a known subspace. The two sets are projected on in turn, and the multipliers
that tie them together give a bound at any step. Only `bound` has to be right for that to be valid.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from dflpb._base.types import Numbers, Reals
from dflpb._solve.locations.bounds.lapack import Singles, eigh
from dflpb._solve.locations.bounds.lifted_costs import LiftedCosts

PENALTY = 1.0  # for each department, in the costs' unit
STEP = 0.9
BUDGET_STEPS = 8
ROUNDING = 1e-11  # relative; the matrices' sides times the machine's epsilon stay far below it

Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], list[Any]]


class Splitting:
    """`each(function, items)` maps, perhaps on threads, and raises if the run has stopped."""

    def __init__(self, costs: LiftedCosts, each: Mapper) -> None:
        self._costs, self._lifting, self._each = costs, costs.lifting, each
        lifting, self._stages = costs.lifting, len(costs.open)
        self._width = 2 if len(costs.cost) > self._stages else 1
        self._windows = range(self._stages - self._width + 1)
        self._trace = self._width * lifting.n
        self._penalty = PENALTY * lifting.n

        patterns = [costs.open[w : w + self._width] for w in self._windows]
        distinct = {pattern.tobytes(): pattern for pattern in patterns}
        exact = dict(zip(distinct, each(lifting.faces, distinct.values()), strict=True))
        quick = {key: [basis.astype(np.float32) for basis in exact[key]] for key in exact}
        self._faces = [exact[pattern.tobytes()] for pattern in patterns]
        self._quick_faces = [quick[pattern.tobytes()] for pattern in patterns]

        side = self._width * lifting.side
        copies = self._gather(np.ones((len(self._windows), 1, side, side), np.float32))
        self._inverse_copies = costs.mask / copies
        self._pull = (costs.cost / self._penalty).astype(np.float32)
        self._products = (costs.mask * lifting.weight / lifting.size**2).astype(np.float32)
        # Scaled by the penalty. These ones cancel the costs, which starts at an eigenvalue bound.
        self._multipliers = np.array(
            [self._window(-self._pull / copies, w) for w in self._windows], dtype=np.float32
        )
        self._budget_prices = np.zeros(len(costs.limit))
        self._give = costs.price * self._inverse_copies.flat[costs.place]
        response = (costs.charged * self._spends(self._give)) @ costs.charged.T
        self._budget_step = 1 / np.maximum(response.sum(axis=1), 1e-30)

    def _window(self, parts: Numbers, w: int) -> Numbers:
        if self._width == 1:
            return np.asarray(parts[w])
        across = parts[self._stages + w]
        return np.block([[parts[w], across], [across.transpose(0, 2, 1), parts[w + 1]]])

    def _gather(self, windows: Numbers) -> Numbers:
        """The sum of each part's copies in the windows."""
        if self._width == 1:
            return windows.copy()
        side, count = self._lifting.side, self._stages
        parts = np.zeros((2 * count - 1, windows.shape[1], side, side), windows.dtype)
        parts[: count - 1] = windows[..., :side, :side]
        parts[1:count] += windows[..., side:, side:]
        parts[count:] = windows[..., :side, side:] + windows[..., side:, :side].swapaxes(2, 3)
        return parts

    def _spends(self, entries: Reals) -> Reals:
        costs = self._costs
        spends = np.bincount(costs.stage, costs.price * entries, costs.charged.shape[1])
        return np.asarray(self._lifting.order * spends)

    def _charges(self) -> Reals:
        """The budget's multiplier on each entry that spends."""
        return np.asarray((self._budget_prices @ self._costs.charged)[self._costs.stage])

    def step(self) -> None:
        before = [self._window(self._products, w) for w in self._windows]
        blocks = [
            self._lifting.transform(y + z) for y, z in zip(before, self._multipliers, strict=True)
        ]
        definite = self._project_on_faces(blocks)
        for w in self._windows:
            self._multipliers[w] += STEP * (before[w] - definite[w])
        products = (self._gather(definite - self._multipliers) - self._pull) * self._inverse_copies
        if len(self._budget_prices):
            self._keep_budget(products)
        self._products = np.maximum(products, 0, out=products)
        for w in self._windows:
            self._multipliers[w] += STEP * (self._window(products, w) - definite[w])

    def _project_on_faces(self, blocks: list[Singles]) -> Singles:
        """The nearest semidefinite matrices with the right trace. Overwrites the blocks."""
        order = self._lifting.order
        jobs = [(w, g) for w in self._windows for g in range(order)]

        def decompose(job: tuple[int, int]) -> tuple[Singles, Singles]:
            basis = self._quick_faces[job[0]][job[1]]
            return eigh(basis.T @ blocks[job[0]][job[1]] @ basis)

        def compose(job: tuple[int, int]) -> None:
            w, g = job
            values, vectors = spectra[w * order + g]
            kept = values > floors[w]
            root = np.sqrt((values[kept, None] - floors[w]) / order) * vectors[kept]
            root = root @ self._quick_faces[w][g].T
            blocks[w][g] = root.T @ root

        spectra, floors = self._each(decompose, jobs), []
        for w in self._windows:
            values = np.concatenate([found[0] for found in spectra[w * order : (w + 1) * order]])
            excess = np.cumsum(np.sort(values)[::-1], dtype=np.float64) - self._trace
            floors.append(np.float32(np.max(excess / np.arange(1, len(values) + 1))))
        self._each(compose, jobs)
        return np.array([self._lifting.transform(block) for block in blocks])

    def _keep_budget(self, products: Numbers) -> None:
        """Moves the budget's multipliers towards the projection on its rows, and applies them."""
        costs = self._costs
        free = products.flat[costs.place]
        for _ in range(BUDGET_STEPS):
            spends = self._spends(np.maximum(free - self._charges() * self._give, 0))
            excess = costs.charged @ spends - costs.limit
            self._budget_prices = np.maximum(self._budget_prices + self._budget_step * excess, 0)
        products.flat[costs.place] = free - self._charges() * self._give

    def bound(self) -> float:
        """Valid for any multipliers. Their own term is at most trace times largest eigenvalue,
        and what they leave of the costs is a layout problem, bounded as Gilmore and Lawler do."""
        costs, lifting, count = self._costs, self._lifting, self._stages
        multipliers = self._multipliers.astype(np.float64)
        multipliers = (multipliers + multipliers.swapaxes(2, 3)) * (self._penalty / 2)
        if not np.isfinite(multipliers).all():
            return -np.inf
        total = size = 0.0
        for faces, window in zip(self._faces, multipliers, strict=True):
            blocks = lifting.transform(window)
            largest = self._each(_largest_eigenvalue, zip(faces, blocks, strict=True))
            total -= self._trace * max(largest)
            size += self._trace * float(np.linalg.norm(blocks))

        left = costs.cost + self._gather(multipliers)
        left.flat[costs.place] += self._penalty * self._charges() * costs.price
        allowance = self._penalty * float(self._budget_prices @ costs.limit)
        left /= lifting.weight
        size += allowance + lifting.n**2 * float(np.abs(left).max(axis=(1, 2, 3)).sum())
        left[~costs.mask] = np.inf
        left[count:] /= 2  # half for each of the two stages
        rows = [lifting.cheapest_partners(part) for part in left]
        for s in range(len(left) - count):
            rows[s] += rows[count + s]
            rows[s + 1] += lifting.cheapest_partners(left[count + s].swapaxes(1, 2))
        total += sum(map(lifting.cheapest_layout, rows, costs.extra)) - allowance
        size += abs(total) + costs.magnitude / costs.unit
        return costs.paid + costs.unit * (total - ROUNDING * size)


def _largest_eigenvalue(job: tuple[Reals, Reals]) -> float:
    basis, block = job
    return float(np.linalg.eigvalsh(basis.T @ block @ basis).max(initial=-np.inf))
