"""Plants on real floors: the gap of short runs from the best of those and one long run.

Each floor is tried with the generator's uneven flows, and with even ones: their square roots.
"""

import argparse

import numpy as np

import dflpb
from bench.printing import header, row
from bench.short_and_long import add_options, short_and_long
from tests.plants import with_even_flows

PERIODS, BUDGET_SHARE = 6, 0.1
KINDS = {floor: {"floor": floor} for floor in ("square", "open", "aisles", "storeys", "closed")} | {
    "per metre": {"cost_per_metre": True},
    "today": {"today": True, "spare_locations": 5},
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    add_options(parser, short=1, long=15)
    parser.add_argument("--departments", type=int, default=80)
    args = parser.parse_args()
    header("floor", "even flows", "uneven flows")
    gaps = []
    for seed, (name, settings) in enumerate(KINDS.items(), args.plant_seed):
        plant = dflpb.generate_plant(
            args.departments, PERIODS, seed=seed, budget_share=BUDGET_SHARE, **settings
        )
        gaps.append([short_and_long(one, args)[0] for one in (with_even_flows(plant), plant)])
        row(name, *(f"{one:.2%}" for one in gaps[-1]))
    row("mean", *(f"{one:.2%}" for one in np.mean(gaps, axis=0)))


if __name__ == "__main__":
    main()
