"""The core's passes over a window, against dense matrices."""

import numpy as np
import pytest
from scipy.linalg import hadamard

from dflpb._core import window


@pytest.mark.usefixtures("instruction_set")
@pytest.mark.parametrize(("order", "stages", "limits", "scale"), [(1, 1, 1, 0.5), (4, 2, 2, 0)])
def test_equals_dense_products(order, stages, limits, scale):
    n, orbits, modes, rng = 3, 7, 2, np.random.default_rng(0)
    blocks, side = stages * n, stages * n * orbits

    def draw(*shape):
        return rng.normal(size=shape).astype(np.float32)

    basis, charges = draw(order, orbits, modes), draw(limits, stages, n, orbits)
    state, source = draw(order, side, side), draw(order, side, side)
    products = np.maximum(state - scale * source, 0) if scale else source
    rows = [
        np.vstack(
            [
                np.kron(np.eye(blocks), basis[g].T),
                np.kron(np.eye(stages), np.tile(np.eye(orbits), n)),
                charges.reshape(limits, side) * (g == 0),
                np.kron(np.eye(blocks), basis[0, :, :1].T) * (g == 0),
            ]
        )
        for g in range(order)
    ]

    digest, scaled = draw(order, len(rows[0]), side), products + 0.7 * (state - products)
    window.digest(basis, charges, digest, state, source, scale, 0.7)
    expected = np.array(rows) @ np.tensordot(hadamard(order), 2 * products - scaled, 1)
    expected[:, -blocks:] = 0
    assert state == pytest.approx(scaled, abs=1e-5)
    assert digest == pytest.approx(expected, abs=1e-4)

    digest, cut = draw(*digest.shape), blocks * modes
    halves = [r[cut:].T @ d[cut:] for r, d in zip(rows, digest, strict=True)]
    whole = [r[:cut].T @ d[:cut] + h + h.T for r, d, h in zip(rows, digest, halves, strict=True)]
    multipliers, found = np.tensordot(hadamard(order), whole, 1) / order, np.empty(state.shape)
    window.expand(*(array.astype(float) for array in (basis, charges, digest)), found)
    assert found == pytest.approx(multipliers, abs=1e-9)

    products = np.maximum(state - scale * source, 0) if scale else source
    expected = state + 1.5 * (products - state - multipliers)
    window.relax(basis, charges, digest, state, source, scale, 1.5)
    assert state == pytest.approx(expected, abs=1e-4)
