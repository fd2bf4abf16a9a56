"""Whether every method keeps its time limit to 10% plus 0.1 s, and heeds Ctrl-C within a second.

Each run is the first solve of a new process, as on the command line, so it pays for the imports
that its method needs. Exits with 1 on a miss.
"""

import argparse
import multiprocessing
import os
import signal
import sys
import threading
import time

import dflpb
from dflpb._solve.kinds import METHODS

PERIODS = {6: 5, 9: 10, 15: 5, 30: 10, 100: 10, 300: 20}
CTRL_C_SECONDS = 1.0

# Beside each method's defaults, the settings that reach the slow LP, the sampler and the bounds.
VARIANTS = {method: {"method": method} for method in METHODS} | {
    "paper, tight LP": {"method": "paper", "relaxation": "tight"},
    "paper, smoothed": {"method": "paper", "smoothing": 0.5, "cap": 10**12},
    "bounds": {"method": "search", "iterations": 0, "bound_time": 3600},
}


def seconds_late(variant, n, spare, seconds, interrupt):
    """From the limit, or from a Ctrl-C at that time, until solve returns. None if it refuses."""
    sizes = {"departments": n, "periods": PERIODS.get(n, 10), "spare_locations": spare}
    problem = dflpb.generate_plant(**sizes, seed=n, budget_share=0.05)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    ctrl_c = threading.Timer(seconds, os.kill, (os.getpid(), signal.SIGINT))
    began = time.perf_counter()
    try:
        if interrupt:
            ctrl_c.start()
        dflpb.solve(problem, time_limit=3600 if interrupt else seconds, **VARIANTS[variant])
        ctrl_c.cancel()
    except KeyboardInterrupt:
        pass
    except dflpb.InputError:
        ctrl_c.cancel()
        if variant == "exact":
            return None
        raise
    return time.perf_counter() - began - seconds


def in_a_new_process(*arguments):
    # Only NumPy and dflpb itself are loaded here, so a fork is as cold as a new start.
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(seconds_late, arguments)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--methods", nargs="+", choices=VARIANTS, default=VARIANTS, metavar="M")
    parser.add_argument("--sizes", type=int, nargs="+", default=PERIODS, metavar="N")
    parser.add_argument("--spare", type=int, default=0, metavar="LOCATIONS")
    parser.add_argument("--limits", type=float, nargs="*", default=[0.1, 1.0], metavar="SECONDS")
    parser.add_argument("--ctrl-c", type=float, nargs="*", default=[0.5], metavar="SECONDS")
    args = parser.parse_args()

    trials = [(limit, False, 0.1 * limit + 0.1) for limit in args.limits]
    trials += [(moment, True, CTRL_C_SECONDS) for moment in args.ctrl_c]
    print("Milliseconds late; a miss is bold. 'early' runs ended by themselves.\n")
    print("| Method | Stopped by |", " | ".join(f"N={n}" for n in args.sizes), "|")
    print("|---|---|" + "--:|" * len(args.sizes))
    misses = 0
    for variant in args.methods:
        for seconds, interrupt, allowed in trials:
            cells = []
            for n in args.sizes:
                late = in_a_new_process(variant, n, args.spare, seconds, interrupt)
                if late is None or late < 0:
                    cells.append("too large" if late is None else "early")
                else:
                    misses += late > allowed
                    cells.append(("**{:.0f}**" if late > allowed else "{:.0f}").format(1e3 * late))
            how = f"{'Ctrl-C at' if interrupt else 'a limit of'} {seconds:g} s"
            print(f"| {variant} | {how} |", " | ".join(cells), "|", flush=True)
    if misses:
        sys.exit(f"\nRuns that ended too late: {misses}")


if __name__ == "__main__":
    main()
