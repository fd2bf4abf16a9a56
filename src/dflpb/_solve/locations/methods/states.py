"""Counts the layouts that the exact method would go through, and the memory they would take."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate
from operator import mul, or_

import numpy as np
from numpy.typing import NDArray

from dflpb._model.problem import Problem

MOST_LAYOUTS = 2**32 - 2  # the core numbers them in 32 bits
COUNTING_STEPS = 50_000  # for one department; past that, an upper bound will do


@dataclass(frozen=True)
class States:
    """The counts may be too high where many departments have locations barred, never too low."""

    problem: Problem
    order: list[int]  # of the departments, those with the fewest locations first
    open: NDArray[np.bool_]  # (N, L)
    partial: list[int]  # the ways to place the first 1, 2, ... departments that are not pinned

    @property
    def layouts(self) -> int:
        return self.partial[-1]

    def choices(self) -> list[tuple[int, list[int]]]:
        return [(i, np.flatnonzero(self.open[i]).tolist()) for i in self.order]

    def memory(self, threads: int) -> int:
        """The most bytes that the proof takes, apart from its labels."""
        width, periods = len(self.partial), self.problem.n_periods
        rows_and_values = self.layouts * (2 * width + 20 * periods - 12)
        places = int(self.open[self.order[-width:]].sum())
        gains = min(threads, self.layouts // 4096 + 1) * 8 * width * places * periods
        return rows_and_values + max(16 * sum(self.partial) + 4 * self.layouts, gains)

    def table_steps(self) -> int:
        """About how many steps it takes to cost every layout; the recursion comes on top."""
        periods = self.problem.n_periods
        pinned = self.problem.n_departments - len(self.partial)
        return periods * (3 * sum(self.partial) + pinned * int(self.open.sum()))


def count_states(problem: Problem) -> States:
    n, size = problem.n_departments, problem.n_locations
    open_ = (
        np.ones((n, size), dtype=bool) if problem.allowed is None else _narrowed(problem.allowed)
    )
    counts = open_.sum(axis=1)
    # Dear moves first: they close branches of the search for a successor soonest.
    dearness = np.zeros(n) if problem.shift_cost is None else problem.shift_cost.sum(axis=0)
    order = np.lexsort((-dearness, counts)).tolist()
    free = order[min(int((counts == 1).sum()), n - 1) :]
    return States(problem, order, open_, _count_partial(open_[free]))


def _narrowed(allowed: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Without the locations that pinned departments hold; that may pin others in turn."""
    open_ = allowed.copy()
    counts = open_.sum(axis=1)
    pins = np.flatnonzero(counts == 1).tolist()
    while pins:
        i = pins.pop()
        j = open_[i].argmax()
        open_[i, j] = False
        losers = np.flatnonzero(open_[:, j])
        open_[:, j] = False
        open_[i, j] = True
        counts[losers] -= 1
        pins += losers[counts[losers] == 1].tolist()
    return open_


def _count_partial(open_: NDArray[np.bool_]) -> list[int]:
    size = int(open_.any(axis=0).sum())
    factors = np.minimum(open_.sum(axis=1), size - np.arange(len(open_))).tolist()
    partial = [1]
    if open_.sum() < len(open_) * size:
        # Placements that leave the later departments the same locations are counted together.
        masks = [int.from_bytes(np.packbits(row, bitorder="little"), "little") for row in open_]
        wanted = [*accumulate(reversed(masks), or_, initial=0)][-2::-1]
        ways = Counter({0: 1})
        for row, later in zip(open_, wanted, strict=True):
            if len(ways) * row.sum() > COUNTING_STEPS or partial[-1] > MOST_LAYOUTS:
                break
            bits = [1 << j for j in np.flatnonzero(row).tolist()]
            before, ways = ways, Counter()
            for taken, count in before.items():
                for bit in bits:
                    if not taken & bit:
                        ways[(taken | bit) & later] += count
            partial.append(ways.total())
    rest = accumulate(factors[len(partial) - 1 :], mul, initial=partial.pop())
    return [*partial, *rest][1:]


def roughly(count: int) -> str:
    """For counts of any size, such as 300!."""
    return f"{count:,}" if count < 10**9 else f"{Decimal(count):.1e}".replace("e+", "e")
