"""A program or a script that was written for a release keeps working."""

import ctypes
from importlib import import_module
from pathlib import Path

import pytest

import dflpb
from tests.promises import (
    FIRST,
    RELEASES,
    WITH_AREAS,
    assert_holds,
    describe,
    of_all_releases,
    samples,
    stored,
)
from tests.promises.test_pickles import OBJECTS, load

METHODS, COMMANDS = of_all_releases("methods.json"), of_all_releases("commands.json")


def assert_takes_the_same_calls(now, then, name):
    def positional(parameters):
        return [p[:2] for p in parameters if "POSITIONAL" in p[1]]

    assert positional(now)[: len(positional(then))] == positional(then), name
    left = {parameter: (kind, default) for parameter, kind, default in now}
    for parameter, kind, default in then:
        assert parameter in left, f"{name} lost {parameter}"
        kind_now, default_now = left.pop(parameter)
        assert kind_now == kind and default in (None, default_now), f"{name}: {parameter}"
    for parameter, (kind, default) in left.items():
        assert default or kind.startswith("VAR"), f"{name} now needs {parameter}"


@pytest.mark.parametrize("release", RELEASES)
def test_every_name_and_parameter_is_still_there(release):
    kinds = {}
    for name in OBJECTS:
        describe.contents(load(name), kinds)
    now, then = describe.python_surface(kinds), stored(release, "python.json")
    assert not then.keys() - now.keys()
    for name, promised in then.items():
        assert set(promised.get("bases", ())) <= set(now[name].get("bases", ())), name
        if "parameters" in promised:
            assert_takes_the_same_calls(now[name]["parameters"], promised["parameters"], name)


def test_new_problems_and_results_of_areas_have_attributes_of_the_same_types():
    now = {name: describe.types(thing) for name, thing in samples.typed().items()}
    assert_holds(now, stored(WITH_AREAS, "types.json"), "types")


@pytest.mark.parametrize("name", describe.MODULES)
def test_a_public_module_can_be_imported_by_its_path(name):
    assert import_module(f"dflpb.{name}") is getattr(dflpb, name)


@pytest.mark.parametrize("name", METHODS)
def test_a_method_takes_its_options_with_their_defaults(name):
    problem, method = load(f"{FIRST}/problem"), name.partition("/")[2]
    plain = dflpb.solve(problem, method, iterations=30)
    spelt_out = dflpb.solve(problem, method, iterations=30, **METHODS[name])
    assert (plain.plan == spelt_out.plan).all()
    assert plain.details == spelt_out.details


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_takes_its_flags(command):
    now = describe.command_surface(command.partition("/")[2])
    for flag, promised in COMMANDS[command].items():
        assert flag in now
        found = now.pop(flag)
        assert (found["values"], found["default"]) == (promised["values"], promised["default"])
        assert found["required"] <= promised["required"], flag
        if found["choices"]:
            assert promised["choices"] and set(promised["choices"]) <= set(found["choices"]), flag
    assert not [flag for flag, added in now.items() if added["required"]]


def test_compiled_extensions_find_what_they_import():
    capi = import_module("dflpb._capi")
    is_valid = ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_IsValid", ctypes.pythonapi)
    )
    assert is_valid(capi.api, b"dflpb._capi.api")
    assert capi.model_of(load(f"{FIRST}/problem")) is not None
    assert {"dflpb.h", "dflpb_api.pxd"} <= {f.name for f in Path(dflpb.get_include()).iterdir()}
