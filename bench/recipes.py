"""What each recipe and each kind of change earns: how much dearer the plans are without it.

Runs are of counted work on one thread, so a busy machine does not change the figures. A loss is
the mean over the plants on which the part is used, with its standard error. It is taken against
three times as many runs with every part, since all rows share their luck. Where a run stops at a
target, it is the work that counts, seed for seed.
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
    """The cost, which is infinite without a plan, and the work."""
    problem, limits = cases_of(name)[kind][number]
    os.environ[VARIABLE] = without
    try:
        result = dflpb.solve(problem, method="search", seed=seed, threads=1, **limits)
    except dflpb.NoPlanError:
        return math.inf, limits["iterations"]
    return result.cost, result.iterations


class Study:
    def __init__(self, args, pool):
        self.name, self.pool = args.search, pool
        self.seeds = range(args.first, args.first + args.seeds)
        plants = [
            (kind, number)
            for kind, cases in cases_of(self.name).items()
            for number in range(len(cases))
            if not args.kinds or kind in args.kinds
        ]
        self.usual = self.run(plants, range(args.first, args.first + 3 * args.seeds), "")

    def run(self, plants, seeds, without):
        """For each plant, a row of cost and work for each seed."""
        futures = {
            plant: [self.pool.submit(solve, self.name, *plant, seed, without) for seed in seeds]
            for plant in plants
        }
        return {plant: np.array([run.result() for run in runs]) for plant, runs in futures.items()}

    def without(self, part):
        """The runs on the kinds of plant where the first seed shows that the part is used."""
        first = self.run(self.usual, self.seeds[:1], part)
        kinds = {plant[0] for plant, ends in first.items() if (ends != self.usual[plant][0]).any()}
        more = self.run([plant for plant in first if plant[0] in kinds], self.seeds[1:], part)
        return {plant: np.vstack([first[plant], ends]) for plant, ends in more.items()}

    def report(self, part):
        found, losses, work = self.without(part), defaultdict(list), defaultdict(list)
        for (kind, number), ends in found.items():
            usual = self.usual[kind, number]
            if "target" in cases_of(self.name)[kind][number][1]:
                work[kind].append(np.log1p(ends[:, 1]) - np.log1p(usual[: len(ends), 1]))
            elif np.isfinite(ends).all() and np.isfinite(usual).all():
                scale = abs(usual[:, 0].mean())
                losses[kind].append(difference(ends[:, 0] / scale, usual[:, 0] / scale))
        lost = [
            np.isinf([runs[plant][: len(self.seeds), 0] for plant in found]).sum()
            for runs in (self.usual, found)
        ]
        most = max(losses, key=lambda kind: mean_of(losses[kind]), default=None)
        row(
            part,
            in_words([loss for of_kind in losses.values() for loss in of_kind]),
            f"{most}: {in_words(losses[most])}" if most else "",
            ", ".join(f"{kind}: ×{math.exp(np.mean(logs)):.2f}" for kind, logs in work.items()),
            f"{lost[0]} → {lost[1]}" if any(lost) else "",
        )


def difference(these, those):
    """Of their means, and its variance."""
    variance = sum(values.var(ddof=1) / len(values) for values in (these, those))
    return these.mean() - those.mean(), variance


def mean_of(differences):
    """With its standard error."""
    mean, variance = np.mean(differences, axis=0)
    return mean, math.sqrt(variance / len(differences))


def in_words(losses):
    return "{:+.2%} ± {:.2%}".format(*mean_of(losses)) if losses else ""


def main():
    raw = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=raw)
    add = parser.add_argument
    add("search", choices=SEARCHES)
    add("--only", nargs="+", metavar="PART", help="a,b switches off two at once (default: each)")
    add("--kinds", nargs="+", metavar="KIND", help="of plant (default: all)")
    add("--seeds", type=int, default=3, help="how many for each plant, at least 2")
    add("--first", type=int, default=0, help="the first seed")
    add("--processes", type=int, help="(default: one for each core)")
    args = parser.parse_args()
    if args.seeds < 2:
        parser.error("a standard error needs at least 2 seeds")
    native = SEARCHES[args.search][0]
    with ProcessPoolExecutor(args.processes) as pool:
        study = Study(args, pool)
        header("without", "mean loss", "most lost on", "work to the target", "runs without a plan")
        for part in args.only or native.RECIPES + native.CHANGES:
            study.report(part)


if __name__ == "__main__":
    main()
