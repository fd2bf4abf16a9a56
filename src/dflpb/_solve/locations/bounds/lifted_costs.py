"""A problem's costs and budget as linear functions of the products x·x; see lifting.py."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from dflpb._base.types import Numbers, Reals
from dflpb._model.kinds import model_of
from dflpb._solve.locations.bounds.lifting import Lifting
from dflpb._solve.locations.bounds.stages import Stages
from dflpb._solve.locations.relaxation.program import Indices, charged_periods, first_moves

DEAREST_MOVE = 50.0  # in typical handling costs of a department; see _moves


class LiftedCosts:
    """Parts 0 to S - 1 are the stages. If `coupled`, part S + s - 1 pairs stage s - 1 with s.

    A plan costs at least `paid + unit · (G · Σ cost · Y + Σ extra · x)`. Its spend in stage s is
    at least `G · Σ price · Y[place]` over the entries with that `stage`, in the unit of `limit`.
    """

    def __init__(self, stages: Stages, lifting: Lifting, coupled: bool, poll: Callable[[], None]):
        self.lifting, self._stages, self._problem = lifting, stages, stages.problem
        problem, count = stages.problem, len(stages)
        is_open = self._padded(stages.open, 1)
        is_open[:, problem.n_departments :] = ~stages.pinned.any(axis=1, keepdims=True)
        self.open = ~lifting.least_in_orbit(~is_open)
        parts = 2 * count - 1 if coupled else count
        self.cost = np.zeros((parts, lifting.order, lifting.side, lifting.side))
        self.mask = np.zeros(self.cost.shape, dtype=bool)
        self.paid = self.magnitude = 0.0  # the latter is what rounding errors are relative to

        first = np.where(is_open[0], self._padded(first_moves(problem), 0), np.inf)
        least_first = np.where(self.open[0], lifting.least_in_orbit(first), 0)
        self.extra = np.where(is_open, 0, np.inf)
        self.extra[0] = first - least_first[:, lifting.orbit_of]
        own = np.eye(len(lifting.share))
        spends = [least_first[:, :, None] * own * np.ones((lifting.order, 1, 1, 1))]

        for s in range(count):
            poll()
            self.mask[s] = lifting.possible(self.open[s])
            self.cost[s] = self._handling(s).reshape(self.cost[s].shape)
            self._add(s, spends[0] if s == 0 else 0 * spends[0])
        largest = np.abs(self.cost).max() or 1.0
        spread = np.sqrt(np.mean((self.cost[:count][self.mask[:count]] / largest) ** 2)) * largest
        # Where handling is the same for all layouts, little is left of it but rounding.
        self.unit = float(max(spread, 1e-9 * self.magnitude / lifting.n**2) or 1.0)

        for s in range(1, parts - count + 1):
            poll()
            self.mask[count + s - 1] = lifting.possible(self.open[s - 1], self.open[s])
            spends.append(self._moves(stages.first[s]))
            # A prohibitive cost would drown the others in single precision; a lower one is valid.
            cost = model_of(problem).weight[stages.first[s]] * spends[s]
            self._add(count + s - 1, np.minimum(cost, DEAREST_MOVE * lifting.n * self.unit))
        self.cost *= lifting.weight / self.unit
        self.extra /= self.unit
        self._set_budget(spends)

    def _padded(self, array: Numbers, *axes: int) -> Numbers:
        """With zeros for the empty departments that fill the spare locations, if any do."""
        empty = self.lifting.n - self._problem.n_departments
        return np.pad(array, [(0, empty * (axis in axes)) for axis in range(array.ndim)])

    def _handling(self, s: int) -> Numbers:
        problem, least = self._problem, self.lifting.least_over_mirrors
        if problem.flow is None or problem.distance is None:
            assert problem.handling is not None
            self.magnitude += self._stages.total(s, np.abs(problem.handling).max(axis=(2, 4))).sum()
            table = self._padded(self._stages.total(s, problem.handling), 0, 2)
            table = (table + table.transpose(2, 3, 0, 1)) / 2
            return least(lambda rows, columns: table[:, rows][..., columns])
        flow = self._padded(self._stages.total(s, problem.flow) / 2, 0, 1)
        distance = problem.distance
        self.magnitude += self._stages.total(s, np.abs(problem.flow)).sum() * np.abs(distance).max()

        def pairs(rows: Indices, columns: Indices) -> Numbers:
            there, back = (table[np.ix_(rows, columns)] for table in (distance, distance.T))
            return np.kron(flow, there) + np.kron(flow.T, back)

        return least(pairs)

    def _moves(self, t: int) -> Numbers:
        """(G, N, R, R)."""
        table = self._padded(model_of(self._problem).move_table(t).astype(np.float64), 0)
        return self.lifting.least_over_mirrors(lambda rows, columns: table[:, rows][..., columns])

    def _add(self, part: int, own: Reals) -> None:
        """Adds costs (G, N, R, R) of each department with itself, and centres the part."""
        np.einsum("giris->girs", self.lifting.split(self.cost[part]))[...] += own
        self.magnitude += own.max(axis=(0, 2, 3)).sum()
        one_stage = part < len(self._stages)
        self.paid += self.lifting.centre(self.cost[part], self.mask[part], one_stage=one_stage)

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
        self.charged, self.limit, price = (
            1.0 * charged[binding],
            limit[binding] / unit,
            price / unit,
        )
        stage, g, i, r, s = np.nonzero(price)
        part, width = np.where(stage, count + stage - 1, 0), len(lifting.share)
        place = (part, g, i * width + r, i * width + s)
        kept = self.mask[place]
        self.stage, self.place = stage[kept], np.ravel_multi_index(place, self.cost.shape)[kept]
        self.price = (price[stage, g, i, r, s] * lifting.weight[place[2:]])[kept]
