"""The methods and bounds for a Problem."""

from dflpb._solve.locations.batch import costs
from dflpb._solve.locations.methods import annealing, pairwise, search
from dflpb._solve.locations.quick_bound import prove_quickly
from dflpb._solve.locations.run import LocationRun
from dflpb._solve.solver import Ladder, Method, Solver, Steps

FEW_LOCATIONS = 8  # up to here a proof for one period takes no longer than a search


def _auto() -> Steps:
    from dflpb._solve.locations.methods import auto

    return auto


def _hybrid() -> Steps:
    from dflpb._solve.locations.methods import hybrid

    return hybrid


def _paper() -> Steps:
    from dflpb._solve.locations.methods import paper

    return paper


def _exact() -> Steps:
    from dflpb._solve.locations.methods import exact

    return exact


def _settle(run: LocationRun) -> bool:
    from dflpb._solve.locations.methods import auto

    return auto.settle(run)


def _ladder() -> Ladder:
    from dflpb._solve.locations import ladder

    return ladder


SOLVER = Solver(
    run=LocationRun,
    methods={
        "auto": Method(_auto, stands_for="hybrid", settle=_settle),
        "hybrid": Method(_hybrid),
        "search": Method(lambda: search),
        # Standing still often beats the paper's samples, and must not pass for one of them.
        "paper": Method(_paper, offer_fallback=False, uses_start=False),
        "exact": Method(_exact, uses_start=False, uses_seed=False),
        "annealing": Method(lambda: annealing),
        "pairwise": Method(lambda: pairwise),
    },
    ladder=_ladder,
    prove_quickly=prove_quickly,
    costs=costs,
    quickest=lambda problem: "auto" if problem.n_locations <= FEW_LOCATIONS else "search",
)
