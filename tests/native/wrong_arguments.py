"""Calls every function of the core with wrong arguments: python -m tests.native.wrong_arguments

Sound calls are recorded from ordinary use, so a new function is covered once something uses it.
Each is repeated with one argument spoilt. It may answer or raise, but must not crash or hang.
Names on the command line choose among the functions.
"""

import contextlib
import faulthandler
import inspect
import math
import sys
import warnings

import numpy as np

import dflpb
from dflpb import _core, _table
from dflpb._model.kinds import model_of
from dflpb._solve.areas.run import AreaRun
from dflpb._solve.kinds import METHODS
from dflpb._solve.locations.run import LocationRun
from tests.native.work import (
    SANITIZED,
    hall,
    plant,
    solve_briefly,
    use_areas,
    use_blocks,
    use_quadratic_assignment,
)

PROBLEM = plant(4, 5, pinned=True)
HALL = hall()
OTHERS = [plant(1, 1, 1), plant(2, 3, 5, real=True), plant(6, 6, 2)]
NATIVE_CLASS = type(_core.Model)
NO_CONSTRUCTOR = type(object.__init__)


def functions(owner, prefix=""):
    """(name, owner, attribute) for each native function, method and constructor."""
    for key, value in list(vars(owner).items()):
        if key.startswith("_") and key != "__init__":
            continue
        if isinstance(value, NATIVE_CLASS) or (owner is _core and inspect.ismodule(value)):
            yield from functions(value, f"{prefix}{key}.")
        elif callable(value) and not isinstance(value, NO_CONSTRUCTOR):
            yield prefix + key, owner, key


def ordinary_use():
    problem = PROBLEM.replace()
    for method in METHODS:
        dflpb.breakdown(problem, solve_briefly(problem, method))
    dflpb.lower_bound(plant(11, 11, 1).replace(budget=None, initial_layout=None))
    use_blocks(problem, count=3)
    use_quadratic_assignment()
    _core.use_instruction_set(_core.instruction_sets()[-1])
    _core.instruction_set()
    _core.bounds.assignment(np.ones((3, 4)))
    _core.bounds.least_assignment(np.ones((4, 4)))
    _core.bounds.stages(model_of(problem).native)
    _core.bounds.coarse(model_of(problem).native)
    grid = model_of(dflpb.generate_plant(4, 3)).native
    _core.search.fit_lattice(grid)
    _core.instruction_set()
    if SANITIZED:
        _core.probe.swap_in_flock(grid, [np.tile(np.arange(4, dtype=np.int32), (3, 1))], 0, 1)
        sparse = LocationRun(dflpb.generate_plant(24, 2), "search")
        held = np.tile(np.arange(24, dtype=np.int32), (2, 1))
        _core.probe.sweep_in_slots(sparse.model.native, held, 1.0)
        _core.probe.sweep_in_lists(sparse.monitor, held, 1.0, 2)
    use_areas()
    _core.park_instead_of_terminating([])
    monitor = LocationRun(problem, "search").monitor
    monitor.switch_off(_core.areas.RECIPES[0])
    _core.bounds.placement_costs(monitor)
    monitor.stopped()
    monitor.stop()


def record():
    """For each function, itself and the arguments of its first and last calls."""
    found, calls = [*functions(_core), *functions(_table, "table.")], {}

    def spy(name, function):
        def recording(*arguments, **keywords):
            calls.setdefault(name, [])[1:] = [(function, [*arguments, *keywords.values()])]
            return function(*arguments, **keywords)

        return recording

    originals = [getattr(owner, key) for _, owner, key in found]
    for (name, owner, key), function in zip(found, originals, strict=True):
        setattr(owner, key, spy(name, function))
    ordinary_use()
    for (_, owner, key), function in zip(found, originals, strict=True):
        setattr(owner, key, function)
    missing = {name for name, _, _ in found} - calls.keys()
    assert not missing, f"add calls of {sorted(missing)} to ordinary_use()"
    return calls


