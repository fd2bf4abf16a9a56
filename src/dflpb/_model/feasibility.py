"""Finds a plan that keeps the rules, or explains why there is none."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from dflpb._base.errors import InfeasibleError
from dflpb._base.types import Names, Plan

if TYPE_CHECKING:
    from dflpb._model.problem import Problem


def _listed(names: Names, indices: Iterable[int]) -> str:
    chosen = [repr(names[k]) for k in sorted(indices)]
    more = f" and {len(chosen) - 8} more" if len(chosen) > 8 else ""
    return ", ".join(chosen[:8]) + more


def check_allowed(problem: Problem) -> None:
    """Raises unless some layout keeps to the allowed locations."""
    allowed = problem.allowed
    if allowed is None or problem._model.least_spend_layout():
        return
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import maximum_bipartite_matching

    # Hall's theorem: from a department left over by a largest matching, alternating paths reach
    # a group with too few locations.
    holder = maximum_bipartite_matching(csr_matrix(allowed), perm_type="row")
    group = {min(set(range(problem.n_departments)) - set(holder.tolist()))}
    while True:
        places = np.flatnonzero(allowed[sorted(group)].any(axis=0))
        if len(places) < len(group):
            break
        group.update(holder[places].tolist())
    who = _listed(problem.departments, group)
    if not len(places):
        raise InfeasibleError(f"no feasible plan: department {who} is allowed at no location")
    raise InfeasibleError(
        f"no feasible plan: the {len(group)} departments {who} are pinned or allowed only at "
        f"{_listed(problem.locations, places.tolist())}, which cannot hold them all"
    )


def least_spend_plan(problem: Problem) -> Plan:
    """A feasible plan that spends as little as any. Raises if even that breaks the budget."""
    layout = np.array(problem._model.least_spend_layout(), dtype=np.int32)
    plan = layout[None].repeat(problem.n_periods, axis=0)
    if problem._model.is_feasible(plan):
        return plan
    initial, allowed, budget = problem.initial_layout, problem.allowed, problem.budget
    assert initial is not None and allowed is not None and budget is not None
    barred = np.flatnonzero(~allowed[np.arange(len(initial)), initial])
    needed = problem._model.period_costs(plan)[1][0]
    raise InfeasibleError(
        f"no feasible plan: {_listed(problem.departments, barred.tolist())} may not stay as in the "
        f"initial layout, and the moves that this forces need a budget of {needed} in period "
        f"{problem.periods[0]!r}, which has {budget[0]}"
    )
