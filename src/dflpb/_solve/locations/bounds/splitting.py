"""The doubly non-negative relaxation, solved by Douglas-Rachford splitting.

The products Y are projected in turn on the non-negative matrices and on each window's cone. What
the latter cuts off are multipliers that give a bound at any step: what they leave of the costs is a
layout problem, bounded as Gilmore and Lawler do. Only `bound` has to be right for that to be valid.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from functools import partial

import numpy as np

from dflpb._base.types import Numbers, Reals
from dflpb._solve.locations.bounds.cone import Cone
from dflpb._solve.locations.bounds.lapack import Singles
from dflpb._solve.locations.bounds.lifted_costs import LiftedCosts, Mapper

STEP = 1.8
BUDGET_STEPS = 8
ROUNDING = 1e-12  # relative to sizes that already count the number of terms


class Splitting(ABC):
    """`each(function, items)` maps, perhaps on threads, and raises if the run has stopped.

    A penalty is for each department, in the costs' unit.
    """

    _state: Singles  # (windows, G, side, side): products less multipliers, over the penalty

    def __init__(self, costs: LiftedCosts, each: Mapper, penalty: float, width: int) -> None:
        self._costs, self._lifting, self._each = costs, costs.lifting, each
        self._stages = len(costs.open)
        self._windows = range(self._stages - width + 1)
        self._penalty = penalty * self._lifting.n
        self.cones = [
            Cone(self._lifting, costs.modes, costs.charges(w, width)) for w in self._windows
        ]

    @property
    def penalty(self) -> float:
        return self._penalty / self._lifting.n

    def use_bands(self, width: int, count: int) -> None:
        """Needed before the first step. Later ones go on from where the earlier ones got."""
        for cone in self.cones:
            cone.use_bands(width, count)

    def step(self, penalty: float, *, exactly: bool) -> None:
        """A bound is better after a step made exactly, and such a step takes longer."""
        cones, state = self.cones, self._state
        factor = self._penalty / (penalty * self._lifting.n)

        def digest(w: int) -> None:
            cones[w].digest(state[w], *self._source(w), factor)

        self._each(digest, self._windows)
        self._penalty /= factor
        jobs = [(w, g) for g in range(self._lifting.order) for w in self._windows]
        self._each(lambda job: cones[job[0]].project(job[1], exactly=exactly), jobs)
        self._each(lambda w: cones[w].relax(state[w], *self._source(w), STEP), self._windows)

    def _start(self, part: int) -> Singles:
        """A guess at the products, and multipliers that cancel the costs."""
        cost = self._costs.cost[part] / np.float32(self._penalty * self._copies(part))
        return np.where(cost < np.inf, self._guess(part) + cost, 0)

    def _guess(self, part: int) -> Singles:
        first = part % self._stages
        stages = first, first + (part >= self._stages)
        return np.outer(*(self._costs.guess(s).astype(np.float32) for s in stages))

    def _total(self, amount: float, size: float) -> float:
        """A bound in money, from one in the costs' unit and the size of its terms."""
        costs = self._costs
        size += abs(amount) + 10 * costs.magnitude / costs.unit
        return costs.paid + costs.unit * (amount - ROUNDING * size)

    def _copies(self, part: int) -> int:
        return 1

    @abstractmethod
    def _source(self, w: int) -> tuple[Singles, float]:
        """Where the core finds a window's products; see window.hpp."""

    @abstractmethod
    def bound(self) -> float: ...


class StagesApart(Splitting):
    """Each stage is a window, and the windows share nothing."""

    def __init__(self, costs: LiftedCosts, each: Mapper, penalty: float) -> None:
        super().__init__(costs, each, penalty, 1)
        self._state = np.empty_like(costs.cost)
        each(lambda s: np.copyto(self._state[s], self._start(s)), self._windows)
        self._best = [-math.inf] * self._stages

    def _source(self, w: int) -> tuple[Singles, float]:
        return self._costs.cost[w], 1 / self._penalty

    def bound(self) -> float:
        self._best = list(map(max, self._best, self._each(self._stage_bound, self._windows)))
        return self._total(sum(self._best), sum(map(abs, self._best)))

    def _stage_bound(self, s: int) -> float:
        left, most, size = self.cones[s].exact_multipliers()
        if not math.isfinite(size):
            return -math.inf
        left *= self._penalty
        left += self._costs.cost[s]
        rows = self._lifting.cheapest_partners(left)
        least = self._lifting.cheapest_layout(rows, self._costs.extra[s])
        return least - self._penalty * (most + ROUNDING * size)


