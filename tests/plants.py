"""Variants of the generated plants."""

import numpy as np


def with_even_flows(plant):
    """Flows in proportion to their square roots, with about the same sum."""
    roots = np.sqrt(plant.flow)
    return plant.replace(flow=np.rint(roots * plant.flow.sum() / roots.sum()).astype(np.int64))
