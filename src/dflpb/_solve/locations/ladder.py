"""Tries the bounds in order of their cost, each only where it fits the time that is left."""

from __future__ import annotations

import math
import sys
from functools import partial

from dflpb._base.types import Reals
from dflpb._core import bounds
from dflpb._solve.locations.bounds import semidefinite
from dflpb._solve.locations.bounds.eigenvalue import (
    assignment_bound,
    eigenvalue_costs,
    eigenvalue_seconds,
)
from dflpb._solve.locations.bounds.stages import Stages
from dflpb._solve.locations.methods import exact
from dflpb._solve.locations.no_route import on_ordinary_distances
from dflpb._solve.locations.quick_bound import gilmore_lawler_seconds, prove_quickly
from dflpb._solve.locations.relaxation import highs
from dflpb._solve.locations.relaxation.relax import solve_seconds
from dflpb._solve.locations.relaxation.tight import build_tight
from dflpb._solve.locations.run import LocationRun
from dflpb._solve.run import PROOF_TOLERANCE

# Without a time limit, each bound gets this much by its estimate, whatever the clock says.
DEFAULT_SECONDS = 3.0
DEFAULT_STEPS = 300
LP_SHARE = 0.15  # of the time, where a semidefinite bound is to follow
LINALG_IMPORT_SECONDS = 0.35


def climb(run: LocationRun) -> None:
    ladder = _Ladder(run)
    if not math.isfinite(run.lower_bound):
        prove_quickly(run)
        ladder.record("quick", run.lower_bound)
    if ladder.seconds() > 0:
        ladder.record("exact", _by_enumeration(run))
    if "exact" not in ladder.reached and ladder.seconds() > 0:
        with on_ordinary_distances(run) as other:
            _Ladder(other).by_relaxations(Stages(other.problem))


class _Ladder:
    def __init__(self, run: LocationRun) -> None:
        self.run, self.problem, self.unlimited = run, run.problem, math.isinf(run.remaining())
        self.reached: dict[str, float] = run.details.setdefault("bounds", {})

    def record(self, name: str, bound: float) -> None:
        if math.isfinite(bound):
            self.run.prove(bound)
            self.reached[name] = math.ceil(bound) if self.run.integer_totals else bound

    def seconds(self) -> float:
        """What the next bound may take."""
        if self.run.is_over():
            return -1.0
        return DEFAULT_SECONDS if self.unlimited else self.run.remaining()

    def by_relaxations(self, stages: Stages) -> None:
        placement = spectral = None
        if gilmore_lawler_seconds(self.problem) <= self.seconds() / 2:
            placement = self.by_assignment(
                "gilmore_lawler", bounds.placement_costs(self.run.monitor)
            )
        if eigenvalue_seconds(self.problem) <= self.seconds():
            spectral = self.by_assignment("eigenvalue", eigenvalue_costs(self.run, stages))
        if self.scheme(stages) is not None:
            self.by_program("tight_lp", placement, LP_SHARE)
        if (scheme := self.scheme(stages)) is None:
            self.by_both_programs(placement, spectral)
        else:
            self.by_semidefinite(stages, scheme)

    def by_assignment(self, name: str, costs: Reals | None) -> Reals | None:
        if costs is not None:
            self.record(name, assignment_bound(self.problem, costs))
        return costs

    def by_program(self, name: str, costs: Reals | None, share: float) -> None:
        imports = 0 if self.unlimited else highs.import_seconds()
        run, needed, left = self.run, solve_seconds(self.problem, "tight"), self.seconds()
        if costs is not None and needed <= min(share * left, left - imports):
            with run.step(name, 2 * share * run.remaining() + imports):
                solution = highs.solve_program(run, build_tight(self.problem, costs))
            self.record(name, -math.inf if solution is None else solution.bound)

    def by_both_programs(self, placement: Reals | None, spectral: Reals | None) -> None:
        """First on the costs whose assignment gave the higher bound."""
        programs, reached = [("tight_lp", placement), ("eigenvalue_lp", spectral)], self.reached
        ahead = reached.get("eigenvalue", -math.inf) > reached.get("gilmore_lawler", -math.inf)
        for name, costs in programs[::-1] if ahead else programs:
            self.by_program(name, None if name in reached else costs, 1)

    def scheme(self, stages: Stages) -> semidefinite.Scheme | None:
        """The semidefinite program that fits the time left, if any does."""
        left = self.seconds()
        if self.unlimited:
            return semidefinite.choose(stages, left, 1) if left > 0 else None
        left -= 0 if "scipy.linalg" in sys.modules else LINALG_IMPORT_SECONDS
        return semidefinite.choose(stages, left, self.run.threads) if left > 0.01 else None

    def by_semidefinite(self, stages: Stages, scheme: semidefinite.Scheme) -> None:
        usual = min(DEFAULT_SECONDS / scheme.step_seconds(1), DEFAULT_STEPS)
        steps = int(usual) if self.unlimited else 2**40
        name = "coupled_semidefinite" if scheme.coupled else "semidefinite"
        semidefinite.prove_semidefinite(self.run, stages, scheme, steps, partial(self.record, name))


def _by_enumeration(run: LocationRun) -> float:
    """The optimum, where that is quick. It has a run of its own, to leave this one's plan alone."""
    trial = LocationRun(
        run.problem,
        "exact",
        time_limit=None if math.isinf(run.remaining()) else run.remaining(),
        threads=run.threads,
        callback=lambda _: run.monitor.stopped(),
    )
    if not exact.prove_if_quick(trial):
        return -math.inf
    # Real costs that are summed in another order may come out a little lower.
    bound = trial.lower_bound
    return bound if isinstance(bound, int) else bound - PROOF_TOLERANCE / 4 * abs(bound)
