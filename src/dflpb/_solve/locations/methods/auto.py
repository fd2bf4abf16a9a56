"""A proof where it is quick, else the hybrid method."""

from __future__ import annotations

from dflpb._solve.locations.methods import exact, hybrid
from dflpb._solve.run import Run


def apply(run: Run) -> None:
    run.method = "exact"
    if not exact.is_quick(run):  # which has finished the run if it is
        run.method = "hybrid"
        hybrid.apply(run)
