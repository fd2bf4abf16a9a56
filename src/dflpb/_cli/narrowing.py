"""The time that `dflpb solve` spends on the lower bound, once it has shown the plan."""

from __future__ import annotations

import dataclasses

from dflpb._analysis.baselines import share_baselines
from dflpb._cli import signals
from dflpb._cli.progress import Progress
from dflpb._model.kinds import AnyProblem
from dflpb._model.result import Result
from dflpb._solve.lower_bound import narrowed, worthwhile_seconds

USUAL_SHARE, MOST_SHARE = 0.25, 0.5  # of a time limit, without --bound-time and with it


def bound_seconds(
    problem: AnyProblem, asked: float | None, limit: float, threads: int | None
) -> float:
    if asked is not None:
        return min(asked, MOST_SHARE * limit)
    return worthwhile_seconds(problem, threads, USUAL_SHARE * limit)


def narrow(result: Result, seconds: float, threads: int | None) -> Result:
    """Needs signals held. The first one ends it, with the bound so far."""
    progress = Progress(seconds)

    def watch(so_far: Result) -> bool:
        progress.show(so_far)
        return signals.received()

    with progress:
        progress.begin("Narrowing the gap (Ctrl-C skips this)")
        found = narrowed(result, seconds, threads, watch)
    if (limit := result.settings.get("time_limit")) is not None:  # as for `solve`, it covers both
        found = dataclasses.replace(
            found, settings=found.settings | {"time_limit": limit + seconds}
        )
    share_baselines(result, found)
    return found
