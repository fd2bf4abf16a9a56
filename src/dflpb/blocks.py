"""Building blocks for your own heuristics; docs/tool-authors/backend.md shows them at work.

`plans` is one (T, N) plan or a (B, T, N) batch, and the answer has one entry or B to match.
Arrays of any integer type and layout are read where they lie and never changed. Every function
releases the GIL, and any number of threads may call them on one problem.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dflpb._base.cpus import thread_count
from dflpb._base.types import Numbers, Plan
from dflpb._base.validation import as_count
from dflpb._core import Model
from dflpb._core import blocks as _native
from dflpb._core import search as _search
from dflpb._model.kinds import model_of, require_problem
from dflpb._model.problem import Problem
from dflpb._plans import as_plans
from dflpb._solve.entry import evaluate
from dflpb._solve.locations import sampler as _sampler
from dflpb._solve.locations.batch import for_plans, one_plan

__all__ = [
    "SwapScores",
    "evaluate",
    "improve",
    "is_feasible",
    "repair",
    "sample",
    "spend",
    "swap_scores",
]


class SwapScores(NamedTuple):
    """Two symmetric (L, L) tables, by the pair of locations whose occupants change places.

    Attributes:
        change: What the swap adds to the plan's total; negative is better.
        feasible: Whether the plan then keeps to the budget and the allowed locations.
    """

    change: Numbers
    feasible: NDArray[np.bool_]


def _as_plans(problem: Problem, plans: Any) -> Plan:
    require_problem(problem, kind=Problem)
    return as_plans(problem, plans)


def is_feasible(problem: Problem, plans: Any) -> Any:
    """Whether each plan keeps to the budget and the allowed locations."""
    return for_plans(problem, _as_plans(problem, plans), _native.feasible)


def spend(problem: Problem, plans: Any) -> Numbers:
    """What each plan's moves cost in each period, undiscounted: (T,) or (B, T)."""
    return np.asarray(for_plans(problem, _as_plans(problem, plans), _native.spends))


def swap_scores(problem: Problem, plan: Any, first: int = 0, last: int | None = None) -> SwapScores:
    """Scores every swap of two locations' occupants over the periods `first` to `last`, inclusive.

    A location may be empty, which makes the swap a move to it. By default the swap holds in every
    period; without `last`, from `first` to the end.
    """
    checked = one_plan(problem, _as_plans(problem, plan))
    end = problem.n_periods - 1
    first = as_count("first", first, 0, end)
    last = end if last is None else as_count("last", last, first, end)
    return SwapScores(*_native.swap_scores(model_of(problem).native, checked, first, last))


def sample(
    problem: Problem,
    table: ArrayLike | None = None,
    count: int | None = None,
    *,
    seed: int = 0,
    threads: int | None = 1,
) -> Plan:
    """Draws feasible plans: one, or with `count` a batch.

    In each period the departments take turns in a random order. Each draws, in proportion to its
    weights, among the locations that leave the others a way to keep to the budget and the allowed
    locations; or evenly among them, if it gives none of them any weight.

    Args:
        problem: Whose rules to keep.
        table: Weights, (T, N, L), or (N, L) for all periods alike. Rows need not sum to 1.
            None means equal weights.
        count: How many plans.
        seed: Plan k of a seed is the same for any count, threads and CPU. Pass a new seed for new
            plans.
        threads: How many share the work; None for all usable cores.

    Raises:
        InfeasibleError: If no plan keeps the rules.
    """
    require_problem(problem, kind=Problem)
    most = 2**60 // (problem.n_periods * problem.n_departments)
    plans = _sampler.sample(
        problem,
        table,
        1 if count is None else as_count("count", count, 0, most),
        seed=as_count("seed", seed, 0, 2**64 - 1),
        threads=thread_count(threads),
    )
    return plans[0] if count is None else plans


def repair(problem: Problem, plans: Any, *, threads: int | None = 1) -> Plan:
    """Feasible plans near the given ones. A feasible plan comes back unchanged.

    Period by period, each department gets the location that the plan gives it, as long as the
    others can still keep to the budget and the allowed locations. Handling plays no part.

    Raises:
        InfeasibleError: If no plan keeps the rules.
    """
    count = thread_count(threads)

    def repaired(native: Model, batch: Plan) -> Plan:
        model_of(problem).least_spend_plan()  # says why, if there is nothing to repair to
        return _native.repaired(native, batch, count)

    return np.asarray(for_plans(problem, _as_plans(problem, plans), repaired))


def improve(problem: Problem, plans: Any) -> Plan:
    """Descends from each plan to a feasible local optimum, repairing it first if need be.

    A feasible plan never gets dearer. The descent tries swaps over spans of periods, and ends only
    when no feasible swap in one period, or in all of them, is better.

    Raises:
        InfeasibleError: If no plan keeps the rules.
    """
    result, native = repair(problem, plans), model_of(problem).native
    for plan in result if result.ndim == 3 else result[None]:
        plan[...] = _search.improve(native, plan)
        while (better := _better_neighbour(native, plan)) is not None:
            plan[...] = _search.improve(native, better)
    return result


def _better_neighbour(model: Model, plan: Plan) -> Plan | None:
    """The search's quick scans can pass over a swap where the rules are tight; this cannot."""
    for first, last in sorted({(0, len(plan) - 1), *((t, t) for t in range(len(plan)))}):
        change, feasible = _native.swap_scores(model, plan, first, last)
        a, b = divmod(int((change * feasible).argmin()), len(change))
        if feasible[a, b] and change[a, b] < 0:
            neighbour, span = plan.copy(), plan[first : last + 1]
            neighbour[first : last + 1] = np.where(span == a, b, np.where(span == b, a, span))
            if model.cost(neighbour) < model.cost(plan):  # not just by a score's rounding
                return neighbour
    return None
