"""Plants on real floors: the gap of short runs from the best of those and one long run.

Each floor is tried with the generator's uneven flows, and with even ones: their square roots.
"""

import argparse

import numpy as np

import dflpb
from bench.printing import header, row
from tests.plants import with_even_flows

PERIODS, BUDGET_SHARE = 6, 0.1
KINDS = {floor: {"floor": floor} for floor in ("square", "open", "aisles", "storeys", "closed")} | {
    "per metre": {"cost_per_metre": True},
    "today": {"today": True, "spare_locations": 5},
}


def gap(plant, args):
    short = [dflpb.solve(plant, time_limit=args.short, seed=s).cost for s in range(args.seeds)]
    long = dflpb.solve(plant, time_limit=args.long, seed=args.seeds).cost
    return np.mean(short) / min(long, *short) - 1


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plant-seed", type=int, default=1000)
    parser.add_argument("--departments", type=int, default=80)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--short", type=float, default=1)
    parser.add_argument("--long", type=float, default=15)
    args = parser.parse_args()
    header("floor", "even flows", "uneven flows")
    gaps = []
    for seed, (name, settings) in enumerate(KINDS.items(), args.plant_seed):
        plant = dflpb.generate_plant(
            args.departments, PERIODS, seed=seed, budget_share=BUDGET_SHARE, **settings
        )
        gaps.append([gap(with_even_flows(plant), args), gap(plant, args)])
        row(name, *(f"{one:.2%}" for one in gaps[-1]))
    row("mean", *(f"{one:.2%}" for one in np.mean(gaps, axis=0)))


if __name__ == "__main__":
    main()
