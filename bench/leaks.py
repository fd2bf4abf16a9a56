"""Whether ten thousand solves grow memory: python -m bench.leaks [--solves K]

Each solve has a new problem and the next method, and some have threads, a callback or an error.
The status is 1 if the second half of the run adds over 100 bytes a solve to the resident memory.
"""

import argparse
import contextlib
import gc
import resource
import sys
from pathlib import Path

import numpy as np

import dflpb
from dflpb import blocks
from dflpb._solve.kinds import METHODS


def resident_bytes() -> int:
    gc.collect()
    if sys.platform == "linux":
        return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize()
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # the peak, in bytes on macOS


def solve_one(number: int) -> None:
    rng = np.random.default_rng(number)
    flow = rng.integers(0, 20, (2, 4, 4)) / (1 + 2 * (number % 2))
    problem = dflpb.Problem(flow, rng.integers(1, 9, (5, 5)), 5, budget=[0, 12])
    method = METHODS[number % len(METHODS)]
    result = dflpb.solve(
        problem,
        method,
        iterations=None if method in ("auto", "exact") else 100,
        threads=1 + number % 3,
        callback=(lambda _: False) if number % 5 == 0 else None,
    )
    blocks.evaluate(problem, blocks.repair(problem, result.plan[::-1]))
    with contextlib.suppress(dflpb.InputError):
        blocks.evaluate(problem, result.plan * 0)
    if number % 7 == 0:
        rectangles = dflpb.AreaProblem(flow, [1, 2, 3, 4], (4, 3), 5, budget=[0, 12])
        with contextlib.suppress(dflpb.NoPlanError):
            dflpb.check(rectangles, dflpb.solve(rectangles, iterations=1000, threads=2))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solves", type=int, default=10_000)
    step = max(parser.parse_args().solves // 10, 1)
    print("| solves | resident MB | Python's blocks |\n|---|---|---|")
    sizes = []
    for part in range(10):
        for number in range(part * step, (part + 1) * step):
            solve_one(number)
        sizes.append(resident_bytes())
        print(f"| {number + 1} | {sizes[-1] / 1e6:.2f} | {sys.getallocatedblocks()} |", flush=True)
    growth = (sizes[9] - sizes[4]) / (5 * step)
    print(f"\nGrowth over the second half: {growth:.0f} bytes a solve")
    return int(growth > 100)


if __name__ == "__main__":
    sys.exit(main())
