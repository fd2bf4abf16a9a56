"""One side of bench/against.py. Answers each pickled request with seconds a call, or an error."""

import pickle
import sys
import time
from pathlib import Path


def main():
    tree, clock_name = sys.argv[1:]
    clock = time.process_time if clock_name == "cpu" else time.perf_counter

    import dflpb
    from bench.cases import CASES

    if not Path(dflpb.__file__).resolve().is_relative_to(Path(tree, "src").resolve()):
        sys.exit(f"dflpb came from {dflpb.__file__}, not from {tree}")

    def seconds_a_call(work, loops):
        began = clock()
        for _ in range(loops):
            work()
        return max(clock() - began, 1e-9) / loops

    while sys.stdin.buffer.peek(1):
        verb, *arguments = pickle.load(sys.stdin.buffer)
        try:
            if verb == "prepare":
                name, plant = arguments
                kind = dflpb.AreaProblem if "floor" in plant else dflpb.Problem
                work = CASES[name](kind(**plant))
                work()  # imports and caches are not what is being timed
                answer = seconds_a_call(work, 1)
            else:
                answer = seconds_a_call(work, *arguments)
        except Exception as error:
            answer = f"{type(error).__name__}: {error}"
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