def brief_monitor(problem):
    return LocationRun(problem, "search", time_limit=0.01).monitor


def renewed(value):
    """A monitor is replaced by one with a near deadline, which ends any amount of work."""
    if isinstance(value, _core.areas.Monitor):
        return AreaRun(HALL, "search", time_limit=0.01).monitor
    return brief_monitor(PROBLEM) if isinstance(value, _core.Monitor) else value


def spoilt_arrays(array):
    yield from (array[..., None], array.ravel(), array.T, np.flip(array), np.zeros((), array.dtype))
    for axis in range(array.ndim):
        yield array.take([], axis)
        yield np.delete(array, slice(1), axis)
        yield array.repeat(2, axis)
    yield from (array.astype(kind) for kind in (bool, np.int8, np.float32, complex, object, ">i8"))
    if array.dtype.kind == "f":
        extremes = [math.nan, math.inf, -math.inf, np.finfo(array.dtype).max, -1, 0]
    else:
        extremes = [0, 1] if array.dtype == bool else [0, 67, np.iinfo(array.dtype).max]
        extremes += [-1] if array.dtype.kind == "i" else []
    for extreme in extremes:
        yield np.full_like(array, extreme)
        one = array.copy()
        one.flat[-1:] = extreme
        yield one


def spoilt(value, nested=False):
    yield from (None, "text", -1)
    if isinstance(value, np.ndarray):
        yield from spoilt_arrays(value)
    elif isinstance(value, bool):
        yield not value
    elif isinstance(value, int):
        # No large 32-bit number on its own: as a count of threads it would be taken at its word.
        yield from (0, 1, value - 1, value + 1, 67, -(2**31), 2**62, 2**64)
        yield from (255, 2**15 - 1, 2**31 - 1) if nested else ()
    elif isinstance(value, float):
        yield from (math.nan, math.inf, -math.inf, 0.0, 1e308)
    elif isinstance(value, list | tuple) and value:
        yield from (value[:0], value[:-1], value + value, value[::-1], value[:1] * len(value))
        for at in range(len(value)) if isinstance(value, tuple) else {0, len(value) - 1}:
            for entry in spoilt(value[at], nested=True):
                entries = [*value[:at], entry, *value[at + 1 :]]
                yield tuple(entries) if isinstance(value, tuple) else entries
    elif isinstance(value, dict):
        for key in value:
            yield {name: entry for name, entry in value.items() if name != key}
            yield from (value | {key: entry} for entry in spoilt(value[key], nested=True))
    elif isinstance(value, _core.Model):
        yield from (model_of(problem).native for problem in OTHERS)
    elif isinstance(value, _core.Monitor):
        yield from map(brief_monitor, OTHERS)
        yield _core.Monitor(model_of(PROBLEM).native, 0.0, 0.01, None, None)  # it holds no plan
    elif callable(value):
        yield from (lambda *_: 1 / 0, lambda *_: "text")


def try_all(name, function, sound):
    is_method = "." in name and name.split(".")[-2][0].isupper()
    if name.endswith("__init__"):
        function, sound, is_method = type(sound[0]), sound[1:], False
    for at in range(is_method, len(sound)):
        for wrong in spoilt(sound[at]):
            arguments = list(map(renewed, sound))
            arguments[at] = wrong
            print(f"{name}, argument {at}: {wrong!r:.300}".replace("\n", ""), flush=True)
            faulthandler.dump_traceback_later(120, exit=True)
            with contextlib.suppress(Exception):
                function(*arguments)


if __name__ == "__main__":
    faulthandler.enable()
    warnings.simplefilter("ignore")
    np.set_printoptions(threshold=6, edgeitems=1)
    for name, calls in record().items():
        for function, sound in calls if name in (sys.argv[1:] or [name]) else ():
            try_all(name, function, sound)
