from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dflpb._core import BaseMonitor

TOLERANCE: float
RECIPES: list[str]
CHANGES: list[str]

class Model:
    def __init__(
        self,
        arrays: dict[str, Any],
        confinements: Sequence[tuple[str, int, Sequence[Sequence[float]]]],
        spacings: Sequence[tuple[str, int, int, float]],
        straight_line: bool,
        carry_over: bool,
    ) -> None: ...
    def cost(self, plan: NDArray[np.float64], /) -> float: ...
    def is_feasible(self, plan: NDArray[np.float64], /) -> bool: ...
    def period_costs(
        self, plan: NDArray[np.float64], /
    ) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
    def costs(self, plans: NDArray[np.float64], threads: int) -> NDArray[np.float64]: ...
    def faults(
        self, plan: NDArray[np.float64], most: int
    ) -> list[tuple[Any, int, int, float, int, int]]: ...

class Monitor(BaseMonitor):
    def __init__(
        self,
        model: Model,
        elapsed: float,
        deadline: float,
        target: float | None,
        on_poll: Callable[[], None] | None,
    ) -> None: ...
    def offer(self, plan: NDArray[np.float64], /) -> bool: ...
    def best_plan(self) -> NDArray[np.float64] | None: ...

def least_handling(monitor: Monitor) -> float: ...
def search(
    monitor: Monitor, seed: int, threads: int, iterations: float | None, bound: float | None
) -> tuple[float, NDArray[np.float64] | None]: ...
