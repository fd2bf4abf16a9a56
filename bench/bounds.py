"""How far below the best known cost each lower bound lies: python -m bench.bounds P17:30 P33:120

Besides a published instance, a run may name "all" of them, or a generated plant: plant-40 has 40
departments, and today-40 has today's layout and three spare locations too.
"""

import argparse

import numpy as np

import dflpb
from bench.printing import header, row
from dflpb._solve.lower_bound import start_run, tighten
from tests import published

COLUMNS = ("gilmore_lawler", "eigenvalue", "forward", "semidefinite", "coupled_semidefinite")


def generated(name):
    kind, n = name.split("-")[0], int(name.split("-")[1])
    spare = 3 * (kind == "today")
    plant = dflpb.generate_plant(n, 6, seed=1000 + n, spare_locations=spare, budget_share=0.05)
    if kind == "today":
        today = np.random.RandomState(n).permutation(n + spare)[:n]
        plant = plant.replace(initial_layout=today, budget=[plant.budget[1]] * 6)
    return plant


def problems(name, cases):
    """(name, case, problem, best known cost)"""
    if name.startswith(("plant-", "today-")):
        plant = generated(name)
        yield name, "", plant, dflpb.solve(plant, "search").cost
    for known in published.references():
        if name == "all" or (known["instance"] == name and known["case"] in cases):
            problem = published.instance(known["instance"], known["budget"])
            yield known["instance"], known["case"], problem, known["cost"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", nargs="*", default=["P17:3", "P17:30"], metavar="INSTANCE:SECONDS")
    parser.add_argument("--cases", nargs="+", default=["none"], help="none, zero, type1 to type3")
    parser.add_argument("--threads", type=int)
    args = parser.parse_args()
    header("instance", "case", "limit (s)", "took (s)", *COLUMNS, "lower_bound")
    for names, limit in (spec.split(":") for spec in args.runs):
        for name, case, problem, cost in problems(names, args.cases):
            run = start_run(problem, float(limit) if limit else None, args.threads)
            tighten(run, run.remaining())
            if run.lower_bound > cost:
                raise SystemExit(f"{name} {case}: the bound exceeds a known plan's cost")
            found = [*map(run.details["bounds"].get, COLUMNS), run.lower_bound]
            gaps = ["" if bound is None else f"{1 - bound / cost:.2%}" for bound in found]
            row(name, case, limit, f"{run.monitor.elapsed():.1f}", *gaps)


if __name__ == "__main__":
    main()
