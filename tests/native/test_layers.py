"""The native code's includes go down its layers only."""

import re
from pathlib import Path

EXT = Path(__file__).resolve().parents[2] / "src/ext"

# Each folder, and those right below it. It may also include whatever they may.
BELOW = {
    "base": [],
    "qap": ["base"],
    "locations/model": ["base"],
    "locations/blocks": ["locations/model"],
    "locations/bounds": ["locations/model"],
    "locations/classic": ["locations/model"],
    "locations/exact": ["locations/model"],
    "locations/search": ["locations/blocks"],
    "locations/search/anneal": ["locations/search"],
    "locations/search/flock": ["locations/search/anneal"],
    "locations/search/groups": ["locations/search/anneal"],
    "locations/search/slots": ["locations/search/anneal"],
    "locations/search/lists": ["locations/search/groups"],
    "locations/search/evolve": [
        "locations/search/flock",
        "locations/search/lists",
        "locations/search/slots",
    ],
    "areas/model": ["base"],
    "areas/bounds": ["areas/model"],
    "areas/search": ["areas/model"],
    "areas/search/jostling": ["areas/search"],
    "areas/search/packing": ["areas/search"],
    "areas/search/shaping": ["areas/search"],
    "areas/search/slicing": ["areas/search"],
    "areas/search/evolve": [
        "areas/search/jostling",
        "areas/search/packing",
        "areas/search/shaping",
        "areas/search/slicing",
    ],
    "bindings": ["qap"],
    "bindings/areas": ["bindings", "areas/bounds", "areas/search"],
    "bindings/locations": [
        "bindings",
        "locations/bounds",
        "locations/classic",
        "locations/exact",
        "locations/search/evolve",
    ],
}


def in_reach(folder):
    return {folder}.union(*map(in_reach, BELOW[folder]))


def includes():
    """(file, header) for each of the project's own headers, and for Python's."""
    return [
        (path.relative_to(EXT), Path(header))
        for path in EXT.rglob("*.[ch]pp")
        for header in re.findall(
            r'#include ["<](.*\.hpp|pybind11/.*|Python\.h)[">]', path.read_text()
        )
    ]


def test_every_folder_has_its_place():
    assert {file.parent.as_posix() for file, _ in includes()} <= set(BELOW)


def test_includes_go_down():
    own = [(file, header) for file, header in includes() if header.suffix == ".hpp"]
    assert own
    upward = [
        f"{file} includes {header}"
        for file, header in own
        if header.parent.as_posix() not in in_reach(file.parent.as_posix())
    ]
    assert not upward


def test_only_the_bindings_know_python():
    assert {file.parts[0] for file, header in includes() if header.suffix == ".h"} == {"bindings"}


def test_the_gil_changes_hands_only_through_its_own_header():
    files = [path for path in EXT.rglob("*.[ch]pp") if path.name != "gil.hpp"]
    pattern = r"gil_scoped_|ALLOW_THREADS|PyGILState_|PyEval_"
    assert files
    assert not [path.name for path in files if re.search(pattern, path.read_text())]
