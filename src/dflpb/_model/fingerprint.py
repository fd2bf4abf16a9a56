"""Tells problems apart across processes and machines."""

import hashlib

import numpy as np

from dflpb._model.kinds import AnyProblem, model_of

_LABELS = ("name", "departments", "locations", "periods", "coordinates", "unit")


def fingerprint(problem: AnyProblem, *, labels: bool = True) -> str:
    """Differs when any number or rule does; with `labels`, also when a name does."""
    digest = hashlib.sha256()
    for name, value in sorted(model_of(problem).arguments().items()):
        if labels or name not in _LABELS:
            array = np.ascontiguousarray(value, np.asarray(value).dtype.newbyteorder("<"))
            digest.update(f"{name} {array.dtype.str} {array.shape}".encode())
            digest.update(array.data)
    return digest.hexdigest()
