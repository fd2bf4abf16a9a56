"""Describes objects and the public interface as plain data, through public names alone."""

import argparse
import contextlib
import dataclasses
import inspect
import json
import runpy
import sys
from unittest import mock

import numpy as np
from scipy import sparse

import dflpb

MODULES = ("blocks", "inputs", "paper", "plot")
OWN_TO_A_RUN = ("details", "evidence", "timings")


def is_ours(thing):
    return type(thing).__module__.startswith("dflpb")


def public_names(thing):
    return [name for name in dir(thing) if not name.startswith("_")]


def contents(thing, kinds=None):
    """Every field and property, all the way down. `kinds` collects the classes that were met."""
    if is_ours(thing):
        if kinds is not None:
            kinds[type(thing).__name__] = type(thing)
        values = {name: getattr(thing, name) for name in public_names(thing)}
        return {"class": type(thing).__name__} | {
            name: contents(value, kinds) for name, value in values.items() if not callable(value)
        }
    if sparse.issparse(thing):
        return {"sparse": contents(thing.toarray())}
    if isinstance(thing, np.ndarray | np.generic):
        return {"dtype": thing.dtype.name, "values": thing.tolist()}
    if isinstance(thing, dict):
        return {str(key): contents(value, kinds) for key, value in thing.items()}
    if isinstance(thing, list | tuple):
        return [contents(value, kinds) for value in thing]
    assert thing is None or isinstance(thing, str | int | float), type(thing)
    return thing


def types(thing):
    """The type of every field and property, all the way down, without what a search decides."""
    if is_ours(thing):
        values = {name: getattr(thing, name) for name in public_names(thing)}
        return {"class": type(thing).__name__} | {
            name: type(value).__name__ if name in OWN_TO_A_RUN else types(value)
            for name, value in values.items()
            if not callable(value)
        }
    if isinstance(thing, np.ndarray):
        access = "writeable" if thing.flags.writeable else "read-only"
        return f"{access} {thing.dtype.name} array of shape {thing.shape}"
    if isinstance(thing, dict):
        return {"class": type(thing).__name__} | {key: types(v) for key, v in thing.items()}
    if isinstance(thing, list | tuple):
        kinds = {json.dumps(kind, sort_keys=True): kind for kind in map(types, thing)}
        return {"class": type(thing).__name__, "of": [kinds[key] for key in sorted(kinds)]}
    return type(thing).__name__


def parameters(function):
    """[name, kind, default] in order. A parameter that must be given has the default None."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def class_surface(kind, name):
    """The bases, the members, and the parameters of each method."""
    members = set(public_names(kind))
    if dataclasses.is_dataclass(kind):
        members |= {field.name for field in dataclasses.fields(kind) if field.name[0] != "_"}
    members -= {*dir(BaseException), *dir(tuple)} - set(getattr(kind, "__annotations__", ()))
    found = {name: {"bases": [base.__name__ for base in kind.__mro__ if base.__name__[0] != "_"]}}
    if not issubclass(kind, BaseException):
        found[name]["parameters"] = parameters(kind)
    for member in sorted(members):
        value = getattr(kind, member, None)
        is_method = inspect.isfunction(value) or inspect.ismethod(value)
        found[f"{name}.{member}"] = {"parameters": parameters(value)} if is_method else {}
    return found


def python_surface(returned):
    """The exported names, and the classes in `returned`, which users meet without importing."""
    found = {}
    for module in (dflpb, *(getattr(dflpb, name) for name in MODULES)):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            if inspect.isclass(value):
                found |= class_surface(value, path)
            else:
                found[path] = {"parameters": parameters(value)} if callable(value) else {}
    for name, kind in sorted(returned.items()):
        found |= class_surface(kind, name)
    return found


def command_surface(command):
    """Each flag of a command, and its positional arguments by number."""
    with (
        mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True) as print_help,
        mock.patch.object(sys, "argv", ["dflpb", *command.split(), "--help"]),
        mock.patch("signal.signal"),
        contextlib.suppress(SystemExit),
    ):
        runpy.run_module("dflpb", run_name="__main__")
    found = {}
    actions = print_help.call_args.args[0]._actions
    positional = [action for action in actions if not action.option_strings]
    for action in actions:
        for flag in action.option_strings or [f"argument {positional.index(action) + 1}"]:
            found[flag] = {
                "values": action.nargs,
                "default": repr(action.default),
                "required": action.required,
                "choices": action.choices and [str(choice) for choice in action.choices],
            }
    return found
