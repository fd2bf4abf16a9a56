"""The measure of a change to the search: time to target, and gap at fixed times, over many seeds.

One thread. The target is the reference at N=15 and 0.1% above it at N=30. A case's time is the
total over the seeds divided by the runs that hit, so a miss costs its whole limit.
"""

import argparse

import numpy as np

import dflpb
from bench.printing import header, row
from tests import published

INSTANCES = ("P17", "P18", "P19", "P33", "P34", "P35")
CASES = ("none", "type2")
TARGET_LIMIT = 3.0


def measure(problem, known, seeds, times):
    """Each seed's seconds to the target, infinite for a miss, and the mean gap at each time."""

    def solve(**settings):
        return [dflpb.solve(problem, "search", threads=1, seed=s, **settings) for s in seeds]

    target = known * (1.001 if problem.n_departments > 15 else 1)
    runs = solve(time_limit=TARGET_LIMIT, target=target)
    seconds = np.array([run.runtime if run.cost <= target else np.inf for run in runs])
    gaps = [np.mean([run.cost for run in solve(time_limit=t)]) / known - 1 for t in times]
    return seconds, gaps


def time_to_target(seconds):
    hits = np.isfinite(seconds).sum()
    return np.minimum(seconds, TARGET_LIMIT).sum() / hits if hits else np.inf


def plot(by_size, times, path):
    import matplotlib.pyplot as plt

    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
    for n, results in by_size.items():
        seconds = np.sort(np.concatenate([seconds for seconds, _ in results]))
        share = 100 * np.arange(1, len(seconds) + 1) / len(seconds)
        goal = "the reference" if n <= 15 else "within 0.1%"
        left.step(1000 * seconds, share, where="post", label=f"N={n}, {goal}")
        gaps = 100 * np.mean([gaps for _, gaps in results], axis=0)
        right.plot(1000 * np.array(times), gaps, marker="o", label=f"N={n}")
    left.set(xscale="log", xlabel="milliseconds", ylabel="runs at the target, %")
    right.set(xscale="log", xlabel="time limit, milliseconds", ylabel="mean gap to reference, %")
    for ax, corner in ((left, "lower right"), (right, "upper right")):
        ax.grid(alpha=0.3)
        ax.legend(loc=corner)
    figure.savefig(path, dpi=110)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--times", type=float, nargs="+", default=[0.003, 0.01, 0.03, 0.1, 0.3])
    parser.add_argument("--plot", metavar="FILE")
    args = parser.parse_args()
    header("case", "to target, ms", *(f"gap at {1000 * t:g} ms" for t in args.times))
    by_size, totals = {}, []
    for case in published.references():
        if case["instance"] in INSTANCES and case["case"] in CASES:
            problem = published.instance(case["instance"], case["budget"])
            seconds, gaps = measure(problem, case["cost"], range(args.seeds), args.times)
            by_size.setdefault(problem.n_departments, []).append((seconds, gaps))
            totals.append(1000 * time_to_target(seconds))
            name = f"{case['instance']} {case['case']}"
            row(name, f"{totals[-1]:.1f}", *(f"{gap:.3%}" for gap in gaps))
    print(f"\nGeometric mean time to target: {np.exp(np.log(totals).mean()):.1f} ms")
    if args.plot:
        plot(by_size, args.times, args.plot)


if __name__ == "__main__":
    main()
