"""Chooses the strongest semidefinite relaxation that fits the time, from its size alone."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from dflpb._base.memory import available_memory
from dflpb._solve.locations.bounds.mirrors import mirror_group, orbits
from dflpb._solve.locations.bounds.stages import Stages
from dflpb._solve.locations.relaxation.program import Indices

LARGEST_BAND = 1400  # one decomposition, which cannot be interrupted, stays under a second
SMALL_BAND = 130  # below this, narrower bands save no time
MOST_ENTRIES = 70_000_000
LARGEST_FLOOR = 100
THREADS_FROM_SIDE = 80
LEAST_STEPS = 8  # to beat the simpler bounds
COUPLED_STEPS = 45  # to beat the stages apart

Bands = tuple[int, int]  # the modes in a band, and the bands in each class of mirrors


@dataclass(frozen=True)
class Scheme:
    group: Indices
    coupled: bool
    departments: int  # more than the problem's where empty ones fill the spare locations
    stages: int
    anchored: bool  # by today's layout and a budget, which do most of the higher modes' work
    threads: int
    reproducible: bool  # if so, the estimates are for one thread, whatever there are

    @cached_property
    def orbits(self) -> int:
        return len(orbits(self.group))

    @property
    def blocks(self) -> int:
        return (1 + self.coupled) * self.departments

    @property
    def matrices(self) -> int:
        return len(self.group) * (self.stages - self.coupled)

    @property
    def entries(self) -> int:
        return self.matrices * (self.blocks * self.orbits) ** 2

    @property
    def workers(self) -> int:
        """0 where threads would only wait for each other."""
        large = self.blocks * self.orbits >= THREADS_FROM_SIDE
        return min(self.threads, self.matrices) if large else 0

    @property
    def penalty(self) -> float:
        """The one to begin a round with, as measured on plants of 12 to 40 departments."""
        return 3.0 if self.anchored else max(4.0, self.group.shape[1] ** 2 / 70)

    def ladder(self) -> list[Bands]:
        """Ever stronger, and dearer."""
        modes = self.orbits
        widths = sorted({-(-modes // parts) for parts in (1, 2, 4, 8, 16)}, reverse=True)
        widths = [width for width in widths if width * self.blocks <= LARGEST_BAND]
        small = [width for width in widths if width * self.blocks <= SMALL_BAND or width <= 6]
        widths = [width for width in widths if not small or width >= small[0]][::-1]
        every = [(width, modes) for width in widths]
        return [(width, 1) for width in widths[:-1]] + every[-1:] if self.anchored else every

    def step_seconds(self, bands: Bands) -> float:
        modes = min(self.orbits, bands[0] * bands[1])
        each_band = 1e-4 + 1.5e-3 * math.pow(bands[0] * self.blocks / 200, 2.3)
        each_entry = 1e-9 * (3 + 4 * self.coupled + modes * (0.15 + 5 / self.orbits))
        work = self.entries * each_entry + self.matrices * (
            3e-4 + 5e-4 * self.anchored + -(-modes // bands[0]) * each_band
        )
        return self._shared(work)

    def setup_seconds(self) -> float:
        return self._shared(3e-8 * self.entries + 1e-3 * self.stages)

    def bound_seconds(self) -> float:
        return self._shared(1.5e-8 * self.entries + 3e-4 * self.matrices)

    def fits(self, steps: int, seconds: float) -> bool:
        if self.entries > MOST_ENTRIES / (1 + 2 * self.coupled) or not self.ladder():
            return False
        stepping = steps * self.step_seconds(self.ladder()[0])
        if self.setup_seconds() + stepping + self.bound_seconds() > seconds:
            return False
        in_hand = min(1, max(1, self.workers) / self.stages)  # the share that is in doubles at once
        return self.entries * (50 if self.coupled else 13 + 32 * in_hand) <= available_memory() / 2

    def _shared(self, seconds: float) -> float:
        return seconds if self.reproducible else seconds * (0.3 + 0.7 / max(1, self.workers))


def choose(stages: Stages, seconds: float, threads: int, reproducible: bool) -> list[Scheme]:
    """The stages apart, then coupled, as far as each gets in the steps that it needs."""
    problem = stages.problem
    if problem.n_departments < 2 or problem.n_locations > LARGEST_FLOOR:
        return []
    moving = (problem.shift_cost, problem.shift_cost_per_distance, problem.rearrangement)
    linked = len(stages) > 1 and any(cost is not None and cost[1:].any() for cost in moving)
    anchored = problem.initial_layout is not None and problem.budget is not None
    exact, floor = (mirror_group(problem, floor_only=only) for only in (False, True))
    n, filled = problem.n_departments, problem.n_locations

    def first_to_fit(coupled: bool, steps: int, *choices: tuple[Indices, int]) -> list[Scheme]:
        for group, count in choices:
            is_anchored = anchored and group is exact
            scheme = Scheme(group, coupled, count, len(stages), is_anchored, threads, reproducible)
            if scheme.fits(steps, seconds):
                return [scheme]
        return []

    apart = first_to_fit(False, LEAST_STEPS, (exact, filled), (floor, filled), (floor, n))
    if not linked:
        return apart
    # Today's layout already ties the stages together, and the floor's mirrors would lose it.
    groups = [exact] if anchored else [exact, floor]
    steps = COUPLED_STEPS * (1 + 3 * anchored)
    return apart + first_to_fit(True, steps, *((group, filled) for group in groups))
