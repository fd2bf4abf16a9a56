from importlib import import_module

import pytest
from hypothesis import settings

from dflpb import _core

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(params=_core.instruction_sets())
def instruction_set(request):
    """Runs a test once on each instruction set that this CPU has."""
    before = _core.instruction_set()
    _core.use_instruction_set(request.param)
    yield request.param
    _core.use_instruction_set(before)


@pytest.fixture(autouse=True)
def _no_bound_unasked(request, monkeypatch):
    """Commands and reports would each spend seconds on it."""
    if "bounds_unasked" not in request.fixturenames:
        monkeypatch.setattr(import_module("dflpb._solve.lower_bound"), "UNASKED_SECONDS", 0)


@pytest.fixture
def bounds_unasked():
    """Lets commands and reports spend their usual time on the bound."""
