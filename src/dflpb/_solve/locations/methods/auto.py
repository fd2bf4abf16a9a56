"""A proof where it is quick, else the hybrid method."""

from __future__ import annotations

from dflpb._solve.locations.methods import exact, hybrid, search
from dflpb._solve.locations.run import LocationRun


def apply(run: LocationRun) -> None:
    if settle(run):
        return
    # A forward proof that did not finish has taken the linear program's time, to better effect.
    if run.details.pop("proof", None):
        run.method = "search"
        search.apply(run)
    else:
        hybrid.apply(run)


def settle(run: LocationRun) -> bool:
    run.method = "exact"
    if exact.prove_if_quick(run):
        return True
    run.method = "hybrid"
    return False
