"""The sampler's table of probabilities."""

from __future__ import annotations

import numpy as np

from dflpb._base.types import Reals
from dflpb._model.problem import Problem
from dflpb._table import probabilities


def to_table(problem: Problem, x: Reals, smoothing: float = 0.0) -> Reals:
    allowed = np.broadcast_to(True if problem.allowed is None else problem.allowed, x.shape[1:])
    return probabilities(x, allowed.view(np.uint8), smoothing)
