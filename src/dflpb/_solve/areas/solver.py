"""The methods and bounds for an AreaProblem."""

from dflpb._solve.areas.batch import costs
from dflpb._solve.areas.bound import prove_quickly
from dflpb._solve.areas.run import AreaRun
from dflpb._solve.solver import Method, Solver

_SEARCH = "dflpb._solve.areas.search"

SOLVER = Solver(
    run=AreaRun,
    methods={"auto": Method(_SEARCH, stands_for="search"), "search": Method(_SEARCH)},
    ladder="dflpb._solve.areas.bound",
    prove_quickly=prove_quickly,
    costs=costs,
    quickest=lambda problem: "search",
)
