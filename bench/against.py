"""Times the working tree against a commit, side by side, and fails if it is really slower.

    python -m bench.against main -k sampler

Each side runs the working tree's benchmarks on the same plants, in a process of its own. The two
take turns, so that whatever else the machine does falls on both alike.
"""

import argparse
import math
import os
import pickle
import shutil
import statistics
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from scipy.stats import wilcoxon

ROOT = Path(__file__).resolve().parents[1]
ROUND_SECONDS = 0.02  # a quick benchmark is repeated to fill this
SIGNIFICANCE = 0.01


@dataclass
class Timings:
    """Seconds a call, in rounds that were run back to back."""

    before: list
    after: list

    @property
    def ratio(self):
        return statistics.median(b / a for a, b in zip(self.before, self.after, strict=True))

    def verdict(self, tolerance):
        """A change counts when the rounds show, beyond chance, that it exceeds the tolerance."""
        changes = [math.log(b / a) for a, b in zip(self.before, self.after, strict=True)]
        for word, sign in (("slower", 1), ("faster", -1)):
            excess = [sign * change - math.log1p(tolerance) for change in changes]
            if max(excess) > 0 and wilcoxon(excess, alternative="greater").pvalue < SIGNIFICANCE:
                return word
        return "same" if abs(math.log(self.ratio)) <= math.log1p(tolerance) else "unclear"


class CannotRun(Exception):
    """One side has no such function, or raised."""


class Side:
    """A process that imports dflpb from one tree. See bench/worker.py."""

    def __init__(self, tree, clock):
        self.process = subprocess.Popen(
            [sys.executable, "-m", "bench.worker", str(tree), clock],
            cwd=ROOT,
            env=os.environ | {"PYTHONPATH": str(tree / "src")},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )

    def ask(self, *request):
        try:
            pickle.dump(request, self.process.stdin)
            self.process.stdin.flush()
            answer = pickle.load(self.process.stdout)
        except (EOFError, BrokenPipeError):
            sys.exit(f"a benchmark process ended with code {self.process.wait()}")
        if isinstance(answer, str):
            raise CannotRun(answer)
        return answer


@contextmanager
def two_sides(other, clock):
    sides = [Side(other, clock), Side(ROOT, clock)]
    try:
        yield sides
    finally:
        for side in sides:
            side.process.kill()
            side.process.communicate()


def git(*arguments):
    done = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True)
    if done.returncode:
        sys.exit(f"git {' '.join(arguments)}: {done.stderr.decode().strip()}")
    return done.stdout


def start_build(tree):
    """Compiles in place what has changed of a tree's native modules."""
    print(f"Building {tree}", file=sys.stderr)
    command = [sys.executable, "setup.py", "-q", "build_ext", "--inplace"]
    return subprocess.Popen(command, cwd=tree, stdout=sys.stderr)


def check_out(commit):
    """The commit's files, kept under build/ so that it is compiled only once."""
    name = git("rev-parse", "--verify", f"{commit}^{{commit}}").decode().strip()
    tree = ROOT / "build" / "against" / name
    if not tree.exists():
        tree.parent.mkdir(parents=True, exist_ok=True)
        temporary = tempfile.mkdtemp(dir=tree.parent)
        subprocess.run(["tar", "-xm", "-C", temporary], input=git("archive", name), check=True)
        shutil.move(temporary, tree)
    return tree


def measure(sides, name, plant, rounds):
    """None if the commit cannot run this benchmark. The working tree must be able to."""
    first = sides[1].ask("prepare", name, plant)
    try:
        sides[0].ask("prepare", name, plant)
    except CannotRun as error:
        print(f"{name}: the commit cannot run it: {error}", file=sys.stderr)
        return None
    loops = max(1, round(ROUND_SECONDS / first))
    times = ([], [])
    for k in range(rounds):
        for side in (k % 2, 1 - k % 2):
            times[side].append(sides[side].ask("time", loops))
    return Timings(*times)


def compare(other, args):
    """Prints the table, and returns the benchmarks that are slower."""
    from bench import cases
    from dflpb._model.kinds import model_of

    chosen = [(name, n) for name, n in cases.every() if n in args.sizes and args.k in name]
    if not chosen:
        sys.exit(f"no benchmark matches; they are {', '.join(cases.CASES)} at N = {cases.SIZES}")
    print(f"| Benchmark | N | {args.commit}, ms | Working tree, ms | Ratio | Verdict |")
    print("|---|--:|--:|--:|--:|---|")
    slower = []
    with two_sides(other, args.clock) as sides:
        for name, n in chosen:
            plant = model_of(cases.plant_for(name, n)).arguments()
            timings = measure(sides, name, plant, args.rounds)
            if timings is None:
                print(f"| {name} | {n} | | | | new |", flush=True)
                continue
            verdict = timings.verdict(args.tolerance)
            if verdict in ("slower", "unclear"):
                # One process can be slow by the luck of its memory layout alone.
                with two_sides(other, args.clock) as fresh:
                    timings = measure(fresh, name, plant, 2 * args.rounds)
                verdict = timings.verdict(args.tolerance)
            if verdict == "slower":
                slower.append(f"{name} at N={n}")
            before, after = (1e3 * statistics.median(t) for t in (timings.before, timings.after))
            figures = f"{before:.4g} | {after:.4g} | {timings.ratio:.2f}"
            print(f"| {name} | {n} | {figures} | {verdict} |", flush=True)
    return slower


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("commit", nargs="?", default="HEAD")
    parser.add_argument("-k", default="", help="only the benchmarks with this in their name")
    parser.add_argument("--sizes", type=int, nargs="+", default=[6, 15, 30, 100, 300], metavar="N")
    parser.add_argument("--rounds", type=int, default=10)
    parser.add_argument("--tolerance", type=float, default=0.1, help="default: 0.1, which is 10%%")
    parser.add_argument("--clock", choices=("wall", "cpu"), default="wall", help="cpu: when busy")
    args = parser.parse_args()
    if 0.5**args.rounds >= SIGNIFICANCE:
        parser.error("so few rounds could never show a slowdown")

    other = check_out(args.commit)
    for tree in (other, ROOT):
        if start_build(tree).wait():
            sys.exit(f"{tree} does not build")
    try:
        slower = compare(other, args)
    except CannotRun as error:
        sys.exit(f"a benchmark failed: {error}")
    if slower:
        sys.exit(f"\nSlower than {args.commit}: {', '.join(slower)}")


if __name__ == "__main__":
    main()
