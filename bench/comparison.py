"""Writes docs/researchers/paper-tables.md: dflpb beside Tables I-III of Azimi and Charmchi.

Needs the published instances (DFLPB_DATA), and the paper's tables as a CSV file with the columns
instance, budget_type, paper_cost and sahin_cost.
"""

import argparse
import csv
import math
import platform
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

import dflpb
from dflpb._base.cpus import usable_cpus
from dflpb._base.files import atomic_write, check_output
from dflpb._model.budgets import paper_budget
from tests import published

PAGE = Path(__file__).resolve().parents[1] / "docs/researchers/paper-tables.md"
TABLES = {6: "I", 15: "II", 30: "III"}
RIVALS = ("paper", "annealing", "pairwise")
# Seconds, by the number of departments. At 6 the exact method needs neither.
SOLVE_SECONDS = {6: 1, 15: 0.4, 30: 2}
BOUND_SECONDS = {6: 1, 15: 15, 30: 3}


@dataclass
class Line:
    """One row of the paper's tables, and what dflpb finds for its counterpart."""

    kind: int
    printed: int
    sahin: int
    budget: list
    ours: dflpb.Result
    rivals: list


@dataclass
class Instance:
    name: str
    free: dflpb.Result  # the best plan found with no budget
    bound: int  # holds with no budget, and so with any
    lines: list

    @property
    def size(self):
        return self.free.problem.n_departments

    def verdict(self, cost):
        if cost < self.bound:
            return "out of reach"
        return "open" if cost < self.free.cost else ""


def study(name, printed, scale):
    problem = published.instance(name)
    seconds = scale * SOLVE_SECONDS[problem.n_departments]
    free = dflpb.solve(problem, time_limit=seconds)
    lines = []
    for row in printed:
        kind = int(row["budget_type"])
        budget = paper_budget(free.spend, kind).tolist()
        case = problem.replace(budget=budget)
        ours = dflpb.solve(case, time_limit=seconds, start=free if kind == 3 else None)
        rivals = [dflpb.solve(case, method).cost for method in RIVALS]
        lines.append(
            Line(kind, int(row["paper_cost"]), int(row["sahin_cost"]), budget, ours, rivals)
        )

    # A plan that fits a budget also shows what can be reached without one.
    best = min([free, *(line.ours for line in lines)], key=lambda result: result.cost)
    bound = free.lower_bound
    if any(bound <= min(line.printed, line.sahin) < best.cost for line in lines):
        seconds = scale * BOUND_SECONDS[problem.n_departments]
        bound = max(bound, dflpb.lower_bound(problem, time_limit=seconds))
    return Instance(name, best, math.ceil(bound), lines)


def paragraph(text):
    return textwrap.fill(" ".join(text.split()), 100, break_on_hyphens=False)


def table(headers, rows, text_columns):
    rule = ["---" if k in text_columns else "---:" for k in range(len(headers))]
    cells = [[f"{cell:,}" if isinstance(cell, int) else cell for cell in row] for row in rows]
    return "\n".join(f"| {' | '.join(row)} |" for row in [headers, rule, *cells])


def cost(result):
    return f"**{result.cost:,}**" if result.status == "optimal" else result.cost


def findings(instances, total):
    lines = [(instance, line) for instance in instances for line in instance.lines]

    def listed(verdict, column):
        return [
            f"{instance.name}/{line.kind}"
            for instance, line in lines
            if instance.verdict(getattr(line, column)) == verdict
        ]

    beyond, unsettled = listed("out of reach", "printed"), listed("open", "printed")
    rival_beyond = listed("out of reach", "sahin")
    at_most = sum(line.ours.cost <= line.sahin for _, line in lines)
    points = [
        f"""The instances at hand cover {len(lines)} of the paper's {total} rows.""",
        f"""{len(beyond)} of those printed costs are **provably out of reach** on these instances:
        {", ".join(beyond) or "none"} (instance/budget type). Each lies below a lower bound that
        holds with no budget at all, so no choice of budget can explain it.""",
        f"""{len(unsettled)} more are **open**: {", ".join(unsettled) or "none"}. They lie below
        the best plan that dflpb finds with no budget, but above its lower bound. Nothing here
        shows that they cannot be reached.""",
        f"""Of the costs that the paper quotes from Şahin, Ertoğral and Türkbey,
        {len(rival_beyond) or "none"} are out of reach. dflpb's cost is the same or lower in
        {at_most} of {len(lines)} rows, under budgets that may differ from theirs.""",
    ]
    return "\n".join("- " + paragraph(point).replace("\n", "\n  ") for point in points)


