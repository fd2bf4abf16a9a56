"""Solves seeded problems by every method, and prints the plans as JSON to compare machines by."""

import json
import platform
import random
import sys

import dflpb
from dflpb import _core

# Too little work to find the optimum, which every machine would agree on anyway.
ITERATIONS = {"search": 4000, "hybrid": 4000, "paper": 50, "annealing": 5000, "pairwise": 1}
AREA_ITERATIONS = 200_000


def problem(departments, periods, *, real=False, symmetric=False, rules=False):
    """Drawn by Python's own generator, which is the same everywhere."""
    rng = random.Random(departments)
    locations = departments + (2 if rules else 0)

    def matrix(size, most):
        rows = [[rng.random() * most for _ in range(size)] for _ in range(size)]
        return rows if real else [[int(entry) for entry in row] for row in rows]

    places = [divmod(j, 4) for j in range(locations)]
    grid = [[abs(x - u) + abs(y - v) for u, v in places] for x, y in places]
    keywords = {}
    if rules:
        keywords = {
            "budget": [300] * periods,
            "initial_layout": list(range(departments)),
            "allowed": [
                [(i + 1) % 5 != j % 5 for j in range(locations)] for i in range(departments)
            ],
            "discount_rate": 0.07 if real else 0,
            "shift_cost_per_distance": 2,
        }
    flow = [matrix(departments, 50) for _ in range(periods)]
    return dflpb.Problem(flow, grid if symmetric else matrix(locations, 9), 60, **keywords)


def hall(departments, periods, *, spare=1.0, rules=False):
    """Departments in a row, on a floor that is `spare` times as deep as they are."""
    rng = random.Random(departments)
    widths = [2 + int(4 * rng.random()) for _ in range(departments)]
    gap = 0.5 if rules else 0
    row = [(sum(widths[:i]) + i * gap, 0, width, 8) for i, width in enumerate(widths)]
    flow = [
        [[50 * rng.random() * (rng.random() < 0.3) for _ in widths] for _ in widths]
        for _ in range(periods)
    ]
    keywords = {}
    if rules:
        keywords = {
            "sizes": {"D2": row[1][2:]},
            "pins": {"D1": row[0]},
            "zones": {"D3": (0, 0, row[5][0], 8 * spare)},
            "obstacles": [(9, 10, 1, 1)],
            "clearance": gap,
            "metric": "straight-line",
            "initial_layout": row,
            "budget": [150] * periods,
            "shift_cost_per_distance": 2,
        }
    floor = (row[-1][0] + widths[-1], 8 * spare)
    areas = [8 * width for width in widths]
    return dflpb.AreaProblem(flow, areas, floor, 30, max_aspect=5, **keywords)


def main():
    problems = {
        "grid": problem(20, 4, symmetric=True),
        "one period": problem(33, 1),
        "rules": problem(13, 3, rules=True),
        "real": problem(14, 3, real=True, rules=True),
    }
    cases = [(name, method) for name in problems for method in ITERATIONS]
    problems["small"] = problem(5, 3, real=True)
    plans = {}
    for name, method in [*cases, ("small", "exact")]:
        iterations = ITERATIONS.get(method)
        result = dflpb.solve(problems[name], method, seed=7, iterations=iterations, threads=2)
        plans[f"{name}, {method}"] = [result.cost, result.plan.tolist()]
    halls = {
        "full floor": hall(14, 1),
        "loose floor": hall(12, 2, spare=1.5),
        "floor with rules": hall(10, 3, spare=2, rules=True),
    }
    for name, plant in halls.items():
        result = dflpb.solve(plant, seed=7, iterations=AREA_ITERATIONS, threads=2)
        plans[f"{name}, rectangles"] = [result.cost, result.plan.tolist()]
    machine = f"{platform.machine()} with {_core.instruction_set()} kernels"
    json.dump({"machine": machine, "plans": plans}, sys.stdout)


if __name__ == "__main__":
    main()
