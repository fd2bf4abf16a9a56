"""The whole model as a mixed-integer programme for HiGHS. It shares no code with the package."""

from collections import defaultdict
from itertools import count, product

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import lil_matrix


def _pair_cost(problem, t, i, a, k, b):
    if problem.handling is not None:
        return problem.handling[t, i, a, k, b]
    return problem.flow[t, i, k] * problem.distance[a, b]


def _move_cost(problem, t, i, a, b):
    if a == b:
        return 0
    if problem.rearrangement is not None:
        return problem.rearrangement[t, i, a, b]
    rate = problem.shift_cost_per_distance
    return problem.shift_cost[t, i] + (0 if rate is None else rate[t, i] * problem.distance[a, b])


def optimum(problem):
    """The least cost, or None if no plan keeps the rules.

    Only "at" is binary. Each product of two of them is a variable that its marginals pin down.
    """
    departments, locations = range(problem.n_departments), range(problem.n_locations)
    cost, rows, spends = defaultdict(float), [], []
    for t in range(problem.n_periods):
        weight = (1 + problem.discount_rate) ** -t
        rows += [({("at", t, i, a): 1 for a in locations}, 1, 1) for i in departments]
        rows += [({("at", t, i, a): 1 for i in departments}, 0, 1) for a in locations]
        for i, a in product(departments, locations):
            cost["at", t, i, a] += weight * _pair_cost(problem, t, i, a, i, a)
            if problem.allowed is not None and not problem.allowed[i, a]:
                rows.append(({("at", t, i, a): 1}, 0, 0))

        for i, k in product(departments, repeat=2):
            if i < k:
                both = {
                    (a, b): ("both", t, i, a, k, b) for a in locations for b in locations if a != b
                }
                rows += _marginals(both, locations, ("at", t, i), ("at", t, k))
                for (a, b), name in both.items():
                    ways = _pair_cost(problem, t, i, a, k, b) + _pair_cost(problem, t, k, b, i, a)
                    cost[name] += weight * ways

        spend = {}
        for i in departments:
            if t > 0:
                goes = {(a, b): ("goes", t, i, a, b) for a in locations for b in locations}
                rows += _marginals(goes, locations, ("at", t - 1, i), ("at", t, i))
                spend |= {name: _move_cost(problem, t, i, *way) for way, name in goes.items()}
            elif problem.initial_layout is not None:
                a = problem.initial_layout[i]
                spend |= {("at", 0, i, b): _move_cost(problem, 0, i, a, b) for b in locations}
        for name, amount in spend.items():
            cost[name] += weight * amount
        spends.append(spend)

        if problem.budget is not None:
            first = 0 if problem.carry_over else t
            so_far = {name: amount for part in spends[first:] for name, amount in part.items()}
            rows.append((so_far, 0, problem.budget[first : t + 1].sum()))
    return _minimise(cost, rows)


def _marginals(products, locations, left, right):
    return [
        ({name: 1 for pair, name in products.items() if pair[side] == a} | {(*at, a): -1}, 0, 0)
        for side, at in enumerate((left, right))
        for a in locations
    ]


def _minimise(cost, rows):
    column = dict(zip(cost, count()))
    matrix = lil_matrix((len(rows), len(column)))
    for r, (terms, _, _) in enumerate(rows):
        for name, coefficient in terms.items():
            matrix[r, column[name]] = coefficient
    _, lower, upper = zip(*rows, strict=True)
    found = milp(
        np.array(list(cost.values())),
        constraints=LinearConstraint(matrix.tocsr(), lower, upper),
        integrality=[name[0] == "at" for name in column],
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    assert found.status in (0, 2), found.message
    return found.fun
