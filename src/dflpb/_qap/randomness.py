"""The `rng` option, read as the installed SciPy reads it, so that a changed import draws alike."""

from __future__ import annotations

import numbers
import warnings
from typing import Any

import numpy as np
import scipy

from dflpb._base.errors import InputError

SCIPY = tuple(int(part) for part in scipy.__version__.split(".")[:2])
LEGACY = SCIPY < (1, 18)  # an integer seeds a RandomState, and None means the global state
WARNS = LEGACY and SCIPY >= (1, 15)

_ADVICE = "Pass a `np.random.Generator` as the `rng` option."


def as_generator(rng: Any, legacy: bool) -> Any:
    """Something with the `permutation`, `uniform` and `bytes` of a Generator."""
    if rng is np.random or (legacy and rng is None):
        return np.random
    if isinstance(rng, np.random.Generator | np.random.RandomState):
        return rng
    try:
        if legacy and isinstance(rng, numbers.Integral):
            return np.random.RandomState(int(rng))
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise InputError(f"rng={rng!r:.60} cannot be used to seed a generator: {error}") from None


def warn_of_legacy(rng: Any) -> None:
    """Warns where SciPy does. The messages begin alike, so that callers' filters still apply."""
    category: type[Warning] = FutureWarning
    if isinstance(rng, np.random.RandomState):
        category = DeprecationWarning
        message = "Use of `RandomState` with `quadratic_assignment` is deprecated in SciPy."
    elif isinstance(rng, numbers.Integral):
        message = (
            "The behavior when the rng option is an integer is changing in SciPy; "
            "here it seeds a `RandomState`."
        )
    elif (rng is None or rng is np.random) and _global_state_is_seeded():
        message = (
            "The NumPy global RNG was seeded by calling `np.random.seed`; "
            "SciPy will stop drawing from it."
        )
    else:
        return
    warnings.warn(f"{message} {_ADVICE}", category, stacklevel=3)


def _global_state_is_seeded() -> bool:
    # np.random.seed discards the seed sequence that the generator was born with.
    random: Any = np.random  # NumPy's stubs lack get_bit_generator
    return getattr(random.get_bit_generator(), "seed_seq", None) is None
