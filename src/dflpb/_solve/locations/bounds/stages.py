"""A problem's stages: runs of periods that share one layout, since no move is affordable."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from dflpb._base.types import Numbers, Reals
from dflpb._core import bounds
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem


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
