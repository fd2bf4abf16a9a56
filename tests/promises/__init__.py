"""What each release promised, as `store.py` recorded it there. Only additions may differ."""

import gzip
import json
import pickle
from pathlib import Path

import pytest

STORED = Path(__file__).parent / "stored"
RELEASES = FIRST, WITH_AREAS = "230b608", "46d06c3"


def stored(release, name):
    data = (STORED / release / name).read_bytes()
    return json.loads(data) if name.endswith(".json") else pickle.loads(gzip.decompress(data))


def of_all_releases(name):
    """The entries of that file in each release, under "release/entry"."""
    return {f"{r}/{key}": value for r in RELEASES for key, value in stored(r, name).items()}


def assert_holds(now, then, place):
    if isinstance(then, dict):
        assert then.keys() <= now.keys(), place
        for key in then:
            assert_holds(now[key], then[key], f"{place}.{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), place
        for k, pair in enumerate(zip(now, then, strict=True)):
            assert_holds(*pair, f"{place}[{k}]")
    else:
        assert type(now) is type(then), place
        assert now == (pytest.approx(then, rel=1e-12) if type(then) is float else then), place
