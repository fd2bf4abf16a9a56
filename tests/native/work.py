"""Short, seeded calls that between them reach all of the native core."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np

import dflpb
from dflpb import blocks
from tests.plants import with_even_flows

SANITIZED = "DFLPB_SANITIZED" in os.environ


def plant(n=5, size=6, periods=3, *, real=False, pinned=False):
    rng = np.random.default_rng(n)
    allowed = np.ones((n, size), bool)
    allowed[0, 1:] = not pinned
    return dflpb.Problem(
        rng.integers(0, 20, (periods, n, n)) / (3 if real else 1),
        rng.integers(1, 9, (size, size)),
        rng.integers(1, 20, n),
        budget=[4 * n] * periods,
        initial_layout=range(n),
        allowed=allowed,
    )


def sparse_plant(seed, n=18, periods=3):
    """A generated plant, which flocks search, with the rules that the bits of the seed choose."""
    return with_rules(dflpb.generate_plant(n + 3 * (seed & 1), periods, seed=seed), n, seed)


def open_plant(seed, n=24, periods=3):
    """Likewise, but with straight-line distances and even flows, which slots search."""
    whole = dflpb.generate_plant(n + 3 * (seed & 1), periods, seed=seed, floor="open")
    return with_rules(with_even_flows(whole), n, seed)


def large_plant(seed):
    """Likewise, but so large that it is annealed on lists."""
    return sparse_plant(seed, n=200, periods=4)


def with_rules(whole, n, seed):
    """The first n departments, under the rules that the bits of the seed choose."""
    rng, size = np.random.default_rng(seed), whole.n_locations
    start = rng.permutation(size)[:n]
    allowed = rng.random((n, size)) < 0.9
    allowed[0] = False
    allowed[range(n), start] = True
    shift = whole.shift_cost[:, :n] // 4
    return dflpb.Problem(
        whole.flow[:, :n, :n],
        whole.distance * rng.uniform(0.97, 1.03, (size, size)) if seed & 16 else whole.distance,
        shift,
        initial_layout=start if seed & 2 else None,
        shift_cost_per_distance=shift / 50 if seed & 32 else 0,
        allowed=allowed if seed & 4 else None,
        budget=shift.sum(axis=1) // 5 if seed & 8 else None,
        carry_over=seed % 3 > 0,
        discount_rate=0.1 * (seed % 5 == 0),
    )


def solve_briefly(problem, method, threads=1):
    work = {"exact": None, "paper": 300}.get(method, 2000)
    return dflpb.solve(problem, method, iterations=work, threads=threads)


def use_blocks(problem, threads=1, count=40):
    shape = (problem.n_periods, problem.n_departments, problem.n_locations)
    rng = np.random.default_rng(0)
    drawn = blocks.sample(problem, rng.random(shape), count, threads=threads)
    wanted = rng.random((count, shape[0], shape[2])).argsort(axis=2)[..., : shape[1]]
    answers = [
        drawn,
        blocks.evaluate(problem, wanted, threads=threads),
        blocks.is_feasible(problem, wanted),
        blocks.spend(problem, wanted),
        blocks.repair(problem, wanted, threads=threads),
        *blocks.swap_scores(problem, wanted[0]),
        blocks.improve(problem, drawn[0]),
    ]
    return [answer.tolist() for answer in answers]


def hall():
    """Rectangles under every rule at once."""
    flow = np.random.default_rng(0).integers(-2, 9, (2, 4, 4))
    flow[0, 3] = flow[0, :, 3] = 0
    return dflpb.AreaProblem(
        flow,
        [[4, 6, 9, 0], [4, 6, 9, 5]],
        (12, 9),
        5,
        sizes={"D2": (3, 2)},
        max_aspect=3,
        clearance=0.5,
        obstacles=[(5, 4, 1, 1)],
        pins={"D1": (0, 0, 2, 2)},
        zones={"D3": (0, 4, 12, 5)},
        budget=[9, 12],
        initial_layout=[(0, 0, 2, 2), (3, 0, 3, 2), (0, 5, 3, 3), None],
        shift_cost_per_distance=0.5,
    )


def use_areas(threads=1):
    problem = hall()
    plan = np.array([problem.initial_layout] * 2)
    plan[1, 3] = (9, 0, 2, 2.5)
    result = dflpb.solve(problem, iterations=2000, start=plan, threads=threads)
    costs = dflpb.evaluate(problem, np.array([plan, result.plan] * 9), threads=threads)
    broken = dflpb.check(problem, plan[::-1]).violations
    return [result.plan.tolist(), result.lower_bound, costs.tolist(), list(map(str, broken))]


def use_quadratic_assignment():
    a, b = np.random.default_rng(0).integers(0, 3, (2, 7, 7))
    return [
        dflpb.quadratic_assignment(a * scale, b, method, {"rng": np.random.default_rng(0)}).fun
        for scale in (1, 0.1)
        for method in ("2opt", "faq")
    ]


def run_python(*arguments):
    """Its output. In a process of its own, a crash fails one test and says where it came."""
    root = Path(__file__).parents[2]
    done = subprocess.run(
        [sys.executable, *arguments], cwd=root, capture_output=True, text=True, timeout=1200
    )
    assert done.returncode == 0, f"{done.stdout[-600:]}\n{done.stderr[-6000:]}"
    return done.stdout
