"""The quality of the search for unequal areas. Every plan is checked by the naive reference.

published   gaps to the references, over seeds; a run below its reference counts as 0
plants      generated plants of 10 to 60 departments: a short limit against a long one
feasible    plants with all rules drawn together, each stopped at its first plan
machines    up to four rigid machines, against the optimum of a mixed-integer program
squares     P17 as unit squares, against its references on locations
"""

import argparse
import json
import math
import sys
from pathlib import Path

import numpy as np

import dflpb
from bench.printing import header, row
from dflpb._io.formats.json_format import problem_to_dict
from tests import area_reference, published
from tests.area_maker import plant_and_plan
from tests.solve.areas import mixed_integer

ANY_PLAN = 1e300  # as a target
PLANTS = {
    "full": {"periods": 1, "fill": 1},
    "loose": {"periods": 1, "fill": 0.8},
    "budget": {"periods": 4, "fill": 1, "budget_share": 0.15},
    "today": {"periods": 4, "fill": 0.9, "budget_share": 0.15, "today": True},
    "all rules": {"periods": 4, "fill": 0.75, "budget_share": 0.15, "today": True, "clearance": 1}
    | {"machines": 3, "pins": 2, "arrivals": 1, "pillars": 3},
}


def solve(plant, args, **settings):
    """The Result, or None if no plan was found."""
    try:
        result = dflpb.solve(dflpb.AreaProblem(**plant), threads=args.threads, **settings)
    except dflpb.NoPlanError:
        return None
    area_reference.assert_sound(plant, result)
    return result


def cost(plant, args, **settings):
    result = solve(plant, args, **settings)
    return math.inf if result is None else result.cost


def keep(plant, name, args):
    if args.keep:
        Path(args.keep, f"{name}.json").write_text(json.dumps(plant), "utf-8")


def on_published(args):
    header("instance", "kind", "reference", "mean gap", "best", "worst", "bound / reference")
    by_kind = {}
    for name, case in published.area_references().items():
        if args.only and not {name, case["kind"]} & set(args.only):
            continue
        plant, limit = published.area_plant(name), args.seconds or 5
        costs = [cost(plant, args, time_limit=limit, seed=s) for s in range(args.seeds or 3)]
        gaps = np.array(costs) / case["cost"] - 1
        by_kind.setdefault(case["kind"], []).append(mean := gaps.clip(0).mean())
        figures = f"{mean:.2%}", f"{gaps.min():+.2%}", f"{gaps.max():+.2%}"
        bound = dflpb.lower_bound(dflpb.AreaProblem(**plant)) / case["cost"]
        row(name, case["kind"], case["cost"], *figures, f"{bound:.0%}")
    print()
    for kind, means in by_kind.items():
        matched = f"{sum(mean <= 1e-4 for mean in means)} of {len(means)} within 0.01%"
        print(f"{kind}: mean {np.mean(means):.2%}, worst {max(means):.2%}, {matched}")


def on_plants(args):
    short, means = args.seconds or 5, []
    header("plant", "N", f"best, with one run of {args.long:g} s", f"mean gap at {short:g} s")
    for n in args.sizes:
        for name, settings in PLANTS.items():
            if args.only and name not in args.only:
                continue
            plant = problem_to_dict(dflpb.generate_area_plant(n, seed=args.first + n, **settings))
            del plant["format"]
            costs = [cost(plant, args, time_limit=short, seed=s) for s in range(args.seeds or 3)]
            best = min(*costs, cost(plant, args, time_limit=args.long, seed=len(costs)))
            means.append(np.mean(costs) / best - 1)
            row(name, n, f"{best:.0f}", f"{means[-1]:.2%}")
    print(f"\nMean {np.mean(means):.2%}, worst {max(means):.2%}")


def on_feasible(args):
    header("seed without a plan", "N", "T", "share of the floor", "budget")
    seeds, seconds = range(args.first, args.first + (args.seeds or 500)), []
    for seed in seeds:
        plant, _ = plant_and_plan(seed)
        if result := solve(plant, args, time_limit=args.seconds or 1, target=ANY_PLAN):
            seconds.append(result.runtime)
            continue
        areas = np.array(plant["areas"])
        share = areas.sum(axis=1).max() / math.prod(plant["floor"])
        row(seed, *areas.shape[::-1], f"{share:.0%}", "yes" if "budget" in plant else "no")
        keep(plant, f"feasible-{seed}", args)
    print(f"\nA plan for {len(seconds)} of {len(seeds)}")
    if seconds:
        print(f"Median {1000 * np.median(seconds):.1f} ms, slowest {1000 * max(seconds):.0f} ms")
    return len(seconds) < len(seeds)


def on_machines(args):
    header("N", "T", "seed", "optimum", "found", "equal")
    missed = 0
    for n, periods in ((2, 2), (3, 1), (3, 2), (4, 1), (4, 2)):
        for seed in range(args.first, args.first + (args.seeds or 10)):
            plant = mixed_integer.machines(seed, n, periods)
            if (best := mixed_integer.optimum(plant)) is None:
                continue
            target = best + 1e-7 * (1 + abs(best))
            found = cost(plant, args, time_limit=args.seconds or 1, target=target)
            is_equal = math.isclose(found, best, rel_tol=1e-6, abs_tol=1e-6)
            row(n, periods, seed, f"{best:.6f}", f"{found:.6f}", "yes" if is_equal else "NO")
            if not is_equal:
                missed += 1
                keep(plant, f"machines-{n}-{periods}-{seed}", args)
    print(f"\n{missed} differ")
    return missed


def on_squares(args):
    header("case", "reference", "worst cost", "reached")
    missed, seeds = 0, range(args.seeds or 3)
    for case, (plant, known) in published.unit_squares().items():
        settings = {"time_limit": args.seconds or 5, "target": known * (1 + 1e-9)}
        costs = [cost(plant, args, seed=seed, **settings) for seed in seeds]
        hits = sum(found <= settings["target"] for found in costs)
        missed += len(costs) - hits
        row(case, known, f"{max(costs):.0f}", f"{hits}/{len(costs)}")
    return missed


STUDIES = {
    "published": on_published,
    "plants": on_plants,
    "feasible": on_feasible,
    "machines": on_machines,
    "squares": on_squares,
}


def main():
    raw = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=raw)
    add = parser.add_argument
    add("study", choices=STUDIES, nargs="?", default="published")
    add("--seconds", type=float, help="for each run (default: 5; 1 for feasible and machines)")
    add("--seeds", type=int, help="how many (default: 3; 500 for feasible, 10 for machines)")
    add("--first", type=int, default=0, help="the first seed of the generated plants")
    add("--threads", type=int)
    add("--only", nargs="+", metavar="NAME", help="instances, or kinds of instance or of plant")
    add("--sizes", type=int, nargs="+", default=[10, 20, 40, 60], metavar="N", help="for plants")
    add("--long", type=float, default=60, help="for plants: the seconds of the long run")
    add("--keep", metavar="FOLDER", help="for feasible and machines: store each miss as JSON")
    args = parser.parse_args()
    sys.exit(bool(STUDIES[args.study](args)))


if __name__ == "__main__":
    main()
