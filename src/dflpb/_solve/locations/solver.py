"""The methods and bounds for a Problem."""

from dflpb._solve.locations.batch import costs
from dflpb._solve.locations.quick_bound import prove_quickly
from dflpb._solve.locations.run import LocationRun
from dflpb._solve.solver import Method, Solver

FEW_LOCATIONS = 8  # up to here a proof for one period takes no longer than a search
_METHODS = "dflpb._solve.locations.methods"

SOLVER = Solver(
    run=LocationRun,
    methods={
        "auto": Method(f"{_METHODS}.auto", stands_for="hybrid"),
        "hybrid": Method(f"{_METHODS}.hybrid"),
        "search": Method(f"{_METHODS}.search"),
        # Standing still often beats the paper's samples, and must not pass for one of them.
        "paper": Method(f"{_METHODS}.paper", offer_fallback=False, uses_start=False),
        "exact": Method(f"{_METHODS}.exact", uses_start=False, uses_seed=False),
        "annealing": Method(f"{_METHODS}.annealing"),
        "pairwise": Method(f"{_METHODS}.pairwise"),
    },
    ladder="dflpb._solve.locations.ladder",
    prove_quickly=prove_quickly,
    costs=costs,
    quickest=lambda problem: "auto" if problem.n_locations <= FEW_LOCATIONS else "search",
)
