"""A problem's costs and budget as linear functions of the products x·x; see lifting.py."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from dflpb._base.types import Numbers, Reals
from dflpb._model.kinds import model_of
from dflpb._solve.locations.bounds.lifting import Lifting
from dflpb._solve.locations.bounds.stages import Stages
from dflpb._solve.locations.relaxation.program import Indices, charged_periods

# A prohibitive cost would drown the others in single precision, and a lower one is valid.
DEAREST_MOVE = 50.0  # in typical handling costs of a department

Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], list[Any]]


class LiftedCosts:
    """Parts 0 to S - 1 are the stages. If `coupled`, part S + s - 1 pairs stage s - 1 with s.

    A plan costs at least `paid + unit · (G · Σ cost · Y + Σ extra · x)`; the cost is infinite where
    Y must be 0. If `coupled`, the spend in stage s is at least `G · Σ price · Y[place]` over the
    entries with that `stage`, in the unit of `limit`.
    """

    def __init__(self, stages: Stages, lifting: Lifting, coupled: bool, each: Mapper) -> None:
        self.lifting, self._stages, self._problem = lifting, stages, stages.problem
        problem, count = stages.problem, len(stages)
        ways, self._funds = stages.reach()
        is_open = self._padded(np.isfinite(ways), 1)
        is_open[:, problem.n_departments :] = ~stages.pinned.any(axis=1, keepdims=True)
        self.open = ~lifting.least_in_orbit(~is_open)
        ways = np.where(is_open, self._padded(ways, 1), np.inf)
        self._ways = np.where(self.open, lifting.least_in_orbit(ways), 0)

        if problem.handling is not None:
            distance = np.abs(problem.handling).mean(axis=(0, 1, 3))
        else:
            assert problem.distance is not None
            distance = problem.distance.astype(np.float64)
        self._distance, self.modes = distance, lifting.modes(distance)

        parts = 2 * count - 1 if coupled else count
        self.cost = np.empty((parts, lifting.order, lifting.side, lifting.side), np.float32)
        self.paid = self.magnitude = 0.0  # the latter is what rounding errors are relative to
        # The spend up to any stage is at least its ways from today's layout.
        weight = model_of(problem).weight[stages.first]
        shares = np.eye(count)[0] * weight if coupled else -np.diff(weight, append=0)
        found = each(lambda s: self._fill_stage(s, float(shares[s])), range(count))
        scales, paid, magnitudes, spreads = np.array(found).T
        self.paid, self.magnitude = float(paid.sum()), float(magnitudes.sum())
        spread = np.sqrt(np.mean((spreads / (spreads.max() or 1)) ** 2)) * spreads.max()
        # Where handling is the same for all layouts, little is left of it but rounding.
        self.unit = float(max(spread, 1e-9 * self.magnitude / lifting.n**2) or 1.0)
        each(lambda s: self._rescale(s, scales[s] / self.unit), range(count))
        beyond = np.where(is_open, ways, 0) - self._ways[..., lifting.orbit_of]
        self.extra = np.where(is_open, shares[:, None, None] * beyond / self.unit, np.inf)
        if coupled:
            spends = [self._diagonal(self._ways[0]), *map(self._moves, stages.first[1:])]
            found = each(lambda s: self._fill_moves(s, weight[s] * spends[s]), range(1, count))
            self.paid += sum(paid for paid, _ in found)
            self.magnitude += sum(magnitude for _, magnitude in found)
            self._set_budget(spends)

    def charges(self, first: int, width: int) -> Reals:
        """(limits, W, N, R): for each of some stages whose funds can bind, what its departments
        spend to get there from today's layout, less a share of the funds."""
        rows = []
        for s in range(first, first + width):
            dearest = self._ways[s].max(axis=1, keepdims=True)
            if dearest.sum() > self._funds[s]:
                rows.append(np.zeros((width, *self._ways[s].shape)))
                ways = np.where(self.open[s], self._ways[s], dearest)
                unit = dearest.max()
                rows[-1][s - first] = ways / unit - self._funds[s] / unit / len(ways)
        return np.array(rows).reshape(len(rows), width, *self._ways[0].shape)

    def guess(self, s: int) -> Reals:
        """(N, R): a first x, with the weights. Departments stay as often as the funds need."""
        is_open, ways = self.open[s], self._ways[s]
        x = is_open / (is_open @ self.lifting.share)[:, None] / self.lifting.order
        if (spend := self.lifting.order * ((x * ways) @ self.lifting.share).sum()) > self._funds[s]:
            cheapest = is_open & (ways == np.where(is_open, ways, np.inf).min(axis=1)[:, None])
            stay = cheapest / (cheapest @ self.lifting.share)[:, None] / self.lifting.order
            x += (1 - self._funds[s] / spend) * (stay - x)
        return np.asarray(x * np.sqrt(self.lifting.share))

    def _fill_stage(self, s: int, share: float) -> tuple[float, float, float, float]:
        """Returns the part's unit for now, what every plan pays, its magnitude and its spread."""
        cost, magnitude = self._handling(s)
        mask = self.lifting.possible(self.open[s])
        own = self._diagonal(share * self._ways[s])
        paid = self._centre(cost.reshape(mask.shape), own, mask, one_stage=True)
        cost = cost.reshape(mask.shape)
        scale = max(cost.max(), -cost.min())
        cost /= scale or 1
        spread = scale * np.sqrt(np.vdot(cost, cost) / np.count_nonzero(mask))
        self._store(s, cost, mask)
        return scale, paid, magnitude + own.max(axis=(0, 2, 3)).sum(), spread

    def _fill_moves(self, s: int, own: Reals) -> tuple[float, float]:
        """Returns what every plan pays, and the part's magnitude."""
        own = np.minimum(own, DEAREST_MOVE * self.lifting.n * self.unit)
        mask = self.lifting.possible(self.open[s - 1], self.open[s])
        cost = np.zeros(mask.shape)
        paid = self._centre(cost, own, mask, one_stage=False)
        self._store(len(self._stages) + s - 1, cost / self.unit, mask)
        return paid, own.max(axis=(0, 2, 3)).sum()

    def _diagonal(self, linear: Reals) -> Reals:
        """(N, R) as (G, N, R, R), for a department with itself in one stage."""
        return np.array([linear[:, :, None] * np.eye(linear.shape[1])] * self.lifting.order)

    def _centre(self, cost: Reals, own: Reals, mask: Numbers, *, one_stage: bool) -> float:
        """First adds costs (G, N, R, R) of each department with itself."""
        np.einsum("giris->girs", self.lifting.split(cost))[...] += own
        return self.lifting.centre(cost, mask, one_stage=one_stage)

    def _store(self, part: int, cost: Reals, mask: Numbers) -> None:
        """Rounds down, by enough for one more product in single precision."""
        single = self.cost[part]
        np.multiply(cost, self.lifting.weight, out=single, casting="same_kind")
        single -= np.abs(single) * np.float32(2**-21)
        single[~mask] = np.inf

    def _rescale(self, part: int, factor: float) -> None:
        self.cost[part] *= np.float32(max(factor, 1e-30))

    def _padded(self, array: Numbers, *axes: int) -> Numbers:
        """With zeros for the empty departments that fill the spare locations, if any do."""
        empty = self.lifting.n - self._problem.n_departments
        return np.pad(array, [(0, empty * (axis in axes)) for axis in range(array.ndim)])

    def _handling(self, s: int) -> tuple[Reals, float]:
        """With its magnitude."""
        problem, least = self._problem, self.lifting.least_over_mirrors
        if problem.flow is None:
            assert problem.handling is not None
            size = self._stages.total(s, np.abs(problem.handling).max(axis=(2, 4))).sum()
            table = self._padded(self._stages.total(s, problem.handling), 0, 2)
            table = (table + table.transpose(2, 3, 0, 1)) / 2
            return np.ascontiguousarray(least(lambda a, b: table[:, a][..., b])), size
        flow, distance = self._padded(self._stages.total(s, problem.flow) / 2, 0, 1), self._distance
        size = self._stages.total(s, np.abs(problem.flow)).sum() * np.abs(distance).max()

        def pairs(rows: Indices, columns: Indices) -> Numbers:
            there, back = (table[np.ix_(rows, columns)] for table in (distance, distance.T))
            if np.array_equal(there, back):
                return np.kron(flow + flow.T, there)
            return np.kron(flow, there) + np.kron(flow.T, back)

        alike = all(np.array_equal(distance[np.ix_(g, g)], distance) for g in self.lifting.group)
        return np.ascontiguousarray(least(pairs, alike=alike)), size

    def _moves(self, t: int) -> Numbers:
        """(G, N, R, R)."""
        table = self._padded(model_of(self._problem).move_table(t).astype(np.float64), 0)
        return self.lifting.least_over_mirrors(lambda rows, columns: table[:, rows][..., columns])

    def _set_budget(self, spends: list[Reals]) -> None:
        """Keeps the limits that can bind: `charged @ spend <= limit`."""
        lifting, problem, count = self.lifting, self._problem, len(self._stages)
        charged = charged_periods(problem)[:, self._stages.first[: len(spends)]]
        if (limit := model_of(problem).limit) is None:
            limit = np.full(len(charged), np.inf)
        binding = charged @ [spend.max(axis=(0, 2, 3)).sum() for spend in spends] > limit
        # The rows have their own unit. Any price above all the limits bars a move just as well.
        price = np.minimum(spends, 2.0 * limit[binding].max(initial=0) or np.inf)
        unit = price.max() or 1.0
        self.charged = 1.0 * charged[binding]
        self.limit, price = limit[binding] / unit, price / unit
        stage, g, i, r, s = np.nonzero(price)
        part, width = np.where(stage, count + stage - 1, 0), len(lifting.share)
        place = (part, g, i * width + r, i * width + s)
        kept = self.cost[place] < np.inf
        self.stage, self.place = stage[kept], np.ravel_multi_index(place, self.cost.shape)[kept]
        self.price = (price[stage, g, i, r, s] * lifting.weight[place[2:]])[kept]
