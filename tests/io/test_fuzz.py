"""The fuzzers' targets on seeded mutations, and on every input that once broke one."""

import random

import pytest

from dflpb import InputError
from fuzz import seeds, targets

FINDINGS = [
    ("tables", b",1233,2\n,,233\n"),  # a triangle whose blank last row lies past the file's end
]


def mutated(data, rng):
    for _ in range(rng.randint(1, 4)):
        at, size = rng.randrange(len(data) + 1), rng.choice([0, 1, 1, 3, 20])
        source = rng.randrange(len(data) + 1)
        word = rng.choice(seeds.WORDS).encode()
        piece = rng.choice([b"", word, rng.randbytes(1), data[source : source + 12]])
        data = data[:at] + piece + data[at + size :]
    return data


@pytest.mark.parametrize("name", targets.TARGETS)
def test_any_input_is_read_or_refused_in_one_line(name):
    rng, sound = random.Random(0), seeds.seeds(name)
    accepting = [targets.run(name, mutated(rng.choice(sound), rng)) for _ in range(200)]
    assert set().union(*accepting) == set(targets.TARGETS[name])


@pytest.mark.parametrize("name", targets.TARGETS)
def test_the_seeds_are_read(name):
    targets.require_reading(name, seeds.seeds(name))


@pytest.mark.parametrize("name", targets.TARGETS)
def test_a_reader_that_refuses_everything_is_noticed(monkeypatch, name):
    def refuse(data):
        raise InputError("not this either")

    monkeypatch.setitem(targets.TARGETS, name, (*targets.TARGETS[name][1:], refuse))
    with pytest.raises(AssertionError, match="refused"):
        targets.require_reading(name, seeds.seeds(name))


@pytest.mark.parametrize(("name", "data"), FINDINGS, ids=range(len(FINDINGS)))
def test_a_past_finding(name, data):
    targets.run(name, data)
