"""What a solve returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Literal

from dflpb._base.types import Numbers, Plan
from dflpb._model.breakdown import Breakdown, breakdown_of
from dflpb._model.evidence import Evidence, evidence_for
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._version import __version__


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Result:
    """A plan that keeps every rule, what it costs, and how good it is known to be.

    Attributes:
        problem: The problem that was solved.
        plan: (T, N); `plan[t, i]` is the location of department i in period t. For an
            AreaProblem it is (T, N, 4): x, y, width, height.
        cost: The discounted total of handling and spend; an exact int for integer data.
        spend: (T,), what the moves cost in each period, undiscounted.
        lower_bound: No feasible plan costs less.
        status: "optimal" if that is proven, else "feasible".
        runtime: Seconds of wall clock.
        method: The method that ran; never "auto".
        settings: The arguments of `solve` that make this result again.
        iterations: The work done, in the method's own unit.
        history: (seconds, cost) at each improvement.
        timings: Seconds spent in each step.
        details: Figures of the method's own, such as the paper's replication count.
        version: The version of dflpb that made it.
    """

    problem: AnyProblem
    plan: Plan
    cost: float
    spend: Numbers
    lower_bound: float
    status: Literal["optimal", "feasible"]
    runtime: float
    method: str
    settings: dict[str, Any] = field(default_factory=dict)
    iterations: int = 0
    history: tuple[tuple[float, float], ...] = ()
    timings: dict[str, float] = field(default_factory=dict)
    details: dict[str, Any] = field(default_factory=dict)
    version: str = __version__

    _repr_html_: ClassVar[Callable[[Result], str]]  # for notebooks; the package's top sets it

    @property
    def gap(self) -> float:
        """The most that a better plan could save, as a fraction of this one's cost."""
        room = self.cost - self.lower_bound
        if room <= 0:
            return 0.0
        return room / abs(self.cost) if self.cost else float("inf")

    @property
    def evidence(self) -> Evidence | None:
        """What the search saw of how good the plan is; None if no search found it."""
        return evidence_for(self.cost, self.details.get("evidence"))

    @cached_property
    def breakdown(self) -> Breakdown:
        """Handling, spend, budget and moves by period."""
        return breakdown_of(self.problem, self.plan)

    @property
    def layouts(self) -> dict[str, dict[str, Any]]:
        """The plan by name: period, then department, to a location's name or a rectangle."""
        model = model_of(self.problem)
        return {
            period: dict(zip(model.departments, model.plain_places(layout), strict=True))
            for period, layout in zip(model.periods, self.plan, strict=True)
        }

    def __repr__(self) -> str:
        return (
            f"<Result: cost {self.cost}, lower bound {self.lower_bound}, {self.status}, "
            f"by {self.method} in {self.runtime:.3g} s>"
        )
