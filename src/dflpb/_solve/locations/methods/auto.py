"""A proof where it is quick, else the hybrid method."""

from __future__ import annotations

from dflpb._solve.locations.methods import exact, hybrid
from dflpb._solve.locations.run import LocationRun


def apply(run: LocationRun) -> None:
    if not settle(run):
        hybrid.apply(run)


def settle(run: LocationRun) -> bool:
    run.method = "exact"
    if exact.prove_if_quick(run):
        return True
    run.method = "hybrid"
    return False
