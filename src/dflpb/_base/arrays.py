"""Makes NumPy arrays of other libraries' arrays, without importing any of those libraries."""

from __future__ import annotations

import array
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dflpb._base.errors import InputError


def is_array(value: object) -> bool:
    """Also NumPy's scalars, frames, tensors and sparse matrices."""
    return hasattr(value, "shape") or hasattr(value, "__array__") or isinstance(value, array.array)


def plain_array(place: str, value: Any) -> NDArray[Any]:
    """With the same type of number, and no copy if none is needed."""
    if type(value) is np.ndarray:
        return value
    if isinstance(value, np.ndarray) and np.ma.is_masked(value):
        raise InputError(f"{place} has masked entries; fill them first")
    try:
        return np.asarray(_dense(value))
    except (TypeError, ValueError, RuntimeError) as error:
        kind = type(value).__name__
        raise InputError(f"{place} is a {kind} that NumPy cannot read ({error!s:.100})") from None


def _dense(value: Any) -> Any:
    kind = type(value)  # a frame has its columns as attributes
    for method in ("detach", "to_dense", "cpu", "toarray"):  # PyTorch's, and SciPy's
        if hasattr(kind, method):
            value = getattr(value, method)()
    if hasattr(kind, "todense") and not hasattr(kind, "toarray"):
        return value.todense()
    return value.float() if str(getattr(value, "dtype", "")) == "torch.bfloat16" else value


def is_narrow(dtype: Any) -> bool:
    """Whether these are floats of less than double precision."""
    return bool(getattr(dtype, "kind", "") == "f" and getattr(dtype, "itemsize", 8) < 8)


def widened(values: NDArray[Any]) -> NDArray[np.float64]:
    """Narrow floats as the short decimals that they stand for.

    In single precision 0.1 is 0.10000000149, and twice that would not fit a budget of 0.2.
    """
    wide = values.astype(np.float64, order="C")
    flat = wide.reshape(-1)
    with np.errstate(invalid="ignore"):
        left = np.flatnonzero((flat != np.rint(flat)) & (np.abs(flat) > 1e-15))
    sure = np.finfo(values.dtype).precision
    for digits in (sure, sure + 1):
        exact = flat[left]
        decimals = digits - 1 - np.floor(np.log10(np.abs(exact))).astype(int)
        scale = np.array([float(10**k) for k in range(23)])[decimals.clip(0, 22)]
        short = np.rint(exact * scale) / scale
        same = short.astype(values.dtype) == exact
        flat[left[same]], left = short[same], left[~same]
    return wide
