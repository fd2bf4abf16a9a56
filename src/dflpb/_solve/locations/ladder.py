"""Tries the bounds in order of their cost, each only where it fits the time that is left."""

from __future__ import annotations

import math
import sys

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
from dflpb._solve.locations.quick_bound import gilmore_lawler_seconds, prove_quickly
from dflpb._solve.locations.relaxation import highs
from dflpb._solve.locations.relaxation.relax import solve_seconds
from dflpb._solve.locations.relaxation.tight import build_tight
from dflpb._solve.run import PROOF_TOLERANCE, Run

# Without a time limit, each bound gets this much by its estimate, whatever the clock says.
DEFAULT_SECONDS = 3.0
DEFAULT_STEPS = 300
LP_SHARE = 0.15  # of the time, where a semidefinite bound is to follow
LINALG_IMPORT_SECONDS = 0.35


def climb(run: Run) -> None:
    problem, unlimited = run.problem, math.isinf(run.remaining())
    reached = run.details.setdefault("bounds", {})

    def record(name: str, bound: float) -> None:
        if math.isfinite(bound):
            run.prove(bound)
            reached[name] = math.ceil(bound) if run.integer_totals else bound

    def seconds() -> float:
        """What the next bound may take."""
        if run.is_optimal() or run.monitor.stopped():
            return -1.0
        return DEFAULT_SECONDS if unlimited else run.remaining()

    def by_program(name: str, costs: Reals | None, share: float) -> None:
        imports = 0 if unlimited else highs.import_seconds()
        needed = solve_seconds(problem, "tight")
        if costs is not None and needed <= share * seconds() and needed + imports <= seconds():
            with run.step(name, 2 * share * run.remaining() + imports):
                solution = highs.solve_program(run, build_tight(problem, costs))
            record(name, -math.inf if solution is None else solution.bound)

    if not math.isfinite(run.lower_bound):
        prove_quickly(run)
        record("quick", run.lower_bound)
    if seconds() > 0:
        record("exact", _by_enumeration(run))
    if "exact" in reached or seconds() <= 0:
        return
    stages, placement, spectral = Stages(problem), None, None
    if gilmore_lawler_seconds(problem) <= seconds() / 2:
        placement = bounds.placement_costs(run.monitor)
    if placement is not None:
        record("gilmore_lawler", assignment_bound(problem, placement))
    if eigenvalue_seconds(problem) <= seconds():
        spectral = eigenvalue_costs(run, stages)
    if spectral is not None:
        record("eigenvalue", assignment_bound(problem, spectral))

    def scheme_now() -> semidefinite.Scheme | None:
        if unlimited:
            return semidefinite.choose(stages, seconds(), 1) if seconds() > 0 else None
        left = seconds() - (0 if "scipy.linalg" in sys.modules else LINALG_IMPORT_SECONDS)
        return semidefinite.choose(stages, left, run.threads) if left > 0.01 else None

    if scheme_now() is not None:
        by_program("tight_lp", placement, LP_SHARE)
    if (scheme := scheme_now()) is None:
        programs = [("tight_lp", placement), ("eigenvalue_lp", spectral)]
        ahead = reached.get("eigenvalue", -math.inf) > reached.get("gilmore_lawler", -math.inf)
        for name, costs in programs[::-1] if ahead else programs:
            by_program(name, None if name in reached else costs, 1)
        return
    steps = min(DEFAULT_SECONDS / scheme.step_seconds(1), DEFAULT_STEPS) if unlimited else 2**40
    name = "coupled_semidefinite" if scheme.coupled else "semidefinite"
    semidefinite.prove_semidefinite(run, stages, scheme, int(steps), lambda b: record(name, b))


def _by_enumeration(run: Run) -> float:
    """The optimum, where that is quick. It has a run of its own, to leave this one's plan alone."""
    trial = Run(
        run.problem,
        "exact",
        time_limit=None if math.isinf(run.remaining()) else run.remaining(),
        threads=run.threads,
        callback=lambda _: run.monitor.stopped(),
    )
    if not exact.is_quick(trial):
        return -math.inf
    # Real costs that are summed in another order may come out a little lower.
    bound = trial.lower_bound
    return bound if isinstance(bound, int) else bound - PROOF_TOLERANCE / 4 * abs(bound)
