"""Generated plants: the default method's gap after 5 s from the best of those and a minute's run.

The search's settings were chosen on plants with seeds below 1000.
"""

import argparse

import numpy as np

import dflpb
from bench.printing import header, row
from bench.short_and_long import add_options, short_and_long

SHAPES = ((20, 10, "hall"), (40, 8, "square"), (60, 5, "hall"), (100, 10, "square"))
TIGHT = 0.02


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    add_options(parser, short=5, long=60)
    parser.add_argument("--cheaper", type=int, default=1, help="divide moving costs by this")
    parser.add_argument("--sizes", type=int, nargs="+", default=[n for n, _, _ in SHAPES])
    args = parser.parse_args()
    header(
        "plant", "budget", "best", "moves", f"gap at {args.long:g} s", f"mean at {args.short:g} s"
    )
    gaps = []
    for n, periods, floor in (shape for shape in SHAPES if shape[0] in args.sizes):
        for share in (None, TIGHT):
            seed = args.plant_seed + n
            plant = dflpb.generate_plant(n, periods, seed=seed, floor=floor, budget_share=share)
            plant = plant.replace(shift_cost=plant.shift_cost // args.cheaper)
            gap, long, best = short_and_long(plant, args)
            gaps.append(gap)
            row(
                f"N={n}, T={periods}, {floor}",
                "tight" if share else "none",
                best.cost,
                len(best.breakdown.moves),
                f"{long.cost / best.cost - 1:.3%}",
                f"{gaps[-1]:.3%}",
            )
    print(f"\nMean gap at {args.short:g} s: {np.mean(gaps):.3%}")


if __name__ == "__main__":
    main()
