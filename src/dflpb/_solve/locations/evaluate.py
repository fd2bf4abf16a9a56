"""The cost of one plan or of many."""

from __future__ import annotations

from typing import Any

from dflpb._base.cpus import thread_count
from dflpb._core import instruction_set
from dflpb._core.blocks import Evaluator
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem
from dflpb._solve.locations.batch import for_plans


def evaluate(problem: Problem, plans: Any, *, threads: int | None = 1) -> Any:
    """The total cost: a number for a (T, N) plan, an array for a (B, T, N) batch.

    Any assignment is costed, even one that breaks the budget or the allowed locations. Integer
    data without discounting gives exact integers. An integer array of any type and layout is read
    where it lies, without the GIL.

    Args:
        problem: Whose costs to use.
        plans: `plan[t, i]` is the location of department i in period t, from 0. Names of
            locations and Results are taken too.
        threads: How many share a batch; None for all usable cores.

    Raises:
        InputError: Naming the plan, period and department, if a layout is no assignment.
    """
    count = thread_count(threads)
    return for_plans(problem, plans, lambda batch: evaluator(problem).costs(batch, count))


def evaluator(problem: Problem) -> Evaluator:
    """Kept with the problem, so that a call for one plan does not pay for the tables."""
    model, key = model_of(problem), instruction_set()
    return model.evaluators.get(key) or model.evaluators.setdefault(key, Evaluator(model.native))
