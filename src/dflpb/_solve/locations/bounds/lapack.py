"""Symmetric eigenvectors in single precision, without the GIL.

NumPy always works in double precision, which takes nearly twice as long, and SciPy's wrapper holds
the GIL. So this calls the LAPACK routine that SciPy exports for compiled code.
"""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray

Singles = NDArray[np.float32]


@cache
def _ssyevd() -> Callable[..., None] | None:
    from scipy.linalg import cython_lapack

    capsule = getattr(cython_lapack, "__pyx_capi__", {}).get("ssyevd")
    if capsule is None:
        return None
    name_of = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)
    address_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    signature = name_of(("PyCapsule_GetName", ctypes.pythonapi))(capsule)
    if signature.count(b" int *") != 6:  # a build with other integers
        return None
    address = address_of(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, signature)
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 11)(address)


def eigh(matrix: Singles) -> tuple[Singles, Singles]:
    """Ascending eigenvalues, and the eigenvectors as rows."""
    size = len(matrix)
    if size > 16 and (routine := _ssyevd()) is not None:
        vectors, values = np.array(matrix, np.float32, order="C"), np.empty(size, np.float32)
        work = np.empty(2 * size * size + 80 * size, np.float32)
        places = np.empty(5 * size + 3, np.intc)
        counts = (size, len(work), len(places), 0)
        n, n_work, n_places, failure = (ctypes.pointer(ctypes.c_int(count)) for count in counts)
        a, w, room, indices = (array.ctypes.data for array in (vectors, values, work, places))
        routine(b"V", b"L", n, a, n, w, room, n_work, indices, n_places, failure)
        if failure[0] == 0:
            return values, vectors
    values, vectors = np.linalg.eigh(matrix)
    return values, vectors.T
