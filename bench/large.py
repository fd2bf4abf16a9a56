"""A plant of 1,000 departments: the cost after a short and a long run, and what a start is worth.

The starts are layouts for all periods, from relaxations of the summed flows. The search is given
the time that each took.
"""

import argparse
import resource
import time

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist
from scipy.stats import rankdata

import dflpb
from bench.printing import header, row


def spectral_layout(flow, plant):
    """Places departments by the two smoothest eigenvectors of their flows."""
    ties = flow + flow.T + flow.mean() / 10  # so that no small group stands apart
    root = np.sqrt(ties.sum(axis=1))
    vectors = np.linalg.eigh(ties / root / root[:, None])[1][:, -3:-1] / root[:, None]
    points = rankdata(vectors, axis=0) / len(flow) * plant.coordinates.max(axis=0)
    return linear_sum_assignment(cdist(points, plant.coordinates, "sqeuclidean"))[1]


def relaxed_layout(flow, plant):
    return dflpb.quadratic_assignment(flow, plant.distance, "faq").col_ind


def compare_starts(plant):
    flow = plant.flow.sum(axis=0)
    held = dflpb.Problem(flow[None], plant.distance)
    header("start", "seconds", "its cost over the search's")
    for name, place in (("spectral", spectral_layout), ("Frank-Wolfe", relaxed_layout)):
        began = time.perf_counter()
        layout = place(flow, plant)
        seconds = time.perf_counter() - began
        searched = dflpb.solve(held, "search", time_limit=seconds)
        row(name, f"{seconds:.2f}", f"{dflpb.evaluate(held, [layout]) / searched.cost:.3f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plant-seed", type=int, default=1000)
    parser.add_argument("--departments", type=int, default=1000)
    parser.add_argument("--periods", type=int, default=10)
    parser.add_argument("--budget-share", type=float)
    parser.add_argument("--seconds", type=float, nargs="*", default=[10, 60])
    parser.add_argument("--starts", action="store_true", help="compare the starts too")
    args = parser.parse_args()
    plant = dflpb.generate_plant(
        args.departments, args.periods, seed=args.plant_seed, budget_share=args.budget_share
    )
    header("limit", "cost", "seconds", "peak MB")
    for seconds in args.seconds:
        result = dflpb.solve(plant, time_limit=seconds)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        row(f"{seconds:g} s", result.cost, f"{result.runtime:.2f}", f"{peak:.0f}")
    if args.starts:
        compare_starts(plant)


if __name__ == "__main__":
    main()
