"""Results to draw and export, made without a search so that the tests stay quick."""

import numpy as np

import dflpb
from dflpb._analysis.baselines import baselines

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
    plan = np.array(plan, dtype=np.int32)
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
