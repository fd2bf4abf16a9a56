"""A second kind of problem, in plain Python: the shared code must not assume locations.

Departments stand on a line, at least 1 apart. A place is two real numbers, x and a width of 1.
"""

import math
import pickle
import sys
import time

import numpy as np
import pytest

import dflpb
from dflpb._analysis.baselines import baselines
from dflpb._base.errors import NoPlanError
from dflpb._model.base_problem import BaseProblem
from dflpb._model.fingerprint import fingerprint
from dflpb._model.model import Model
from dflpb._report.export import csv_bytes
from dflpb._solve import kinds
from dflpb._solve.run import Run
from dflpb._solve.solver import Method, Solver

FLOW = [[[0, 2], [0, 0]], [[0, 4], [0, 0]]]
GOOD = [[[0.5, 1], [1.75, 1]], [[0.5, 1], [1.5, 1]]]
OVERLAPPING = [[[0.5, 1], [0.75, 1]]] * 2


class LineCosts:
    def __init__(self, model):
        self.model = model

    def period_costs(self, plan):
        handling = [self.model.handling_table(t, layout).sum() for t, layout in enumerate(plan)]
        return np.array(handling), 0.25 * self.model.moved(plan).sum(axis=1)

    def cost(self, plan):
        return float(self.model.discounted(sum(self.period_costs(plan))).sum())

    def is_feasible(self, plan):
        limit, spend = self.model.limit, self.period_costs(plan)[1]
        apart = (np.diff(np.sort(plan[..., 0])) >= 1).all()
        return apart and (limit is None or (spend.cumsum() <= limit).all())


class LineModel(Model):
    parameters = ("flow", "budget", "carry_over", "discount_rate", "name", "initial_layout")
    parameters += ("departments", "periods")
    placement_rules = "the spacing"
    place_shape = (2,)

    def __init__(self, given):
        self.flow, self.initial_layout = np.array(given["flow"], float), None
        axes = {"department": ("Saw", "Drill"), "period": ("May", "June")[: len(self.flow)]}
        super().__init__(given, axes, integer=False)
        self.adopt(LineCosts(self))

    def as_layout(self, name, given):
        return np.array(given, float)

    def place_names(self, places):
        return [f"x={x}" for x, _ in places]

    def distances(self, layout):
        return np.abs(layout[:, None, 0] - layout[:, 0])

    def move_costs(self, t, i, origin, destination):
        return np.full(len(t), 0.25)

    def most_spend(self):
        return 1.0

    def least_spend_plan(self):
        return None


def line_problem(arguments, changes):
    defaults = {"budget": None, "carry_over": True, "discount_rate": 0, "name": None}
    return LineProblem(LineModel(defaults | arguments | changes))


class LineProblem(BaseProblem):
    _rebuild = staticmethod(line_problem)


class LineMonitor:
    def __init__(self, native, elapsed, deadline, target, on_poll):
        self.native, self.deadline, self.on_poll = native, deadline, on_poll
        self.began, self.plan = time.perf_counter() - elapsed, None

    def offer(self, plan):
        if self.native.is_feasible(plan) and self.native.cost(plan) < (
            self.best_cost() or math.inf
        ):
            self.plan = plan
        if self.on_poll:
            self.on_poll()

    def best_plan(self):
        return self.plan

    def best_cost(self):
        return None if self.plan is None else self.native.cost(self.plan)

    def elapsed(self):
        return time.perf_counter() - self.began

    def stopped(self):
        return False

    def evidence(self):
        return [], [], 0

    def tallies(self):
        return {}

    def history(self):
        return []


class LineRun(Run):
    new_monitor = LineMonitor


def apply(run, *, offers=(OVERLAPPING, GOOD), interrupt=False):
    run.prove(0)
    for plan in offers:
        run.monitor.offer(np.array(plan, float))
    if interrupt:
        raise KeyboardInterrupt


def worthwhile_seconds(problem, most, threads):
    return 0


def climb(run):
    run.prove(run.problem.flow.sum())


@pytest.fixture
def problem(monkeypatch):
    solver = Solver(
        run=LineRun,
        methods={
            "auto": Method(lambda: sys.modules[__name__]),
            "search": Method(lambda: sys.modules[__name__]),
        },
        ladder=lambda: sys.modules[__name__],
        prove_quickly=lambda run: run.prove(0),
        costs=lambda problem, plan, threads: problem._model.cost(np.array(plan)),
        quickest=lambda problem: "search",
    )
    monkeypatch.setitem(kinds.SOLVERS, LineModel, solver)
    return line_problem({"flow": FLOW}, {"budget": [0, 1]})


def test_it_is_immutable_and_can_be_copied(problem):
    with pytest.raises(AttributeError, match="immutable"):
        problem.budget = None
    assert pickle.loads(pickle.dumps(problem)) == problem != problem.replace(budget=None)
    assert fingerprint(problem) != fingerprint(problem.replace(budget=None))
    assert repr(problem) == "<LineProblem: 2 departments, 2 periods, a budget>"


def test_a_result_keeps_real_places_and_names_its_moves(problem):
    seen = []
    result = dflpb.solve(problem, callback=seen.append, bound_time=1)
    assert (result.plan.tolist(), result.cost, result.lower_bound) == (GOOD, 6.75, 6)
    assert [so_far.cost for so_far in seen] == [6.75]  # not called while there is no plan
    assert result.breakdown.moves == (dflpb.Move("June", "Drill", "x=1.75", "x=1.5", 0.25),)
    assert result.layouts["June"] == {"Saw": "x=0.5", "Drill": "x=1.5"}
    assert b'"June","Drill","x=1.5","x=1.75",0.25' in csv_bytes(result)
    assert baselines(result, 0).never_moving.cost == 6
    assert (dflpb.evaluate(problem, GOOD), dflpb.lower_bound(problem)) == (6.75, 6)


def test_a_start_is_checked_by_its_own_rules(problem):
    assert dflpb.solve(problem, start=GOOD, offers=()).plan.tolist() == GOOD
    with pytest.raises(dflpb.InputError, match="the budget or the spacing"):
        dflpb.solve(problem, start=OVERLAPPING)


def test_finding_no_plan_is_not_called_a_proof(problem):
    with pytest.raises(NoPlanError) as caught:
        dflpb.solve(problem.replace(budget=[0, 0]))
    assert not isinstance(caught.value, dflpb.InfeasibleError)
    with pytest.raises(KeyboardInterrupt) as stop:
        dflpb.solve(problem, offers=(), interrupt=True)
    assert not isinstance(stop.value, dflpb.Interrupted)


def test_an_analysis_pools_its_plans(problem):
    found = dflpb.solve_scenarios(problem, {"low": 1, "high": 3})
    assert [outcome.cost for outcome in found.outcomes] == [6.75, 19.75]


def test_what_needs_locations_refuses_it(problem):
    with pytest.raises(dflpb.InputError, match="'paper' takes no LineProblem; use one of auto, s"):
        dflpb.solve(problem, "paper")
    with pytest.raises(dflpb.InputError, match="must be a Problem, not LineProblem"):
        dflpb.blocks.is_feasible(problem, GOOD)
