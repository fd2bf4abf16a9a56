"""Rectangles as arrays whose last axis is x, y, width, height."""

from __future__ import annotations

import numpy as np

from dflpb._base.types import Reals


def centres(rectangles: Reals) -> Reals:
    return rectangles[..., :2] + rectangles[..., 2:] / 2


def ends(rectangles: Reals) -> Reals:
    return rectangles[..., :2] + rectangles[..., 2:]


def intersection(a: Reals, b: Reals) -> Reals:
    """A side is negative where there is a gap that wide."""
    low = np.maximum(a[..., :2], b[..., :2])
    return np.concatenate([low, np.minimum(ends(a), ends(b)) - low], axis=-1)


def overlap(a: Reals, b: Reals) -> Reals:
    """How deep one reaches into the other. If negative, they are that far apart in x or in y."""
    return np.asarray(intersection(a, b)[..., 2:].min(axis=-1))


def overhang(inner: Reals, outer: Reals) -> Reals:
    """How far `inner` sticks out of `outer`; not positive if it is inside."""
    beyond = np.maximum(outer[..., :2] - inner[..., :2], ends(inner) - ends(outer))
    return np.asarray(beyond.max(axis=-1))


def widened(rectangles: Reals, margin: float) -> Reals:
    """By `margin` on every side."""
    return rectangles + np.array([-margin, -margin, 2 * margin, 2 * margin], np.float64)


def covered_area(rectangles: Reals) -> float:
    """Of their union."""
    rectangles = rectangles[(rectangles[:, 2:] > 0).all(axis=1)]
    if not len(rectangles):
        return 0.0
    edges = np.concatenate([rectangles[:, :2], ends(rectangles)])
    (xs, x), (ys, y) = (np.unique(column, return_inverse=True) for column in edges.T)
    covered = np.zeros((len(xs) - 1, len(ys) - 1), bool)
    for left, right, bottom, top in zip(*x.reshape(2, -1), *y.reshape(2, -1), strict=True):
        covered[left:right, bottom:top] = True
    heights = np.diff(ys)
    return float(np.diff(xs) @ [heights[column].sum() for column in covered])
