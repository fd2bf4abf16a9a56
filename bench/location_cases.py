"""The plants on locations on which `bench.recipes` measures the search."""

import dflpb


def cases():
    limits = {"iterations": 500_000}
    return {"plain": [(dflpb.generate_plant(n, 5, seed=n), limits) for n in (15, 30)]}
