"""Records what a release promises. Run it from this tree's root, with that release's Python:

    /path/to/release/.venv/bin/python -m tests.promises.store

The stored files come from commit 230b608. Never make them again from later code.
"""

import gzip
import json
import pickle
import tempfile
from importlib import import_module
from pathlib import Path

import numpy as np
import scipy

import dflpb
from dflpb import blocks, inputs, paper
from dflpb._analysis.study import StudyInterrupted
from dflpb._cli.main import COMMANDS
from dflpb._compare.study import ComparisonInterrupted
from dflpb._methods import METHODS
from tests.promises import STORED, describe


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


def objects():
    """One of each thing that a public function returns or raises."""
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
    with tempfile.TemporaryDirectory() as folder:
        dflpb.write(ruled, Path(folder, "plant.json"))
        inspection = inputs.inspect(Path(folder, "plant.json"))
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
        "inspection": inspection,
        "input error": raised(dflpb.solve, small, "none"),
        "infeasible error": dflpb.InfeasibleError("no plan keeps the rules"),
        "input warning": dflpb.InputWarning("this looks like a mistake"),
        "interrupted solve": dflpb.Interrupted(result),
        "interrupted analysis": StudyInterrupted(frontier),
        "interrupted comparison": ComparisonInterrupted(comparison),
    }


def solves():
    """(problem, method, settings). Most stop before the optimum, which any route would find."""
    tight = {"budget_share": 0.1}
    by_distance = plant(14, **tight).replace(shift_cost_per_distance=3)
    return {
        "auto": (plant(5, **tight), "auto", {}),
        "exact": (with_rules(plant(6, spare_locations=1)), "exact", {}),
        "hybrid": (dense(14), "hybrid", {"iterations": 3000}),
        "paper": (dense(8), "paper", {"iterations": 300, "smoothing": 0.1}),
        "annealing": (dense(12), "annealing", {"iterations": 20_000}),
        "pairwise": (plant(12, **tight), "pairwise", {"iterations": 2}),
        "double precision": (dense(8), "search", {"iterations": 40}),
        "dense": (dense(24), "search", {"iterations": 30_000}),
        "regions": (dense(48), "search", {"iterations": 200_000}),
        "flocks": (plant(30, 5, **tight), "search", {"iterations": 100_000}),
        "flocks in regions": (plant(64, 4, **tight), "search", {"iterations": 600_000}),
        "real values": (real_valued(plant(42, **tight)), "search", {"iterations": 50_000}),
        "cost per distance": (by_distance, "search", {"iterations": 3000}),
        "rules": (with_rules(plant(40, spare_locations=2)), "search", {"iterations": 30_000}),
        "general costs": (general(9), "search", {"iterations": 200}),
    }


def solved(problem, method, settings):
    settings = {"method": method, "seed": 7, **settings}
    result = dflpb.solve(problem, **settings)
    return {
        "problem": problem,
        "settings": settings,
        "plan": result.plan.tolist(),
        "cost": result.cost,
        "scipy": scipy.__version__ if method in ("hybrid", "paper") else None,
    }


def store_pickle(name, value):
    (STORED / name).write_bytes(gzip.compress(pickle.dumps(value, 4), mtime=0))


def main():
    kinds, stored = {}, {}
    for name, thing in objects().items():
        # Pickled before it is described, which fills the cached properties.
        stored[name] = pickle.dumps(thing, 4), describe.contents(thing, kinds)
    store_pickle("objects.pickle.gz", stored)
    store_pickle("solves.pickle.gz", {name: solved(*case) for name, case in solves().items()})
    surface = {
        "python": describe.python_surface(kinds),
        "methods": {
            name: import_module(f"dflpb._methods.{name}").apply.__kwdefaults__ or {}
            for name in METHODS
        },
        "commands": {name: describe.command_surface(name) for name in ("", *COMMANDS)},
    }
    for part, entries in surface.items():
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        (STORED / f"{part}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
