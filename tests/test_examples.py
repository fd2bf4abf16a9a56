import importlib.util
import runpy
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np
import pytest

import dflpb
from dflpb import blocks
from tests import reference

EXAMPLES = Path(__file__).parent.parent / "examples"


def require_compiler():
    pytest.importorskip("setuptools")
    if not shutil.which(shlex.split(sysconfig.get_config_var("CC") or "cl")[0]):
        pytest.skip("no C compiler is in reach")


def build_extension(folder, name):
    """Builds with the folder's setup.py against the dflpb under test, and imports the result."""
    command = [sys.executable, "setup.py", "build_ext", "--inplace"]
    built = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert built.returncode == 0, built.stdout + built.stderr
    path = folder / (name + sysconfig.get_config_var("EXT_SUFFIX"))
    spec = importlib.util.spec_from_file_location(name, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def test_the_genetic_algorithm_beats_as_many_blind_draws():
    pytest.importorskip("pymoo")
    example = runpy.run_path(str(EXAMPLES / "pymoo_genetic.py"))
    plant = example["small_plant"]()
    plan = example["evolve"](plant, generations=40).tolist()
    assert reference.is_feasible(plant, plan)
    blind = blocks.evaluate(plant, blocks.sample(plant, count=4000))
    assert reference.cost(plant, plan) < blind.min()


def test_the_cython_extension_builds_and_beats_as_many_blind_draws(tmp_path, monkeypatch):
    pytest.importorskip("Cython")
    require_compiler()
    monkeypatch.setenv("CFLAGS", "-O0")
    shutil.copytree(EXAMPLES / "cython_extension", tmp_path, dirs_exist_ok=True)
    extension = build_extension(tmp_path, "cross_entropy")

    rng = np.random.default_rng(0)
    flow, distance = rng.integers(0, 50, (3, 9, 9)), rng.integers(1, 9, (10, 10))
    plant = dflpb.Problem(flow, distance, 30, budget=[0, 100, 100])
    cost, plan = extension.solve(plant, rounds=30, population=500)
    assert reference.is_feasible(plant, plan.tolist())
    assert cost == reference.cost(plant, plan.tolist())
    assert cost < blocks.evaluate(plant, blocks.sample(plant, count=15_000)).min()
    with pytest.raises(dflpb.InputError, match="must be a Problem"):
        extension.solve("plant.json")


def test_the_gearbox_works_is_what_its_script_makes_and_its_budget_binds():
    problem = dflpb.read(EXAMPLES / "gearbox_works.json")
    assert problem == runpy.run_path(str(EXAMPLES / "gearbox_works.py"))["gearbox_works"]()
    free = dflpb.solve(problem.replace(budget=None), iterations=100_000)
    assert free.spend[0] > problem.budget[0]
