"""The inputs and settings behind a result, so that it can be made again."""

from __future__ import annotations

import base64
import json
from dataclasses import dataclass

import numpy as np

from dflpb._base.text import amount, span
from dflpb._io.formats.json_format import plain, problem_to_dict
from dflpb._model.fingerprint import fingerprint
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._model.result import Result
from dflpb._report.view import FloorView

MOST_EMBEDDED_NUMBERS = 500_000  # a few megabytes, which mail still carries


@dataclass(frozen=True)
class Origin:
    inputs: list[tuple[str, str]]
    run: list[tuple[str, str]]
    download: str | None  # the problem, as a data URL
    start: str | None  # the plan that the run started from, likewise
    call: str
    caveat: str


def is_embedded(problem: AnyProblem) -> bool:
    return model_of(problem).entries() <= MOST_EMBEDDED_NUMBERS


def origin(result: Result, view: FloorView, *, from_analysis: bool = False) -> Origin:
    problem = result.problem
    settings = {key: value for key, value in plain(result.settings).items() if value is not None}
    start = settings.pop("start", None)
    settings.pop("threads", None)
    arguments = ["problem", *(f"{key}={value!r}" for key, value in settings.items())]
    if start is not None:
        arguments.append('start=dflpb.check(problem, "start.json").plan')
    call = f'problem = dflpb.read("problem.json")\nresult = dflpb.solve({", ".join(arguments)})'
    return Origin(
        inputs=input_facts(problem, view),
        run=run_facts(result),
        download=_data_url(problem_to_dict(problem)) if is_embedded(problem) else None,
        start=None if start is None else _data_url({"format": 1, "plan": start}),
        call=f"import dflpb\n{call}",
        caveat=_caveat(result, from_analysis),
    )


def _caveat(result: Result, from_analysis: bool) -> str:
    if from_analysis:
        return "This plan is the best of an analysis's many runs; a single run may find another."
    if result.settings.get("time_limit") is not None:
        return "This run had a time limit, so a faster or slower machine may find another plan."
    return "Unless the run was stopped early, this version and seed give the same plan again."


def _data_url(data: object) -> str:
    text = json.dumps(data, separators=(",", ":"))
    return "data:application/json;base64," + base64.b64encode(text.encode()).decode()


def input_facts(problem: AnyProblem, view: FloorView) -> list[tuple[str, str]]:
    facts = view.facts()
    if problem.flow is not None:
        facts.insert(0, ("Total flow", amount(problem.flow.sum(dtype=np.float64))))
    if not model_of(problem).is_static:
        facts += _money_facts(problem)
    return [
        *facts,
        ("Today's layout", "Not given" if problem.initial_layout is None else "Given"),
        ("Fingerprint", fingerprint(problem)[:16]),
    ]


def _money_facts(problem: AnyProblem) -> list[tuple[str, str]]:
    if problem.shift_cost is None:
        moving = "By origin and destination"
    else:
        moving = span(problem.shift_cost)
        if problem.shift_cost_per_distance is not None:
            moving += f", plus {span(problem.shift_cost_per_distance)} for each unit of distance"
    budget = "None"
    if problem.budget is not None:
        carry = "with" if problem.carry_over else "without"
        budget = f"{amount(sum(problem.budget.tolist()))}, {carry} carry-over"
    rate = f"{100 * problem.discount_rate:g}% a period"
    return [("Cost of a move", moving), ("Budget", budget), ("Discount rate", rate)]


def run_facts(result: Result) -> list[tuple[str, str]]:
    settings = result.settings
    limit = settings.get("time_limit")
    return [
        ("Version", f"dflpb {result.version}"),
        ("Method", result.method),
        ("Seed", str(settings.get("seed", "Not recorded"))),
        ("Time limit", "None" if limit is None else f"{limit} s"),
        ("Threads", str(settings.get("threads", "Not recorded"))),
        ("Run time", f"{amount(round(result.runtime, 3))} s"),
        ("Status", "Proven optimal" if result.status == "optimal" else "Keeps every rule"),
        ("Lower bound", amount(result.lower_bound)),
    ]
