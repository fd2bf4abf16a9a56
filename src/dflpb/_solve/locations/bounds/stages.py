"""A problem's stages: runs of periods that share one layout, since no move is affordable."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from dflpb._base.types import Numbers, Reals
from dflpb._core import bounds
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem

LEEWAY = 1 + 1e-10  # on a limit, for spends that are summed in another order than a plan's


class Stages:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        edges, is_open = bounds.stages(model_of(problem).native)
        self.first = edges[:-1]
        self._periods = [slice(*ends) for ends in pairwise(edges)]
        self.pinned = pinned = is_open & (is_open.sum(axis=2, keepdims=True) == 1)
        # (S, N, L), false where no feasible plan has the department at the location.
        self.open: NDArray[np.bool_] = pinned | (is_open & ~pinned.any(axis=1, keepdims=True))

    def __len__(self) -> int:
        return len(self.first)

    def total(self, s: int, by_period: Numbers) -> Reals:
        """The discounted sum over the periods of stage s."""
        periods = self._periods[s]
        return np.tensordot(model_of(self.problem).weight[periods], by_period[periods], 1)

    def reach(self) -> tuple[Reals, Reals]:
        """(S, N, L): the least that a department spends to stand there, from today's layout;
        infinite where it cannot. And (S,): the most that all can have spent."""
        model, initial = model_of(self.problem), self.problem.initial_layout
        if initial is None:
            return np.where(self.open, 0, np.inf), np.full(len(self), np.inf)
        limits = np.full(len(self), np.inf) if model.limit is None else model.limit[self.first]
        limits = limits * LEEWAY
        funds = limits if model.carry_over else limits.cumsum()
        ways = [np.where(np.arange(self.open.shape[2]) == initial[:, None], 0, np.inf)]
        for t, limit, most, is_open in zip(self.first, limits, funds, self.open, strict=True):
            moves = model.move_table(t)
            least = (ways[-1][:, :, None] + np.where(moves <= limit, moves, np.inf)).min(axis=1)
            ways.append(np.where(is_open & (least <= most), least, np.inf))
        return np.array(ways[1:]), funds
