"""One of each thing that a release must keep opening. `store.py` runs this with that release."""

import contextlib
import tempfile

import numpy as np

import dflpb
from dflpb import blocks, inputs, paper


def plant(departments, periods=3, **keywords):
    return dflpb.generate_plant(departments, periods, seed=departments, **keywords)


def dense(n):
    flow = np.random.default_rng(n).integers(1, 50, (3, n, n)) * (1 - np.eye(n, dtype=int))
    return dflpb.Problem(flow, plant(n).distance, 60, budget=[0, 200, 200])


def general(n):
    rng = np.random.default_rng(n)
    handling = rng.integers(0, 9, (3, n, n, n, n))
    moving = rng.integers(1, 9, (3, n, n, n)) * (1 - np.eye(n, dtype=int))
    return dflpb.Problem.from_costs(handling, moving, budget=[0, 15, 15])


def real_valued(problem):
    return problem.replace(flow=problem.flow * 0.37, discount_rate=0.08)


def with_rules(problem):
    n, size = problem.n_departments, problem.n_locations
    allowed = np.random.default_rng(n).random((n, size)) < 0.8
    allowed[0] = False
    allowed[range(n), range(n)] = True
    return problem.replace(allowed=allowed, initial_layout=np.arange(n))


def raised(function, *arguments, **keywords):
    try:
        function(*arguments, **keywords)
    except dflpb.InputError as error:
        return error
    raise AssertionError("nothing was raised")


def inspected(problem):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        dflpb.write(problem, "plant.json")
        return inputs.inspect("plant.json")


def on_locations():
    """What the public functions return or raise for a Problem."""
    small = dense(4)
    ruled = with_rules(plant(5, spare_locations=1)).replace(
        shift_cost=5,
        shift_cost_per_distance=2,
        budget=[900, 300, 300],
        carry_over=False,
        name="Süd",
    )
    result, opened = dflpb.solve(small), dflpb.solve(real_valued(ruled), "search", iterations=200)
    assert opened.breakdown.moves
    frontier = dflpb.frontier(small, points=3)
    comparison = dflpb.compare(small, ["search", "pairwise"], seeds=2, iterations=20)
    assert comparison.rows
    program = paper.build(dense(3), "tight")
    relaxation = paper.relax(program)
    restless = [[0, 1, 2, 3], [1, 0, 3, 2], [0, 1, 2, 3]]
    return {
        "problem": small,
        "problem without a budget": dflpb.Problem(small.flow, small.distance),
        "problem with rules": ruled,
        "problem with real values": real_valued(small),
        "problem with general costs": general(3),
        "result": result,
        "result with its breakdown": opened,
        "result of the paper's method": dflpb.solve(small, "paper", cap=20),
        "result with general costs": dflpb.solve(general(3)),
        "breakdown": dflpb.breakdown(small, restless),
        "check": dflpb.check(small, restless),
        "check of no plan": dflpb.check(small, [[0, 0, 2, 3]] * 3),
        "frontier": frontier,
        "sensitivity": dflpb.sensitivity(small, moving=[0.5], handling=[2], discount_rates=[0.1]),
        "scenarios": dflpb.solve_scenarios(small, {"slump": 0.5, "boom": [1, 2, 3]}),
        "fuzzy": dflpb.solve_fuzzy(small, flow=0.2, shift_cost=0.1),
        "comparison": comparison,
        "linear program": program,
        "relaxation": relaxation,
        "replications": paper.replications(relaxation),
        "swap scores": blocks.swap_scores(small, result.plan),
        "inspection": inspected(ruled),
        "input error": raised(dflpb.solve, small, "none"),
        "infeasible error": dflpb.InfeasibleError("no plan keeps the rules"),
        "input warning": dflpb.InputWarning("this looks like a mistake"),
        "interrupted solve": dflpb.Interrupted(result),
    }


def hall():
    """No argument has its default. 007 arrives, Paint grows, and Press stands in a pillar."""
    flow = np.zeros((2, 5, 5))
    flow[:, 0, 1], flow[:, 1, 2], flow[:, 2, 3], flow[:, 3, 0] = (9, 4), (7, 8.5), (3, 6), -1
    flow[1, 3, 4] = 5
    return dflpb.AreaProblem(
        flow,
        [[12, 0, 0, 20, 0], [12, 0, 0, 24, 15]],
        (24, 14.5),
        [[1, 2, 3, 4, 5], [2, 3, 4, 5, 6.5]],
        sizes=[None, (5, 2), (2, 3.5), None, None],
        rotate=[True, False, True, True, True],
        max_aspect=[[2, None, None, 3, None], [2, None, None, 2.5, 4]],
        min_side=[[None, None, None, 2, None], [None, None, None, 2.5, 1.5]],
        clearance=0.5,
        obstacles=[(10, 6, 1, 1), (20, 11, 4, 3.5)],
        pins={"Dock": (0, 0, 4, 3)},
        zones={"Paint": (12, 0, 12, 10)},
        metric="straight-line",
        budget=[40, 60],
        carry_over=False,
        initial_layout=[(0, 0, 4, 3), (7, 5.5, 5, 2), (1, 8, 2, 3.5), (14, 1, 5, 4), None],
        discount_rate=0.1,
        shift_cost_per_distance=[[0, 0.5, 0.25, 1, 0], [0, 1, 0.25, 1, 2]],
        departments=["Dock", "Press", "Säge", "Paint", "007"],
        periods=["2027", "2028"],
        name="Halle Süd",
        unit="ft",
    )


def bare_hall():
    return dflpb.AreaProblem([[0, 3], [1, 0]], [4, 6], (5, 4))


def solved(problem):
    return dflpb.solve(problem, iterations=20_000, threads=1)


def with_areas():
    """What the public functions return or raise for an AreaProblem."""
    problem, brief = hall(), {"iterations": 20_000, "threads": 1}
    result, opened = solved(problem), solved(problem)
    assert opened.breakdown.moves
    heap = result.plan.copy()
    heap[:, 1:, :2] = 0
    return {
        "problem of areas": problem,
        "problem of areas alone": bare_hall(),
        "problem of areas, generated": dflpb.generate_area_plant(4, 2, today=True, machines=1),
        "result of areas": result,
        "result of areas with its breakdown": opened,
        "result of areas alone": solved(bare_hall()),
        "breakdown of areas": dflpb.breakdown(problem, result),
        "check of areas": dflpb.check(problem, heap),
        "frontier of areas": dflpb.frontier(problem, budgets=[100, 200], **brief),
        "sensitivity of areas": dflpb.sensitivity(
            problem, moving=[0.5], handling=[], discount_rates=[], **brief
        ),
        "scenarios of areas": dflpb.solve_scenarios(problem, {"slump": 0.5, "boom": 2}, **brief),
        "fuzzy of areas": dflpb.solve_fuzzy(problem, shift_cost=0.1, **brief),
        "comparison of areas": dflpb.compare(problem, "search", seeds=2, **brief),
        "inspection of areas": inspected(problem),
        "no plan error": dflpb.NoPlanError("the search found no plan"),
    }


def typed():
    """The objects whose attributes keep their types when they are made anew."""
    results = {"hall": solved(hall()), "bare hall": solved(bare_hall())}
    checks = {f"check of {name}": dflpb.check(r.problem, r) for name, r in results.items()}
    return results | checks
