from collections.abc import Callable, Sequence

from dflpb._core import Monitor

def prove(
    monitor: Monitor,
    choices: Sequence[tuple[int, Sequence[int]]],
    layouts: int | None,
    label_memory: float,
    steps: int,
    threads: int,
    report: Callable[[float | None, bool, bool, int], None],
) -> None: ...
