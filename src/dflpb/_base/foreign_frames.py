"""Turns the labelled tables of polars, Arrow and xarray into pandas', which the rest can align."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from dflpb._base import limits
from dflpb._base.arrays import is_array, is_narrow, plain_array, widened
from dflpb._base.errors import InputError


def is_a(value: object, module: str, *kinds: str) -> bool:
    """Whoever has such an object has imported its module."""
    found = sys.modules.get(module)
    return found is not None and any(isinstance(value, getattr(found, k, ())) for k in kinds)


def is_foreign(value: object) -> bool:
    return (
        is_a(value, "polars", "DataFrame")
        or is_a(value, "pyarrow", "Table", "RecordBatch")
        or is_a(value, "xarray", "DataArray")
    )


def as_pandas(name: str, value: Any, *, index: bool = True) -> Any:
    """Any table as pandas' own, in double precision. What is no table stays as it is.

    With `index`, a first column of row labels becomes the index.
    """
    if isinstance(value, dict) and is_array(value):  # one of SciPy's, which is no mapping by label
        limits.check_shape(name, value.shape)  # type: ignore[attr-defined]
        return plain_array(name, value)
    if is_foreign(value):
        limits.check_shape(name, value.shape)
        if not is_a(value, "xarray", "DataArray"):
            value = _from_columns(name, value, index)
        elif not value.indexes:
            return value.to_numpy()
        elif value.ndim <= 2:
            value = value.to_pandas()
        elif value.dims[0] in value.indexes:
            labels = value.indexes[value.dims[0]]
            return {k: as_pandas(name, part) for k, part in zip(labels, value, strict=True)}
        else:
            return [as_pandas(name, part) for part in value]
    if is_a(value, "pandas", "Series") and is_narrow(value.dtype):
        return type(value)(_wide(value), value.index, name=value.name)
    if is_a(value, "pandas", "DataFrame") and any(map(is_narrow, value.dtypes)):
        value = value.copy()
        for k in np.flatnonzero(list(map(is_narrow, value.dtypes))).tolist():
            value.isetitem(k, _wide(value.iloc[:, k]))
    return value


def _wide(column: Any) -> Any:
    return widened(column.to_numpy(f"f{column.dtype.itemsize}", na_value=np.nan))


def _from_columns(name: str, table: Any, index: bool) -> Any:
    header = list(getattr(table, "column_names", None) or table.columns)
    if header == [f"column_{k}" for k in range(len(header))]:  # polars' own, for no labels
        return plain_array(name, table)
    try:
        import pandas
    except ImportError:
        raise InputError(
            f"{name} is a {type(table).__name__} with labels, and aligning them needs pandas; "
            "install it, or pass the numbers alone, in the order of the names"
        ) from None
    frame = pandas.DataFrame({label: np.asarray(table[label]) for label in header})
    first = frame.iloc[:, 0].tolist()
    is_square = sorted(map(str, first)) == sorted(header[1:])
    if index and header[1:] and (is_square or frame.dtypes.iloc[0].kind not in "biuf"):
        return frame.set_index(header[0])
    return frame
