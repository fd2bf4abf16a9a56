"""Groups of departments that must move as a whole: Taillard's instances, and generated ones.

Runs use one thread. DFLPB_DATA names the folder that holds structured/.
"""

import argparse

import numpy as np

import dflpb
from bench.printing import header, row
from tests.halls import cells_in_halls
from tests.published import DATA

BEST_KNOWN = {"tai45e01": 6412, "tai75e01": 14488, "tai125e01": 35426, "tai175e01": 59286}
SHAPES = ((5, 3, 5), (4, 4, 6), (5, 5, 5), (7, 5, 5))


def cases(args):
    """(name, problem, reference cost)."""
    if args.kind == "published":
        for name, cost in BEST_KNOWN.items():
            yield name, dflpb.read(DATA / f"structured/{name}.dat"), cost
        return
    for shape in SHAPES:
        problem, planted = cells_in_halls(shape, args.plant_seed, mixed=args.kind == "mixed")
        yield "×".join(map(str, shape)), problem, dflpb.evaluate(problem, planted)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["published", "halls", "mixed"])
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--plant-seed", type=int, default=1000)
    parser.add_argument("--least", type=int, default=0, help="skip smaller instances")
    args = parser.parse_args()
    header("instance", "reference", "mean gap", "least", "most")
    for name, problem, reference in cases(args):
        if problem.n_departments < args.least:
            continue
        runs = [
            dflpb.solve(problem, time_limit=args.seconds, seed=seed, threads=1)
            for seed in range(args.seeds)
        ]
        gaps = np.array([run.cost for run in runs]) / reference - 1
        row(name, reference, *(f"{gap:.2%}" for gap in (gaps.mean(), gaps.min(), gaps.max())))


if __name__ == "__main__":
    main()