def section(size, instances):
    free = [[i.name, cost(i.free), i.bound] for i in instances]
    rows = [
        [
            i.name,
            line.kind,
            line.printed,
            i.verdict(line.printed),
            line.sahin,
            cost(line.ours),
            *line.rivals,
        ]
        for i in instances
        for line in i.lines
    ]
    headers = ["Instance", "Type", "Printed", "Verdict", "Şahin et al.", "dflpb"]
    return [
        f"## Table {TABLES[size]}: {size} departments",
        table(["Instance", "Best with no budget", "Lower bound"], free, {0}),
        table(headers + [f"`{method}`" for method in RIVALS], rows, {0, 3}),
    ]


def page(instances, total, scale):
    sizes = sorted({instance.size for instance in instances})
    timed = " and ".join(f"{scale * SOLVE_SECONDS[n]:g} s at {n} departments" for n in (15, 30))
    bounded = " and ".join(f"{scale * BOUND_SECONDS[n]:g} s" for n in (15, 30))
    budgets = [[i.name, *(", ".join(map(str, line.budget)) for line in i.lines)] for i in instances]
    parts = [
        "# dflpb beside the paper's tables",
        paragraph("""dflpb grew from P. Azimi and H. R. Charmchi, *A new Heuristic Algorithm for the
            Dynamic Facility Layout Problem with Budget Constraint*. Their Tables I–III give costs
            for the instances of Balakrishnan and Cheng under three types of budget, next to those
            of Şahin, Ertoğral and Türkbey. This page adds dflpb's costs and bounds."""),
        "## Read this first",
        paragraph("""**The budgets are not identical.** The paper says how its budgets are derived
            from the best plan without one, but does not print them. Ours follow the same rules
            from our own best plan, and are listed at the end. A printed cost and one of ours are
            therefore not results on the same problem, and a small difference says nothing about
            either method."""),
        paragraph("""**The instances are matched by inference.** The public copies do not carry the
            paper's numbers. They were identified by their order and by costs that equal printed
            ones. Every statement here is about these copies. The paper prints no plans, so we
            cannot tell why a figure differs: a different copy of the data would be enough."""),
        "## Findings",
        findings(instances, total),
        paragraph(f"""In the tables, **bold** is proven optimal. "Printed" is the paper's own best
            cost, and the verdict is on that. "dflpb" is the default method, given {timed}; the
            lower bounds had up to {bounded}, and were tightened only where a printed cost was in
            question. `paper`, `annealing` and `pairwise` are
            [our implementations](methods.md), each run once with its default amount of work, on
            our budgets. They are not the authors' programs. [The paper's method](paper.md) says
            what ours repairs."""),
        paragraph("""A bound that was not tightened, or had too little time, is far weaker than
            [dflpb can prove](performance.md#proofs-and-bounds). A tighter one may put an open cost
            out of reach."""),
        *(part for n in sizes for part in section(n, [i for i in instances if i.size == n])),
        "## Our budgets",
        paragraph("""An allocation for each period, with carry-over, for each
            [type of budget](methods.md#budget-types)."""),
        table(["Instance", "Type 1", "Type 2", "Type 3"], budgets, {0, 1, 2, 3}),
        "## Making this page again",
        "```sh\npython -m bench.comparison\n```",
        paragraph(f"""It takes under two minutes; `--scale 10` gives every solve and bound ten times
            as long. It needs [the instances](performance.md#the-published-instances), and the
            paper's tables as a CSV file (`--tables`); neither is part of dflpb. This copy was
            made by dflpb {dflpb.__version__} on {usable_cpus()} cores ({processor()})."""),
    ]
    return "\n\n".join(parts) + "\n"


def processor():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", type=Path, default=published.DATA.parent / "paper/tables.csv")
    parser.add_argument("--out", type=Path, default=PAGE)
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies every time limit")
    args = parser.parse_args(arguments)
    if not args.tables.is_file():
        sys.exit(f"{args.tables} is absent; name the paper's tables with --tables")
    check_output(args.out, [args.tables])
    with open(args.tables, newline="", encoding="utf-8-sig") as file:
        printed = list(csv.DictReader(file))

    names = sorted({row["instance"] for row in printed})
    instances = [
        study(name, [row for row in printed if row["instance"] == name], args.scale)
        for name in names
        if (published.DATA / "dflp" / f"{name}.json").exists()
    ]
    if not instances:
        sys.exit(f"{published.DATA} has none of the paper's instances; set DFLPB_DATA")
    with atomic_write(args.out) as file:
        file.write(page(instances, len(printed), args.scale).encode())
    print(findings(instances, len(printed)))


if __name__ == "__main__":
    main()
