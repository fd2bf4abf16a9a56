"""How the search takes the rules `apart` and `walls`: the share of its jobs that end with no plan.

The rules are drawn from a plan that pays no heed to the flows, so each plant has a plan, and the
rules go against what the flows ask. Runs are of counted work.
"""

import argparse
from collections import Counter

import dflpb
from bench.areas import PLANTS
from bench.printing import header, row
from tests.area_maker import generated_with


def main():
    raw = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=raw)
    add = parser.add_argument
    add("--rules", nargs="+", default=["none", "apart", "walls"], help="apart,walls gives both")
    add("--kinds", nargs="+", default=list(PLANTS), metavar="KIND")
    add("--departments", type=int, default=20)
    add("--plants", type=int, default=5, help="of each kind")
    add("--first", type=int, default=0, help="the first plant's seed")
    add("--iterations", type=int, default=1_000_000)
    args = parser.parse_args()
    header("rule", "plant", "jobs", "without a plan", "most in", "runs without a plan", "mean cost")
    for rule in args.rules:
        for kind in args.kinds:
            jobs, failed, costs = 0, Counter(), []
            for seed in range(args.first, args.first + args.plants):
                problem = generated_with(rule.split(","), args.departments, seed, **PLANTS[kind])
                try:
                    result = dflpb.solve(problem, iterations=args.iterations)
                except dflpb.NoPlanError:
                    continue
                costs.append(result.cost)
                for recipe, tally in result.details["recipes"].items():
                    jobs += tally["jobs"]
                    failed[recipe] += tally["without_plan"]
            most = ", ".join(f"{name} {count}" for name, count in (+failed).most_common(3))
            share, mean = failed.total() / max(jobs, 1), sum(costs) / max(len(costs), 1)
            row(rule, kind, jobs, f"{share:.1%}", most, args.plants - len(costs), f"{mean:.0f}")


if __name__ == "__main__":
    main()
