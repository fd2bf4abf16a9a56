"""Fuzzes one parser with atheris. A finding is saved, and the run goes on.

python -m fuzz TARGET [--seconds 600] [--folder build/fuzz]

The seconds are CPU time, so a busy machine takes longer and fuzzes as deeply.
"""

import argparse
import hashlib
import os
import sys
import time
import traceback
from pathlib import Path

import atheris

SLOW = 2.0  # seconds of CPU for an input of a few kilobytes


def main():
    import dflpb._base.validation  # noqa: F401  (the solver's own modules are not instrumented)

    with atheris.instrument_imports(include=["dflpb", "fuzz"], enable_loader_override=False):
        from fuzz import seeds, targets

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", choices=targets.TARGETS)
    parser.add_argument("--seconds", type=int, default=600)
    parser.add_argument("--folder", type=Path, default=Path("build/fuzz"))
    args = parser.parse_args()
    folder = args.folder.resolve() / args.target
    corpus = folder / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    sound = seeds.seeds(args.target)
    targets.require_reading(args.target, sound)
    for k, seed in enumerate(sound):
        (corpus / f"seed{k}").write_bytes(seed)
    words = [
        '"' + "".join(f"\\x{byte:02x}" for byte in word.encode()) + '"' for word in seeds.WORDS
    ]
    (folder / "words").write_text("\n".join(words))

    seen = set()
    began, runs, read = time.process_time(), 0, 0

    def save(data, what, detail):
        if what not in seen:
            seen.add(what)
            path = folder / f"finding-{hashlib.sha1(data).hexdigest()[:10]}"
            path.write_bytes(data)
            print(f"FINDING {path}: {what}\n{detail}", flush=True)

    def run(data):
        nonlocal runs, read
        runs += 1
        started = time.process_time()
        try:
            read += bool(targets.run(args.target, data))
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            save(
                data,
                f"{type(error).__name__} at {place.name}:{place.lineno}",
                traceback.format_exc(-4),
            )
        if time.process_time() - started > SLOW:
            save(data, "slow", "")
        if (spent := time.process_time() - began) >= args.seconds:
            summary = f"{spent:.0f} s of CPU, {runs:,} inputs, {read:,} read, {len(seen)} findings"
            print(f"DONE {args.target}: {summary}", flush=True)
            targets.FOLDER.cleanup()
            os._exit(bool(seen))  # libFuzzer takes any other way out for a crash

    flags = ["-max_len=8192", "-timeout=600"]
    flags += [f"-dict={folder / 'words'}", f"-artifact_prefix={folder}/", "-verbosity=0"]
    atheris.Setup([sys.argv[0], str(corpus), *flags], run)
    atheris.Fuzz()


main()
