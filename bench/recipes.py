"""What each recipe and each kind of change earns: how much dearer the plans are without it.

Runs are of counted work on one thread, so a busy machine does not change the figures. A loss is
the mean over the plants on which the part is used, with its standard error over the seeds.
"""

import argparse
import math
import os
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import cache

import numpy as np

import dflpb
from bench import area_cases, location_cases
from bench.printing import header, row
from dflpb._core import areas, search
from dflpb._solve.switches import VARIABLE

# A search's native module, and its cases: by kind of plant, a list of a problem and solve's limits.
SEARCHES = {"areas": (areas, area_cases.cases), "locations": (search, location_cases.cases)}


@cache
def cases_of(name):
    return SEARCHES[name][1]()


def solve(name, kind, number, seed, without):
    """The cost and the work. The cost is infinite without a plan, and 0 where any plan will do."""
    os.environ[VARIABLE] = without
    problem, limits = cases_of(name)[kind][number]
    try:
        result = dflpb.solve(problem, method="search", seed=seed, threads=1, **limits)
    except dflpb.NoPlanError:
        return math.inf, 0
    return 0 if "target" in limits else result.cost, result.iterations


class Study:
    def __init__(self, args, pool):
        self.name, self.pool = args.search, pool
        self.seeds = range(args.first, args.first + args.seeds)
        self.plants = [
            (kind, number)
            for kind, cases in cases_of(self.name).items()
            for number in range(len(cases))
            if not args.kinds or kind in args.kinds
        ]
        self.usual = self.run(self.plants, self.seeds, "")

    def run(self, plants, seeds, without):
        runs = [(*plant, seed) for plant in plants for seed in seeds]
        futures = [self.pool.submit(solve, self.name, *run, without) for run in runs]
        return {run: future.result() for run, future in zip(runs, futures, strict=True)}

    def without(self, part):
        """The runs on the plants where the first seed shows that the part is used."""
        first = self.run(self.plants, self.seeds[:1], part)
        used = {run: end for run, end in first.items() if end != self.usual[run]}
        return used | self.run([run[:2] for run in used], self.seeds[1:], part)

    def report(self, part):
        ends, losses = self.without(part), defaultdict(list)
        for run, (cost, _) in ends.items():
            if (usual := self.usual[run][0]) and math.isfinite(cost + usual):
                losses[run[0]].append((cost - usual) / abs(usual))
        lost = [sum(math.isinf(runs[run][0]) for run in ends) for runs in (self.usual, ends)]
        most = max(losses, key=lambda kind: np.mean(losses[kind]), default=None)
        row(
            part,
            len(ends),
            in_words([loss for of_kind in losses.values() for loss in of_kind]),
            f"{most}: {in_words(losses[most])}" if most else "",
            f"{lost[0]} → {lost[1]}" if any(lost) else "",
        )


def in_words(losses):
    if len(losses) < 2:
        return f"{losses[0]:+.2%}" if losses else ""
    return f"{np.mean(losses):+.2%} ± {np.std(losses, ddof=1) / math.sqrt(len(losses)):.2%}"


def main():
    raw = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=raw)
    add = parser.add_argument
    add("search", choices=SEARCHES)
    add("--only", nargs="+", metavar="PART", help="a,b switches off two at once (default: each)")
    add("--kinds", nargs="+", metavar="KIND", help="of plant (default: all)")
    add("--seeds", type=int, default=3, help="how many for each plant")
    add("--first", type=int, default=0, help="the first seed")
    add("--processes", type=int, help="(default: one for each core)")
    args = parser.parse_args()
    native = SEARCHES[args.search][0]
    with ProcessPoolExecutor(args.processes) as pool:
        study = Study(args, pool)
        header("without", "runs", "mean loss", "most lost on", "runs without a plan")
        for part in args.only or native.RECIPES + native.CHANGES:
            study.report(part)


if __name__ == "__main__":
    main()
