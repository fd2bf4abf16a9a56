"""Results to draw and export, made without a search so that the tests stay quick."""

import numpy as np

import dflpb
from dflpb._analysis.baselines import baselines
from tests.area_maker import plant_and_plan

HOSTILE = [
    "<script>alert(1)</script>",
    "=1+1",
    r"$\frac$",
    "[bold]",
    "007",
    '"><img src=x onerror=alert(2)>',
]
LONG = [
    "Incoming goods inspection and quarantine store",
    "Oberflächenbeschichtungsanlage",
    "精密機械加工センター第二工場",
    "Цех окончательной сборки",
    "قسم التجميع النهائي",
    "गुणवत्ता नियंत्रण विभाग",
    "Paint",
    "แผนกประกอบชิ้นส่วน",
    "WWW MMM WELDING",
    "도장 및 건조 공정",
]


def result_for(problem, plan, **fields):
    costs = dflpb.breakdown(problem, plan)
    fields = {
        "lower_bound": costs.cost - abs(costs.cost) // 10,
        "status": "feasible",
        "runtime": 0.25,
        "method": "search",
        "settings": {"method": "search", "seed": 7},
    } | fields
    plan = np.array(plan, np.int32 if isinstance(problem, dflpb.Problem) else np.float64)
    result = dflpb.Result(problem=problem, plan=plan, cost=costs.cost, spend=costs.spend, **fields)
    baselines(result, seconds=0)
    return result


def grid_problem(rows, columns, t=3, *, spare=0, **keywords):
    rng = np.random.default_rng(rows * columns)
    n = rows * columns - spare
    cells = np.indices((rows, columns)).reshape(2, -1).T
    distance = 10 * np.abs(cells[:, None] - cells).sum(axis=2)
    flow = rng.integers(1, 30, (t, n, n)) ** 2 * (rng.random((t, n, n)) < 3 / n)
    return dflpb.Problem(flow, distance, rng.integers(100, 900, n), **keywords)


def long_names(count):
    return [LONG[k % len(LONG)] + (f" {k}" if k >= len(LONG) else "") for k in range(count)]


def with_swaps(problem):
    """In each period after the first, two departments trade places."""
    n = problem.n_departments
    plan = np.tile(np.arange(n), (problem.n_periods, 1))
    for t in range(1, problem.n_periods):
        i, k = (t - 1) % n, (t + 2) % n
        plan[t:, [i, k]] = plan[t:, [k, i]]
    return result_for(problem, plan)


def hostile_result():
    names = {"departments": HOSTILE, "locations": HOSTILE[::-1], "periods": HOSTILE[:4]}
    problem = grid_problem(2, 3, 4, budget=[0, 2000, 2000, 2000], initial_layout=range(6), **names)
    return with_swaps(problem.replace(name=HOSTILE[0]))


def area_result(seed, most=12, **changes):
    """A plant with all the rules of a floor drawn together, and a plan that keeps them."""
    plant, plan = plant_and_plan(seed, most)
    return result_for(dflpb.AreaProblem(**plant | changes), plan)


def workshop(departments=("Dock", "Saw", "Press", "Paint", "Crib", "New line"), **changes):
    """Two periods. The saw moves, the paint shop grows, and a line arrives."""
    today = [
        (0, 0, 4, 8),
        (6, 0, 6, 4),
        (14, 0, 6, 3),
        (6, 12, 8, 6),
        (28, 19, 0.5, 0.5),
        (0, 0, 0, 0),
    ]
    plan = np.array([today, today], float)
    plan[:, 1], plan[1, 3], plan[1, 5] = (6, 5, 6, 4), (6, 12, 9, 6), (20, 6, 8, 5)
    flow = np.zeros((2, 6, 6))
    flow[:, [0, 1, 2, 3], [1, 2, 3, 4]] = [90, 70, 50, 5]
    flow[1, 0, 5] = 40
    arguments = {
        "areas": plan[..., 2:].prod(axis=2),
        "floor": (30, 20),
        "shift_cost": 100,
        "sizes": [None, None, (6, 3), None, None, None],
        "max_aspect": 3,
        "clearance": 0.5,
        "obstacles": [(16, 9, 1, 1)],
        "pins": [today[0], *[None] * 5],
        "zones": [None, None, None, (0, 11, 30, 9), None, None],
        "budget": [300, 200],
        "initial_layout": today,
        "departments": departments,
        "unit": "m",
    }
    return result_for(dflpb.AreaProblem(flow, **arguments | changes), plan)


def hostile_workshop():
    return workshop(HOSTILE, periods=HOSTILE[::5], name=HOSTILE[0])
