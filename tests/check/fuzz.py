"""Fuzzes the plan reader: python -m tests.check.fuzz CPU_SECONDS [FIRST_SEED]

An undamaged file gives its own plan. Only if its names are confusing may it be refused instead.
A damaged one may give anything but a crash, and a plan that it gives is costed rightly.
"""

import csv
import io
import json
import random
import sys
import tempfile
import time
import traceback
import warnings
from pathlib import Path

import numpy as np

import dflpb
from tests import reference

NAMES = [
    ["Saw", "Drill", "Paint", "Mill", "Цех"],
    ["North", "South", "East", "West", "塗装"],
    ["1", "2", "3", "4", "5"],
    ["0", "1", "2", "3", "4"],
    ["007", "7", "1.0", "-", "+2"],
    ["a", "A", "b", "B", "Total"],
    ["Period", "Department", "Location", "Year", "Site"],
]
JUNK = [
    *(None, "", " ", "'", '"', "\0", "\n", ";", "\t", "²", "٣", "1e999", "nan", "9" * 5000, "-1"),
    *(0, 1, -1, 0.5, 1e308, float("inf"), 10**30, True, [], {}, [[]], {"plan": None}),
    *(name for names in NAMES for name in names),
]


def random_case(rng):
    n = rng.randint(1, 4)
    size, t = rng.randint(n, 5), rng.randint(1, 4)
    names = [rng.choice(NAMES)[:count] for count in (n, size, t)]
    problem = reference.random_problem(
        rng.randrange(1000), departments=n, locations=size, periods=t
    ).replace(departments=names[0], locations=names[1], periods=names[2])
    return problem, [rng.sample(range(size), n) for _ in range(t)]


def as_table(rng, problem, plan):
    departments, locations, periods = problem.departments, problem.locations, problem.periods
    kind = rng.choice(["list", "departments", "locations"])
    if kind == "list":
        rows = [["Period", "Department", "Location"]]
        for period, layout in zip(periods, plan, strict=True):
            rows += [[period, departments[i], locations[j]] for i, j in enumerate(layout)]
        return rows
    if kind == "departments":
        body = [[d, *(locations[row[i]] for row in plan)] for i, d in enumerate(departments)]
    else:
        body = [
            [name, *(departments[row.index(j)] if j in row else "" for row in plan)]
            for j, name in enumerate(locations)
        ]
    rng.shuffle(body)
    if rng.random() < 0.3:
        rows = [[rng.choice(["Period", ""]), *periods], *body]
        return [list(column) for column in zip(*rows, strict=True)]
    return [[rng.choice([kind[:-1].title(), ""]), *periods], *body]


def as_json(rng, problem, plan):
    layouts = {
        period: {d: problem.locations[j] for d, j in zip(problem.departments, row, strict=True)}
        for period, row in zip(problem.periods, plan, strict=True)
    }
    whole = {"plan": plan, "layouts": layouts, "departments": problem.departments, "format": 1}
    return json.loads(json.dumps(rng.choice([plan, layouts, {"layouts": layouts}, whole])))


def damage_tree(rng, node):
    if not isinstance(node, list | dict) or not node:
        return
    key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
    action = rng.random()
    if action < 0.6 and isinstance(node[key], list | dict):
        damage_tree(rng, node[key])
    elif action < 0.75:
        node[key] = json.loads(json.dumps(rng.choice(JUNK)))
    elif action < 0.9 or isinstance(node, dict):
        del node[key]
    else:
        node.insert(rng.randrange(len(node)), json.loads(json.dumps(node[key])))


def damage_bytes(rng, data):
    start = rng.randrange(len(data) + 1)
    end = rng.choice([start, start + 1, start + rng.randrange(20), len(data)])
    patch = rng.choice([b"", rng.randbytes(2), str(rng.choice(JUNK)).encode(), data[:start]])
    return data[:start] + patch + data[end:]


def run_one(seed, folder):
    rng = random.Random(seed)
    problem, plan = random_case(rng)
    suffix = rng.choices([".csv", ".json", ".sln"], [12, 5, 1])[0]
    tree = (as_json if suffix == ".json" else as_table)(rng, problem, plan)
    hits = [rng.choice([0, 0, 1, 3]), rng.choice([0, 0, 0, 1, 3])]
    for _ in range(hits[0]):
        damage_tree(rng, tree)
    text = io.StringIO()
    if suffix == ".csv":
        rows = [row if isinstance(row, list) else [row] for row in tree]
        csv.writer(text, delimiter=rng.choice(",;\t")).writerows(rows)
    elif suffix == ".json":
        json.dump(tree, text)
    else:
        print(len(plan[0]), 0, *(j + 1 for j in plan[0]), file=text)
    data = text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
    for _ in range(hits[1]):
        data = damage_bytes(rng, data)
    names = problem.departments + problem.locations + problem.periods
    plain = len(set(names)) == len(names) and not {"Period", "0"} & set(names)
    must_read = plain and suffix != ".sln" and not any(hits)
    path = folder / f"plan{suffix}"
    path.write_bytes(data)
    try:
        with warnings.catch_warnings(action="ignore", category=dflpb.InputWarning):
            found = dflpb.check(problem, path)
    except dflpb.InputError as error:
        assert "\n" not in str(error) and not must_read, str(error)
        return "refused"
    if found.plan is None:
        assert found.violations and not must_read, found.violations
        return "no assignment"
    assert np.isclose(found.cost, reference.cost(problem, found.plan))
    assert found.feasible == reference.is_feasible(problem, found.plan)
    assert any(hits) or found.plan.tolist() == plan, "another plan was read"
    return "read"


def main(seconds, seed=0):
    counts = dict.fromkeys(["read", "no assignment", "refused", "failed"], 0)
    began = time.process_time()
    with tempfile.TemporaryDirectory() as folder:
        while time.process_time() - began < seconds:
            try:
                counts[run_one(seed, Path(folder))] += 1
            except Exception:
                counts["failed"] += 1
                print(f"seed {seed}: {traceback.format_exc(limit=-1)[-400:]!r}", flush=True)
            seed += 1
    print(f"{sum(counts.values())} files in {time.process_time():.0f} s of CPU: {counts}")
    return bool(counts["failed"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
