import numpy as np
from numpy.typing import NDArray

from dflpb._core import Model, Monitor

def search(
    monitor: Monitor,
    seed: int,
    threads: int,
    iterations: float | None,
    table: NDArray[np.float64] | None,
    bound: float | None,
) -> float: ...
def improve(model: Model, plan: NDArray[np.int32]) -> NDArray[np.int32]: ...
def chart(model: Model) -> tuple[list[int], float, float] | None: ...
def probe_flock(
    model: Model, plans: list[NDArray[np.int32]], one: int, other: int, unit: float
) -> list[tuple[NDArray[np.int32], float]]: ...
