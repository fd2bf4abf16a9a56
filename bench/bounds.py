"""How far below the best known cost each lower bound lies: python -m bench.bounds P17:30 P33:120"""

import argparse

from dflpb._solve.lower_bound import start_run, tighten
from tests import published

COLUMNS = ("gilmore_lawler", "tight_lp", "eigenvalue", "semidefinite", "coupled_semidefinite")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", nargs="*", default=["P17:3", "P17:30"], metavar="INSTANCE:SECONDS")
    parser.add_argument("--cases", nargs="+", default=["none"], help="none, zero, type1 to type3")
    parser.add_argument("--threads", type=int)
    args = parser.parse_args()
    known = {(row["instance"], row["case"]): row for row in published.references()}
    headers = ["instance", "case", "limit (s)", "took (s)", *COLUMNS, "lower_bound"]
    print("| " + " | ".join(headers) + " |\n" + "|---" * len(headers) + "|")
    for name, limit in (spec.split(":") for spec in args.runs):
        for case in args.cases:
            row = known[name, case]
            run = start_run(published.instance(name, row["budget"]), float(limit), args.threads)
            tighten(run, run.remaining())
            if run.lower_bound > row["cost"]:
                raise SystemExit(f"{name} {case}: the bound exceeds a known plan's cost")
            found = [*map(run.details["bounds"].get, COLUMNS), run.lower_bound]
            gaps = ["" if bound is None else f"{1 - bound / row['cost']:.2%}" for bound in found]
            cells = [name, case, limit, f"{run.monitor.elapsed():.1f}", *gaps]
            print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
