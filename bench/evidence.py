"""How often a run's evidence misleads: each generated plant gets a short run and a far longer one.

The runs count iterations, so the figures do not depend on the machine. The rule behind the verdicts
was fixed before any plant with a seed from 1000 on was run.
"""

import argparse
from collections import defaultdict
from contextlib import suppress

import numpy as np

import dflpb
from bench.printing import header, row
from dflpb._model.evidence import SAME

MISLEADING = 0.005


def on_locations(seed):
    rng = np.random.RandomState(seed)
    n, periods = rng.randint(10, 41), rng.randint(1, 7)
    spare, share = rng.choice([0, 0, 3]), rng.choice([None, 0.03, 0.1])
    floor = rng.choice(["square", "hall"])
    plant = dflpb.generate_plant(
        n, periods, seed=seed, floor=floor, spare_locations=spare, budget_share=share
    )
    if rng.rand() < 0.4:
        budget = None if share is None else [int(share * plant.shift_cost[0].sum())] * periods
        plant = plant.replace(initial_layout=rng.permutation(n + spare)[:n], budget=budget)
    return plant


def of_areas(seed):
    rng = np.random.RandomState(seed)
    n, periods, today = rng.randint(5, 15), rng.choice([1, 1, 3]), bool(rng.rand() < 0.4)
    return dflpb.generate_area_plant(
        n,
        periods,
        seed=seed,
        fill=rng.choice([0.7, 0.85, 1]),
        today=today,
        budget_share=rng.choice([None, 0.3]),
        machines=rng.choice([0, 0, 2]),
    )


KINDS = {"locations": (on_locations, 400_000), "areas": (of_areas, 150_000)}


def judge(plant, iterations, longer, threads):
    """The short run's verdict, what the long one gained over it, and the evidence."""
    try:
        short = dflpb.solve(plant, "search", iterations=iterations, threads=threads)
    except dflpb.NoPlanError:
        return "no plan", 0.0, None
    if short.evidence is None:
        return short.status, 0.0, None
    gain = 0.0
    with suppress(dflpb.NoPlanError):
        long = dflpb.solve(plant, "search", iterations=longer * iterations, seed=1, threads=threads)
        gain = max(0.0, 1 - long.cost / short.cost)
    return short.evidence.verdict, gain, short.evidence


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plants", type=int, default=55, help="of each kind")
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--longer", type=int, default=20)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    parser.add_argument("--threads", type=int)
    parser.add_argument("--each", action="store_true", help="print each plant's figures too")
    args = parser.parse_args()
    gains = defaultdict(list)
    for kind in args.kinds:
        make, iterations = KINDS[kind]
        for seed in range(args.first_seed, args.first_seed + args.plants):
            verdict, gain, evidence = judge(make(seed), iterations, args.longer, args.threads)
            gains[kind, verdict].append(gain)
            if args.each:
                print(kind, seed, verdict, f"{gain:.3%}", evidence, flush=True)
    header("kind", "verdict", "plants", "gained", f"over {MISLEADING:.1%}", "mean gain", "largest")
    for (kind, verdict), found in sorted(gains.items()):
        counts = (sum(gain > least for gain in found) for least in (SAME, MISLEADING))
        row(kind, verdict, len(found), *counts, f"{np.mean(found):.2%}", f"{max(found):.2%}")


if __name__ == "__main__":
    main()
