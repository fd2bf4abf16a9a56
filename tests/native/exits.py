"""Leaves Python at random moments while daemon threads work: `python -m tests.native.exits 200`.

Each time, the process must end soon, with 0 and without a word.
"""

import random
import subprocess
import sys
import tempfile
import threading
import time
from functools import partial
from pathlib import Path

import numpy as np

import dflpb
from tests.native.work import plant, use_blocks, use_quadratic_assignment

PATIENCE = 120  # seconds


def read_as_if_frozen(path):
    sys.frozen = True
    dflpb.read(path)


def jobs(workbook):
    small, large = plant(7, 8), dflpb.generate_plant(30, 3)
    matrices = np.random.default_rng(0).random((2, 300, 300))
    solve = partial(dflpb.solve, threads=2)
    hall = dflpb.generate_area_plant(15, 3, today=True)
    return {
        "rectangles": partial(solve, hall, time_limit=600),
        "short solves of rectangles": partial(solve, hall, time_limit=0.02),
        "bound of rectangles": partial(dflpb.lower_bound, hall),
        "costs of rectangles": partial(dflpb.evaluate, hall, [[hall.initial_layout] * 3] * 99),
        "read rectangles": lambda: dflpb.read(Path(workbook).with_name("hall.xlsx")),
        "search": partial(solve, large, "search", time_limit=600),
        "short solves": partial(solve, large, time_limit=0.01),
        "callback": partial(solve, large, time_limit=600, callback=lambda _: time.sleep(0.04)),
        "blocked callback": partial(solve, large, callback=lambda _: time.sleep(600)),
        "exact": partial(solve, small, "exact"),
        "annealing": partial(solve, large, "annealing", time_limit=600),
        "program in a thread": partial(solve, small, "paper", relaxation="tight", iterations=9),
        "program in a child": partial(solve, large, "paper", relaxation="tight"),
        "bound": partial(dflpb.lower_bound, dflpb.generate_plant(12, 3), 600, threads=2),
        "blocks": partial(use_blocks, plant(20, 30), threads=2),
        "pair swaps": use_quadratic_assignment,
        "faq": lambda: dflpb.quadratic_assignment(*matrices),
        "read": lambda: dflpb.read(workbook),
        "read when frozen": partial(read_as_if_frozen, workbook),
        "check": lambda: dflpb.check(large, np.tile(np.arange(30), (3, 1))),
        "numpy": partial(np.unique, np.arange(10**5) % 1000),
    }


def work_and_leave(workbook, seconds, *names):
    def repeat(job):
        while True:
            job()

    known = jobs(workbook)
    for name in names:
        threading.Thread(target=repeat, args=[known[name]], daemon=True).start()
    # By the work done, so that a busy machine reaches the same moments.
    work, give_up = time.process_time() + float(seconds), time.monotonic() + 6 * float(seconds)
    while time.process_time() < work and time.monotonic() < give_up:
        time.sleep(0.003)


def fault_of(workbook, seconds, names):
    """Empty if the exit was clean."""
    code = "import sys; from tests.native import exits; exits.work_and_leave(*sys.argv[1:])"
    command = [sys.executable, "-c", code, str(workbook), str(seconds), *names]
    try:
        done = subprocess.run(
            command, cwd=Path(__file__).parents[2], capture_output=True, timeout=PATIENCE
        )
    except subprocess.TimeoutExpired:
        return "it hung"
    return f"{done.returncode} {done.stderr[-2000:]}" if done.returncode or done.stderr else ""


def main(count, seed=0):
    rng, faults = random.Random(seed), 0
    with tempfile.TemporaryDirectory() as folder:
        dflpb.write(dflpb.generate_plant(12, 3), workbook := Path(folder, "plant.xlsx"))
        dflpb.write(dflpb.generate_area_plant(8, 2), workbook.with_name("hall.xlsx"))
        names = list(jobs(workbook))
        for _ in range(count):
            seconds, chosen = 2.5 * rng.random() ** 3, rng.sample(names, rng.randint(1, 3))
            if fault := fault_of(workbook, seconds, chosen):
                print(f"after {seconds:.3f} s of {chosen}: {fault}", flush=True)
                faults += 1
    print(f"{faults} of {count} exits failed")
    return faults > 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
