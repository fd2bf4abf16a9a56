"""The C interface as an extension built against version 1 sees it, whatever the header becomes."""

import ctypes
import gc
from ctypes import CFUNCTYPE, POINTER, PYFUNCTYPE, c_int, c_int32, c_size_t, c_uint64, c_void_p

import numpy as np
import pytest

import dflpb
from dflpb import _capi, blocks
from tests import reference
from tests.solve.locations.test_sampler import random_table, solvable
from tests.solve.test_evaluate import plans_for
from tests.test_examples import build_extension, require_compiler

OK, BAD_PLAN, BAD_TABLE, INFEASIBLE, NOT_EXACT, NO_MEMORY = range(6)


class Face(ctypes.Structure):
    _fields_ = tuple((name, c_int32) for name in ("periods", "departments", "locations", "exact"))


class Api(ctypes.Structure):
    _fields_ = (
        ("version", ctypes.c_uint32),
        ("open", PYFUNCTYPE(POINTER(Face), ctypes.py_object)),
        ("close", PYFUNCTYPE(None, c_void_p)),
        ("evaluate", CFUNCTYPE(c_int, c_void_p, c_void_p, c_size_t, c_void_p, c_void_p)),
        ("evaluate_exact", CFUNCTYPE(c_int, c_void_p, c_void_p, c_size_t, c_void_p, c_void_p)),
        ("sample", CFUNCTYPE(c_int, c_void_p, c_void_p, c_uint64, c_uint64, c_size_t, c_void_p)),
        ("message", CFUNCTYPE(ctypes.c_char_p, c_int)),
    )


pointer_in = PYFUNCTYPE(POINTER(Api), ctypes.py_object, ctypes.c_char_p)
api = pointer_in(("PyCapsule_GetPointer", ctypes.pythonapi))(_capi.api, b"dflpb._capi.api").contents


def test_it_gives_what_python_does():
    for seed, problem in solvable(range(30), departments=7):
        handle = api.open(problem)
        face, table = handle.contents, random_table(problem, seed)
        assert (face.periods, face.departments, face.locations) == table.shape
        expected = blocks.sample(problem, table, 50, seed=seed)[20:]
        plans, costs = np.empty_like(expected), np.empty(30)
        assert api.sample(handle, table.ctypes.data, seed, 20, 30, plans.ctypes.data) == OK
        assert (plans == expected).all()
        assert api.evaluate(handle, plans.ctypes.data, 30, costs.ctypes.data, None) == OK
        assert (costs == dflpb.evaluate(problem, plans)).all()
        status = api.evaluate_exact(handle, plans.ctypes.data, 30, costs.ctypes.data, None)
        assert status == (OK if face.exact else NOT_EXACT)
        assert face.exact == isinstance(dflpb.evaluate(problem, plans[0]), int)
        api.close(handle)


def test_a_handle_outlives_its_problem_and_is_exact_beyond_doubles():
    handle = api.open(dflpb.Problem([[2**57 + 1]], [[3]]))
    gc.collect()
    plan, cost = c_int32(0), ctypes.c_int64()
    assert api.evaluate_exact(handle, ctypes.byref(plan), 1, ctypes.byref(cost), None) == OK
    assert cost.value == 3 * (2**57 + 1)
    api.close(handle)
    api.close(None)


def test_faults_come_back_as_statuses():
    problem = reference.random_problem(0, departments=4).replace(
        shift_cost=5, budget=None, initial_layout=range(4), allowed=None
    )
    problem = problem.replace(
        budget=[0] * problem.n_periods, allowed=1 - np.eye(4, problem.n_locations)
    )
    handle, plans, table = api.open(problem), plans_for(problem, 5), random_table(problem, 0)
    costs, faulty = np.empty(5), c_size_t()
    plans[3, 0, 0] = 2**31 - 1
    status = api.evaluate(handle, plans.ctypes.data, 5, costs.ctypes.data, ctypes.byref(faulty))
    assert (status, faulty.value) == (BAD_PLAN, 3)
    assert (costs[:3] == dflpb.evaluate(problem, plans[:3])).all()
    assert api.sample(handle, None, 0, 0, 5, plans.ctypes.data) == INFEASIBLE
    table[-1, -1, -1] = np.nan
    assert api.sample(handle, table.ctypes.data, 0, 0, 5, plans.ctypes.data) == BAD_TABLE
    api.close(handle)
    assert len({api.message(status) for status in range(7)}) == 7
    with pytest.raises(dflpb.InputError, match="must be a Problem"):
        api.open(3)


SOURCE = """
#include "dflpb.h"
static PyObject* version(PyObject* self, PyObject* unused) {
  const dflpb_api* api = dflpb_import();
  return api ? PyLong_FromLong(api->version) : NULL;
}
static PyMethodDef methods[] = {{"version", version, METH_NOARGS, NULL}, {NULL, NULL, 0, NULL}};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "plain", NULL, -1, methods};
PyMODINIT_FUNC PyInit_plain(void) { return PyModule_Create(&definition); }
"""
SETUP = """
import dflpb, setuptools
plain = setuptools.Extension("plain", ["plain.c"], include_dirs=[dflpb.get_include()])
setuptools.setup(name="plain", ext_modules=[plain])
"""


def test_the_header_is_plain_c_and_refuses_an_older_dflpb(tmp_path, monkeypatch):
    require_compiler()
    (tmp_path / "plain.c").write_text(SOURCE)
    (tmp_path / "setup.py").write_text(SETUP)
    plain = build_extension(tmp_path, "plain")
    assert plain.version() == api.version >= 1

    older, name = Api(version=0), b"dflpb._capi.api"
    new_capsule = PYFUNCTYPE(ctypes.py_object, c_void_p, ctypes.c_char_p, c_void_p)
    capsule = new_capsule(("PyCapsule_New", ctypes.pythonapi))(ctypes.byref(older), name, None)
    monkeypatch.setattr(_capi, "api", capsule)
    with pytest.raises(ImportError, match="has version 0; upgrade dflpb"):
        plain.version()
