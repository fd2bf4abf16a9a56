"""Records what a release promises. Run it from this tree's root, with that release's Python:

    /path/to/release/.venv/bin/python -m tests.promises.store COMMIT

Each folder of `stored` was made by the commit that names it, with the `store.py` that was added
beside it. Never make one again from later code.
"""

import gzip
import json
import pickle
import sys

import dflpb
from dflpb._analysis.study import StudyInterrupted
from dflpb._cli.main import COMMANDS
from dflpb._compare.study import ComparisonInterrupted
from dflpb._solve.locations.solver import SOLVER
from tests.promises import STORED, describe, samples


def objects():
    found = samples.on_locations() | samples.with_areas()
    return found | {
        "interrupted analysis": StudyInterrupted(found["frontier"]),
        "interrupted comparison": ComparisonInterrupted(found["comparison"]),
    }


def store_files(folder, result):
    for suffix in ("json", "xlsx"):
        dflpb.write(result.problem, folder / f"problem.{suffix}")
    for suffix in ("json", "xlsx", "csv", "dxf"):
        dflpb.write(result, folder / f"result.{suffix}")


def main(commit):
    folder = STORED / commit
    folder.mkdir()
    things, kinds = objects(), {}
    # Pickled before it is described, which fills the cached properties.
    pickles = {
        name: (pickle.dumps(thing, 4), describe.contents(thing, kinds))
        for name, thing in things.items()
    }
    (folder / "objects.pickle.gz").write_bytes(gzip.compress(pickle.dumps(pickles, 4), mtime=0))
    store_files(folder, things["result of areas"])
    surface = {
        "python": describe.python_surface(kinds),
        "types": {name: describe.types(thing) for name, thing in samples.typed().items()},
        "methods": {name: method.options() for name, method in SOLVER.methods.items()},
        "commands": {name: describe.command_surface(name) for name in ("", *COMMANDS)},
    }
    for part, entries in surface.items():
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        (folder / f"{part}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
