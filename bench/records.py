"""Plans that beat the references: on locations at N=30, or with --areas, of unequal areas.

Checks the stored plans, or searches for more. The check costs each plan with the naive reference
implementation, not with dflpb.
"""

import argparse
import json
import math
import sys
from pathlib import Path

import dflpb
from bench.printing import header, row
from tests import area_reference, published, reference


class Records:
    """A case is (key, plant, the reference's cost), and its key is (instance, case)."""

    margin = 0  # the share by which a record lies below the reference, at the least

    def load(self):
        lines = self.path.read_text("utf-8").splitlines() if self.path.exists() else []
        return {(record["instance"], record["case"]): record for record in map(json.loads, lines)}

    def keep(self, key, result, known):
        records = self.load()
        if result.cost < records.get(key, {"cost": known * (1 - self.margin)})["cost"]:
            found = {"cost": result.cost, "plan": result.plan.tolist()}
            records[key] = {"instance": key[0], "case": key[1], **found}
            lines = (json.dumps(records[k], separators=(",", ":")) + "\n" for k in sorted(records))
            self.path.write_text("".join(lines), "utf-8")

    def holds(self, record, plant, known):
        cost = self.cost_if_feasible(plant, record["plan"])
        is_true = cost is not None and math.isclose(cost, record["cost"], rel_tol=1e-12)
        return is_true and cost < known * (1 - self.margin)


class OnLocations(Records):
    path = Path(__file__).with_name("records.jsonl")

    def cases(self):
        for case in published.references():
            problem = published.instance(case["instance"], case["budget"])
            if problem.n_departments == 30:
                yield (case["instance"], case["case"]), problem, case["cost"]

    def problem(self, plant):
        return plant

    def cost_if_feasible(self, plant, plan):
        return reference.cost(plant, plan) if reference.is_feasible(plant, plan) else None


class OfAreas(Records):
    path = Path(__file__).with_name("area_records.jsonl")
    margin = 1e-4  # the references are rounded, some to five digits

    def cases(self):
        for name, case in published.area_references().items():
            yield (name, case["kind"]), published.area_plant(name), case["cost"]

    def problem(self, plant):
        return dflpb.AreaProblem(**plant)

    def cost_if_feasible(self, plant, plan):
        return None if area_reference.broken(plant, plan) else area_reference.cost(plant, plan)


def check(kind):
    records, wrong = kind.load(), 0
    header("instance", "case", "reference", "record", "checked")
    for key, plant, known in kind.cases():
        if (record := records.pop(key, None)) is not None:
            good = kind.holds(record, plant, known)
            wrong += not good
            row(*key, known, round(record["cost"], 4), "yes" if good else "WRONG")
    for key, record in records.items():
        row(*key, "none", record["cost"], "WRONG")
    return wrong + len(records)


def search(kind, args):
    missed = 0
    header("instance", "case", "reference", "found", "difference", "seconds")
    for key, plant, known in kind.cases():
        if args.instances and key[0] not in args.instances:
            continue
        matched = known * (1 + kind.margin)
        target = matched if args.until_matched else None
        problem = kind.problem(plant)
        result = dflpb.solve(problem, time_limit=args.search, target=target, seed=args.seed)
        missed += result.cost > matched
        cost = round(result.cost, 4)
        row(*key, known, cost, round(cost - known, 4), f"{result.runtime:.1f}")
        kind.keep(key, result, known)
    return missed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--areas", action="store_true", help="the instances of unequal areas")
    parser.add_argument("--search", type=float, metavar="SECONDS", help="for each case")
    parser.add_argument("--until-matched", action="store_true", help="stop at the reference")
    parser.add_argument("--instances", nargs="+")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    kind = OfAreas() if args.areas else OnLocations()
    sys.exit(bool(search(kind, args) if args.search else check(kind)))


if __name__ == "__main__":
    main()
