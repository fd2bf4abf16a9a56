"""What the two published heuristics share."""

from __future__ import annotations

import math

from dflpb._base.cpus import usable_cpus
from dflpb._core import classic
from dflpb._solve.locations.run import LocationRun


def settings_for(run: LocationRun, usual_work: int) -> classic.Settings:
    """With a time limit and no count of iterations, a method uses all its time and threads."""
    return classic.Settings(
        seed=run.seed,
        work=usual_work if run.iterations is None else run.iterations,
        open_ended=run.iterations is None and math.isfinite(run.remaining()),
        threads=min(run.threads, usable_cpus()),
        keep_start=run.has_start,
    )
