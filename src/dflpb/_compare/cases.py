"""Turns the problems and budget types that were asked for into the cases to run."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dflpb._base.errors import InputError
from dflpb._base.validation import suggestion
from dflpb._compare.journal import Journal, key_for
from dflpb._io.entry import read
from dflpb._model.budgets import paper_budget
from dflpb._model.fingerprint import fingerprint
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._solve.cluster.jobs import abandoned, map_jobs
from dflpb._solve.entry import solve

BUDGET_TYPES = ("given", "none", "zero", "type1", "type2", "type3")


@dataclass(frozen=True)
class Case:
    instance: str
    budget_type: str
    problem: AnyProblem
    fingerprint: str


def as_list(name: str, given: Any) -> list[Any]:
    """One value stands for a list of one."""
    single = isinstance(given, str) or not isinstance(given, Iterable)
    values = [given] if single else list(given)
    if not values:
        raise InputError(f"{name} is empty, so there is nothing to compare")
    return values


def budget_type(given: object) -> str:
    """The paper's types can be given by their numbers alone."""
    name = f"type{given}" if str(given) in ("1", "2", "3") else given
    if not isinstance(name, str) or name not in BUDGET_TYPES:
        hint = suggestion(given, BUDGET_TYPES) or f"; the types are {', '.join(BUDGET_TYPES)}"
        raise InputError(f"{given!r:.40} is no budget type{hint}")
    return name


def named_problems(given: Any) -> dict[str, AnyProblem]:
    """A problem is named by its key in a mapping, else by its file, else by its own name."""
    if isinstance(given, Mapping):
        pairs = [(str(name), source) for name, source in as_list("problems", given.items())]
    else:
        pairs = [
            (_own_name(k, source), source) for k, source in enumerate(as_list("problems", given))
        ]
    problems: dict[str, AnyProblem] = {}
    for name, source in pairs:
        unique, copies = name, 1
        while unique in problems:
            copies += 1
            unique = f"{name} ({copies})"
        problems[unique] = _as_problem(source)
    return problems


def _own_name(index: int, source: object) -> str:
    if isinstance(source, str | os.PathLike):
        return Path(os.path.abspath(source)).stem
    return getattr(source, "name", None) or f"problem {index + 1}"


def _as_problem(source: object) -> AnyProblem:
    if isinstance(source, AnyProblem):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"compare needs Problems or their files, not {type(source).__name__}")
    return read(source)


def make_cases(
    problems: dict[str, AnyProblem], types: list[str], journal: Journal, client: Any
) -> list[Case]:
    derived = any(kind.startswith("type") for kind in types)
    spends = _free_spends(problems, journal, client) if derived else {}
    cases = []
    for name, problem in problems.items():
        for kind in types:
            if kind == "given":
                budget: Any = problem.budget
            elif kind == "none":
                budget = None
            elif kind == "zero":
                budget = [0] * problem.n_periods
            else:
                moves_at_once = problem.initial_layout is not None
                budget = paper_budget(spends[name], int(kind[-1]), first_period=moves_at_once)
            changed = problem if budget is problem.budget else problem.replace(budget=budget)
            cases.append(Case(name, kind, changed, fingerprint(changed, labels=False)))
    return cases


def _free_spends(problems: dict[str, AnyProblem], journal: Journal, client: Any) -> dict[str, Any]:
    """The spend of the best plan found with no budget, from which the paper derives its three."""
    free = {name: problem.replace(budget=None) for name, problem in problems.items()}
    keys = {
        name: key_for("spend", fingerprint(problem, labels=False)) for name, problem in free.items()
    }
    spends = {name: _recorded_spend(free[name], journal.get(key)) for name, key in keys.items()}
    missing = [name for name, spend in spends.items() if spend is None]
    with closing(map_jobs(_best_plan, [free[name] for name in missing], client)) as done:
        for index, plan in done:
            name, entry = missing[index], {"plan": plan}
            spends[name] = _recorded_spend(free[name], entry)
            journal.add(keys[name], {"instance": name, "spend": spends[name].tolist(), **entry})
    return spends


def _recorded_spend(problem: AnyProblem, entry: dict[str, Any]) -> Any:
    model = model_of(problem)
    try:
        return model.spend(model.as_plan(entry["plan"]))
    except (KeyError, TypeError, ValueError, OverflowError):
        return None


def _best_plan(problem: AnyProblem) -> Any:
    # With no time limit, so that every machine derives the same budgets.
    return solve(problem, callback=abandoned).plan.tolist()
