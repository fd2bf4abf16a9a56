"""The methods and bounds for an AreaProblem."""

from dflpb._solve.areas import bound, search
from dflpb._solve.areas.batch import costs
from dflpb._solve.areas.run import AreaRun
from dflpb._solve.solver import Method, Solver

SOLVER = Solver(
    run=AreaRun,
    methods={
        "auto": Method(lambda: search, stands_for="search", settle=search.settle),
        "search": Method(lambda: search),
    },
    ladder=lambda: bound,
    prove_quickly=bound.prove_quickly,
    costs=costs,
    quickest=lambda problem: "search",
)
