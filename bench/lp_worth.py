"""What the linear programs are worth: their samples against uniform ones, hybrid against search."""

import argparse
import time
from itertools import product

import numpy as np
from scipy.optimize import linear_sum_assignment

import dflpb
from dflpb import blocks, paper
from tests import published

SAMPLES = 1000
SMOOTHING = 0.1


def problems():
    """(name, problem, best known cost or None)."""
    for row in published.references():
        if row["instance"] in ("P17", "P33") and row["case"] in ("none", "type2"):
            problem = published.instance(row["instance"], row["budget"])
            yield f"{row['instance']} {row['case']}", problem, row["cost"]
    yield "plant 25, tight budget", dflpb.generate_plant(25, 5, seed=7, budget_share=0.03), None


def show(headers, rows):
    print("| " + " | ".join(headers) + " |\n" + "|---" * len(headers) + "|")
    for row in rows:
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def sampled(problem):
    """The costs of the samples from each table."""
    tables = {"uniform": np.ones((problem.n_departments, problem.n_locations))}
    for kind in ("paper", "tight"):
        x = paper.relax(paper.build(problem, kind)).x
        tables[kind] = paper.probability_table(problem, x)
        tables[f"{kind}, smoothed"] = paper.probability_table(problem, x, smoothing=SMOOTHING)
    return {
        name: dflpb.evaluate(problem, paper.sample(problem, table, SAMPLES))
        for name, table in tables.items()
    }


def relinearised(problem, plan, seconds):
    """The best cost from an LP that is linearised again at each better plan.

    Without moves it is one assignment a period. Samples mix its answer with the plan, and descend.
    """
    one_hot, end = np.eye(problem.n_locations), time.perf_counter() + seconds
    flow, distance, seed = problem.flow, problem.distance, 0
    while time.perf_counter() < end:
        x = one_hot[plan]
        slopes = flow @ x @ distance.T + flow.transpose(0, 2, 1) @ x @ distance
        answer = one_hot[[linear_sum_assignment(slope)[1] for slope in slopes]]
        seed += 1
        samples = blocks.sample(problem, 0.7 * x + 0.3 * answer, 10, seed=seed)
        plans = np.array([plan, *blocks.improve(problem, samples)])
        plan = plans[dflpb.evaluate(problem, plans).argmin()]
    return dflpb.evaluate(problem, plan)


def from_a_good_plan(problem, seconds=0.5):
    """The costs of a short search's plan, and of each way to spend `seconds` more on one thread."""
    start = dflpb.solve(problem, "search", iterations=5000)
    search = dflpb.solve(problem, "search", time_limit=seconds, threads=1)
    return start.cost, relinearised(problem, start.plan, seconds), search.cost


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, nargs="+", default=[0.1, 2.0])
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--threads", type=int)
    args = parser.parse_args()
    columns = list(product(args.seconds, ("search", "hybrid")))
    samples, solves, again = [], [], []
    for name, problem, known in problems():
        costs = sampled(problem)
        runs = [
            [
                dflpb.solve(problem, method, time_limit=limit, seed=seed, threads=args.threads)
                for seed in range(args.seeds)
            ]
            for limit, method in columns
        ]
        best = known or min(result.cost for results in runs for result in results)
        cells = (f"{c.mean() / best - 1:.1%} / {c.min() / best - 1:.1%}" for c in costs.values())
        samples.append([name, *cells])
        again.append([name, *(f"{c / best - 1:.3%}" for c in from_a_good_plan(problem))])
        means = (np.mean([(r.cost, r.lower_bound) for r in results], axis=0) for results in runs)
        solves.append([name, *(f"{c / best - 1:.3%} / {1 - b / best:.1%}" for c, b in means)])
    print(f"Mean / best of {SAMPLES} samples, above the best known cost:\n")
    show(["problem", *costs], samples)
    print(f"Cost above / bound below the best known cost, mean of {args.seeds} seeds:\n")
    show(["problem", *(f"{method}, {limit:g} s" for limit, method in columns)], solves)
    print("Cost above the best known:\n")
    show(["problem", "a short search", "then the LP again, 0.5 s", "search, 0.5 s"], again)


if __name__ == "__main__":
    main()
