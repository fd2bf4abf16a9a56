"""What a kind of problem brings to a solve, and what each of its methods declares."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from dflpb._solve.run import Run


class Steps(Protocol):
    """A method's module. The keywords of `apply` are the method's own options."""

    def apply(self, run: Any) -> None: ...


class Ladder(Protocol):
    """The module of a kind's bounds."""

    def climb(self, run: Any) -> None:
        """Tightens the bound for as long as the run lasts."""

    def worthwhile_seconds(self, problem: Any, most: float, threads: int) -> float:
        """How long that is worth."""


class Method(NamedTuple):
    module: Callable[[], Steps]  # a function, so that a large one is imported on first use
    offer_fallback: bool = True  # whether the run begins with the plan that spends least
    uses_start: bool = True  # if a start guides it, a cluster runs it in rounds
    uses_seed: bool = True  # if not, all workers would do the same, so a cluster uses one
    stands_for: str | None = None  # set if it only chooses
    settle: Callable[[Any], bool] = lambda run: False  # chooses, and says if that ended the run

    def apply(self, run: Run, **options: Any) -> None:
        self.module().apply(run, **options)

    def options(self) -> dict[str, Any]:
        """With their defaults."""
        return dict(self.module().apply.__kwdefaults__ or {})


class Solver(NamedTuple):
    """The functions take the kind's own problem or run. Every kind has "auto" and "search"."""

    run: type[Run]
    methods: dict[str, Method]
    ladder: Callable[[], Ladder]
    prove_quickly: Callable[[Any], None]  # gives a run a finite bound
    costs: Callable[[Any, Any, int], Any]  # of one plan or a batch, on some threads
    quickest: Callable[[Any], str]  # the method that gives a good plan soonest
