"""What a kind of problem brings to a solve, and what each of its methods declares."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from dflpb._solve.run import Run

_module = cache(import_module)


class Method(NamedTuple):
    """Its module has `apply(run, *, its_own_options)`, and is imported on first use."""

    module: str
    offer_fallback: bool = True  # whether the run begins with the plan that spends least
    uses_start: bool = True  # if a start guides it, a cluster runs it in rounds
    uses_seed: bool = True  # if not, all workers would do the same, so a cluster uses one
    # Set if it only chooses. Its module's `settle(run)` then says whether that ended the run.
    stands_for: str | None = None

    def apply(self, run: Run, **options: Any) -> None:
        _module(self.module).apply(run, **options)

    def settle(self, run: Run) -> bool:
        return self.stands_for is not None and bool(_module(self.module).settle(run))

    def options(self) -> list[str]:
        return list(_module(self.module).apply.__kwdefaults__ or ())


class Solver(NamedTuple):
    """The functions take the kind's own problem or run. Every kind has "auto" and "search"."""

    run: type[Run]
    methods: dict[str, Method]
    # A module whose `climb(run)` tightens the bound for as long as the run lasts, and whose
    # `worthwhile_seconds(problem, most, threads)` says how long that is worth.
    ladder: str
    prove_quickly: Callable[[Any], None]  # gives a run a finite bound
    costs: Callable[[Any, Any, int], Any]  # of one plan or a batch, on some threads
    quickest: Callable[[Any], str]  # the method that gives a good plan soonest
