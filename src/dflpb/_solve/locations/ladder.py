"""Tries the bounds in order of their cost, each only where it fits the time that is left."""

from __future__ import annotations

import math
import sys
from functools import partial

from dflpb._base.cpus import usable_cpus
from dflpb._base.types import Reals
from dflpb._core import bounds
from dflpb._model.problem import Problem
from dflpb._solve.locations.bounds.eigenvalue import (
    assignment_bound,
    eigenvalue_costs,
    eigenvalue_seconds,
)
from dflpb._solve.locations.bounds.schemes import LARGEST_FLOOR, LEAST_STEPS, Scheme, choose
from dflpb._solve.locations.bounds.semidefinite import prove_semidefinite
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
DEFAULT_STEPS = 400  # at most
APART_SHARE, APART_STEPS = 0.15, 60  # of the time, and at most, where the coupled bound follows
USUAL_SECONDS, AMPLE_STEPS = 2.0, 110  # unasked, the bound gets the longer of these
LP_SHARE = 0.02  # of the time, where a semidefinite bound is to follow
LINALG_IMPORT_SECONDS = 0.35


def climb(run: LocationRun) -> None:
    ladder = _Ladder(run)
    if not math.isfinite(run.lower_bound):
        prove_quickly(run)
        ladder.record("quick", run.lower_bound)
    if ladder.seconds() > 0:
        ladder.by_proof()
    if "exact" not in ladder.reached and ladder.seconds() > 0:
        with on_ordinary_distances(run) as other:
            _Ladder(other).by_relaxations(Stages(other.problem))


def worthwhile_seconds(problem: Problem, most: float, threads: int) -> float:
    """Only a proof or a semidefinite bound does much better than what a solve gives anyway."""
    seconds = min(most, USUAL_SECONDS)
    if problem.n_locations <= LARGEST_FLOOR and most > LINALG_IMPORT_SECONDS:
        left, threads = most - LINALG_IMPORT_SECONDS, min(threads, usable_cpus())
        for scheme in choose(Stages(problem), left, threads, reproducible=False)[:1]:
            if scheme.fits(2 * LEAST_STEPS, left):
                ample = AMPLE_STEPS * scheme.step_seconds(scheme.ladder()[0])
                return min(most, max(seconds, ample))
    return seconds if exact.has_a_chance(problem, seconds) else 0.0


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
        if chosen := self.schemes(stages):
            self.by_program("tight_lp", placement, LP_SHARE)
        else:
            self.by_both_programs(placement, spectral)
        for scheme in chosen:
            self.by_semidefinite(stages, scheme, is_last=scheme is chosen[-1])

    def by_assignment(self, name: str, costs: Reals | None) -> Reals | None:
        if costs is not None:
            self.record(name, assignment_bound(self.problem, costs))
        return costs

    def by_program(self, name: str, costs: Reals | None, share: float) -> None:
        imports = 0 if self.unlimited else highs.import_seconds()
        run, needed, left = self.run, solve_seconds(self.problem, "tight"), self.seconds()
        if costs is not None and needed + imports <= share * left:
            with run.step(name, 2 * share * run.remaining() + imports):
                solution = highs.solve_program(run, build_tight(self.problem, costs))
            self.record(name, -math.inf if solution is None else solution.bound)

    def by_both_programs(self, placement: Reals | None, spectral: Reals | None) -> None:
        """First on the costs whose assignment gave the higher bound."""
        programs, reached = [("tight_lp", placement), ("eigenvalue_lp", spectral)], self.reached
        ahead = reached.get("eigenvalue", -math.inf) > reached.get("gilmore_lawler", -math.inf)
        for name, costs in programs[::-1] if ahead else programs:
            self.by_program(name, None if name in reached else costs, 1)

    def schemes(self, stages: Stages) -> list[Scheme]:
        """The semidefinite programs that fit the time left."""
        left, threads = self.seconds(), min(self.run.threads, usable_cpus())
        if not self.unlimited and "scipy.linalg" not in sys.modules:
            left -= LINALG_IMPORT_SECONDS
        return choose(stages, left, threads, self.unlimited) if left > 0.01 else []

    def by_semidefinite(self, stages: Stages, scheme: Scheme, *, is_last: bool) -> None:
        seconds, step = self.seconds(), scheme.step_seconds(scheme.ladder()[-1])
        if not is_last:
            seconds = min(APART_SHARE * seconds, scheme.setup_seconds() + APART_STEPS * step)
        if self.unlimited:
            seconds = min(seconds, DEFAULT_STEPS * step)
        if is_last or scheme.fits(LEAST_STEPS, seconds):
            name = "coupled_semidefinite" if scheme.coupled else "semidefinite"
            prove_semidefinite(self.run, stages, scheme, seconds, partial(self.record, name))

    def by_proof(self) -> None:
        """The optimum, where that is quick.

        It has a run of its own, since a method that the user chose must keep its own plan.
        """
        run = self.run
        trial = LocationRun(
            run.problem,
            "exact",
            time_limit=None if self.unlimited else run.remaining(),
            threads=run.threads,
            callback=lambda _: run.monitor.stopped(),
        )
        if (known := run.monitor.best_plan()) is not None:
            trial.monitor.offer(known)
        exact.prove_if_quick(trial, for_bound=True)
        bound = trial.lower_bound
        if isinstance(bound, float):
            # Real costs that are summed in another order may come out a little lower.
            bound -= PROOF_TOLERANCE / 4 * abs(bound)
        if trial.is_optimal():
            self.record("exact", bound)
            if run.settings.get("method") == "auto":
                run.monitor.offer(trial.result().plan)
        elif trial.details.get("proof"):
            self.record("forward", bound)
