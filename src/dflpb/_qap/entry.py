"""A drop-in replacement for `scipy.optimize.quadratic_assignment`."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from typing import Any

from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult, OptimizeWarning

from dflpb._base.errors import InputError
from dflpb._base.shutdown import delays_exit
from dflpb._qap.faq import faq
from dflpb._qap.instance import Answer, Instance
from dflpb._qap.randomness import LEGACY, WARNS, as_generator, warn_of_legacy
from dflpb._qap.search import search
from dflpb._qap.two_opt import two_opt

# A method's own options are its keyword-only arguments.
_METHODS: dict[str, Callable[..., Answer]] = {"faq": faq, "2opt": two_opt, "search": search}


def quadratic_assignment(
    A: ArrayLike, B: ArrayLike, method: str = "faq", options: Mapping[str, Any] | None = None
) -> OptimizeResult:
    """Looks for the permutation p with the least sum of `A[i, k] * B[p[i], p[k]]`.

    Takes and returns what `scipy.optimize.quadratic_assignment` does, and adds a method.
    No method proves its answer optimal.

    Args:
        A, B: Square matrices of one size, such as flows and distances.
        method: "faq" (Frank-Wolfe on doubly stochastic matrices), "2opt" (pair swaps down to a
            local optimum) or "search" (dflpb's own search, which gives the best answers).
        options: For every method, `maximize`, `partial_match` (rows of a node of A and the node
            of B that it is fixed to) and `rng`. For "faq", `P0`, `shuffle_input`, `maxiter` and
            `tol`. For "2opt", `partial_guess`. For "search", `time_limit` in seconds and
            `threads`. Any other option is ignored with an `OptimizeWarning`.

    Returns:
        An `OptimizeResult` with the permutation `col_ind`, its sum `fun`, and `nit` iterations.
    """
    name = method.lower() if isinstance(method, str) else None
    if name not in _METHODS:
        raise InputError(f"method {method} must be in {list(_METHODS)}.")
    apply = _METHODS[name]
    given = dict(options or {})
    rng = given.pop("rng", None)
    maximize = bool(given.pop("maximize", False))
    matches = given.pop("partial_match", None)
    own = {key: given.pop(key) for key in apply.__kwdefaults__ or () if key in given}
    if given:
        unknown = ", ".join(map(str, given))
        warnings.warn(f"Unknown solver options: {unknown}", OptimizeWarning, stacklevel=2)
    legacy = LEGACY and name != "search"
    if legacy and WARNS:
        warn_of_legacy(rng)

    instance = Instance(A, B, maximize, matches)
    with delays_exit(name == "faq"):  # the one that calls BLAS
        permutation, iterations = apply(instance, as_generator(rng, legacy), **own)
    return OptimizeResult(col_ind=permutation, fun=instance.total(permutation), nit=iterations)
