from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dflpb._core import Model, Monitor

RECIPES: list[str]
CHANGES: list[str]

def search(
    monitor: Monitor,
    seed: int,
    threads: int,
    iterations: float | None,
    table: NDArray[np.float64] | None,
    bound: float | None,
    stand_ins: Sequence[Model] = (),
) -> float: ...
def improve(model: Model, plan: NDArray[np.int32]) -> NDArray[np.int32]: ...
def fit_lattice(model: Model) -> tuple[list[int], float, float] | None: ...
