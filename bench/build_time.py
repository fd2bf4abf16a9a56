"""The CPU time of a full build of the working tree, beside a commit's.

    python -m bench.build_time main

The two compile at once, so that whatever else the machine does falls on both alike.
"""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path

from bench.against import ROOT, check_out, start_build


def cpu_seconds(build):
    """Waits for it, and counts the compilers that it ran."""
    _, status, usage = os.wait4(build.pid, 0)
    build.returncode = os.waitstatus_to_exitcode(status)
    return usage.ru_utime + usage.ru_stime


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("commit", nargs="?", default="HEAD")
    commit = parser.parse_args().commit
    os.environ["CCACHE_DISABLE"] = "1"
    built = shutil.ignore_patterns(".*", "build", "*.so")
    with tempfile.TemporaryDirectory() as folder:
        trees = [
            shutil.copytree(tree, Path(folder, name), ignore=built)
            for name, tree in (("before", check_out(commit)), ("after", ROOT))
        ]
        builds = [start_build(tree) for tree in trees]
        before, after = map(cpu_seconds, builds)
    if any(build.returncode for build in builds):
        sys.exit("a build failed")
    print(f"| {commit}, CPU s | Working tree, CPU s | Ratio |\n|--:|--:|--:|")
    print(f"| {before:.0f} | {after:.0f} | {after / before:.2f} |")


if __name__ == "__main__":
    main()