class StagesCoupled(Splitting):
    """Each two stages in a row are a window, which has their moves and so sees the budget."""

    def __init__(self, costs: LiftedCosts, each: Mapper, penalty: float) -> None:
        super().__init__(costs, each, penalty, 2)
        parts = range(len(costs.cost))
        self._shares = np.array([1 / self._copies(part) for part in parts], np.float32)
        start = np.array([self._start(part) for part in parts])
        self._state = np.array([self._window(start, w) for w in self._windows])
        self._budget_prices = np.zeros(len(costs.limit))
        self._give = costs.price * self._shares[costs.place // costs.cost[0].size]
        response = (costs.charged * self._spends(self._give)) @ costs.charged.T
        self._budget_step = 1 / np.maximum(response.sum(axis=1), 1e-30)

    def step(self, penalty: float, *, exactly: bool) -> None:
        products = self._gather(self._state)
        products -= self._costs.cost * np.float32(1 / self._penalty)
        products *= self._shares[:, None, None, None]
        if len(self._budget_prices):
            self._keep_budget(products)
        np.maximum(products, 0, out=products)
        self._products = self._each(partial(self._window, products), self._windows)
        self._budget_prices *= self._penalty / (penalty * self._lifting.n)
        super().step(penalty, exactly=exactly)

    def _source(self, w: int) -> tuple[Singles, float]:
        return self._products[w], 0.0

    def _copies(self, part: int) -> int:
        return 1 if part in (0, self._stages - 1) else 2

    def _window(self, parts: Numbers, w: int) -> Numbers:
        across = parts[self._stages + w]
        return np.block([[parts[w], across], [across.transpose(0, 2, 1), parts[w + 1]]])

    def _gather(self, windows: Numbers) -> Numbers:
        """The sum of each part's copies in the windows."""
        side, count = self._lifting.side, self._stages
        parts = np.zeros((2 * count - 1, windows.shape[1], side, side), windows.dtype)
        parts[: count - 1] = windows[..., :side, :side]
        parts[1:count] += windows[..., side:, side:]
        np.add(windows[..., :side, side:], windows[..., side:, :side].swapaxes(2, 3), parts[count:])
        return parts

    def _spends(self, entries: Reals) -> Reals:
        costs = self._costs
        spends = np.bincount(costs.stage, costs.price * entries, costs.charged.shape[1])
        return np.asarray(self._lifting.order * spends)

    def _charges(self) -> Reals:
        """The budget's multiplier on each entry that spends."""
        return np.asarray((self._budget_prices @ self._costs.charged)[self._costs.stage])

    def _keep_budget(self, products: Numbers) -> None:
        """Moves the budget's multipliers towards the projection on its rows, and applies them."""
        costs, entries = self._costs, products.reshape(-1)
        free = entries[costs.place]
        for _ in range(BUDGET_STEPS):
            spends = self._spends(np.maximum(free - self._charges() * self._give, 0))
            excess = costs.charged @ spends - costs.limit
            self._budget_prices = np.maximum(self._budget_prices + self._budget_step * excess, 0)
        entries[costs.place] = free - self._charges() * self._give

    def bound(self) -> float:
        costs, lifting, count = self._costs, self._lifting, self._stages
        windows, most, sizes = zip(*self._each(Cone.exact_multipliers, self.cones), strict=True)
        allowance = float(self._budget_prices @ costs.limit)
        charged = self._charges() * costs.price
        if not math.isfinite(size := sum(sizes) + allowance + lifting.n * charged.sum()):
            return -math.inf
        left = self._gather(np.array(windows))
        left.reshape(-1)[costs.place] += charged
        left *= self._penalty
        left += costs.cost
        left[count:] /= 2  # half for each of the two stages
        rows = [lifting.cheapest_partners(part) for part in left]
        for s in self._windows:
            rows[s] += rows[count + s]
            rows[s + 1] += lifting.cheapest_partners(left[count + s].swapaxes(1, 2))
        least = sum(map(lifting.cheapest_layout, rows, costs.extra))
        return self._total(least - self._penalty * (sum(most) + allowance), self._penalty * size)
