"""Solves N=30 on a scheduler and two workers on loopback, and measures what a round costs."""

import argparse
import statistics
import tempfile
import time
from contextlib import closing
from functools import partial

import dflpb
from dflpb._solve.cluster.connection import connect
from dflpb._solve.cluster.jobs import run_on_workers, submit
from dflpb._solve.cluster.searches import search
from tests.published import instance, references
from tests.solve.cluster.processes import Cluster


def overhead(entry):
    return entry["seconds"] - entry["searching"]


def report(label, row, client, seconds, callback=None):
    problem = instance(row["instance"], row["budget"])
    began = time.perf_counter()
    result = dflpb.solve(problem, time_limit=seconds, client=client, callback=callback)
    took = time.perf_counter() - began
    assert dflpb.breakdown(problem, result).feasible
    rounds = ", ".join(f"{r['answers']}/{r['workers']}" for r in result.details["cluster"])
    print(
        f"| {row['instance']} {row['case']}{label} | {result.cost} | {row['cost']} "
        f"| {result.cost / row['cost'] - 1:+.3%} | {took:.2f} | {rounds} |",
        flush=True,
    )


def hundred_idle_searches(problem, client):
    """The client's and the scheduler's part of a round of 100 workers, and the workers' too."""
    settings = {
        "method": "search",
        "time_limit": 0,
        "start": dflpb.solve(problem, time_limit=0).plan,
    }
    shared = submit(client, lambda: problem)
    calls = [partial(search, dflpb.solve, settings=settings, channel="", job=k) for k in range(100)]
    began = time.perf_counter()
    assert len(list(run_on_workers(calls, client, arguments=[shared]))) == 100
    return time.perf_counter() - began


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=8)
    parser.add_argument("--instances", nargs="+", default=["P33", "P34", "P35"])
    parser.add_argument("--cases", nargs="+", default=["none", "type2"])
    args = parser.parse_args()
    rows = [r for r in references() if r["instance"] in args.instances and r["case"] in args.cases]
    problem = instance(rows[0]["instance"])
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Cluster(folder)) as cluster,
        connect(cluster.address) as client,
    ):
        cluster.scale(client, 2)
        dflpb.solve(problem, iterations=2, client=client)  # the workers import dflpb once
        print("| Case | Cost | Reference | Excess | Seconds | Answers / workers, by round |")
        print("|---|---:|---:|---:|---:|---|")
        for row in rows:
            report("", row, client, args.seconds)

        solves = [dflpb.solve(problem, "search", iterations=2000, client=client) for _ in range(10)]
        two = statistics.median(overhead(r) for s in solves for r in s.details["cluster"])
        hundred = statistics.median(hundred_idle_searches(problem, client) for _ in range(3))

        def kill_one(so_far):
            if so_far.runtime > args.seconds / 4:
                cluster.kill(cluster.workers[0])

        report(", one worker killed", rows[0], client, args.seconds, kill_one)
    print("\n| Overhead of a round | Milliseconds |\n|---|---:|")
    print(f"| 2 workers: the round, less its longest search | {1000 * two:.0f} |")
    print(f"| 100 searches of no length, through the same 2 workers | {1000 * hundred:.0f} |")


if __name__ == "__main__":
    main()
