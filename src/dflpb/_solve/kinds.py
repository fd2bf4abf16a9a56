"""Which solver takes which kind of problem."""

from collections.abc import Iterable

from dflpb._base.errors import InputError
from dflpb._base.validation import suggestion
from dflpb._model.areas.model import AreaModel
from dflpb._model.kinds import AnyProblem, model_of, require_problem
from dflpb._model.locations.model import LocationModel
from dflpb._solve.areas import solver as areas
from dflpb._solve.locations import solver as locations
from dflpb._solve.solver import Method, Solver

SOLVERS: dict[type, Solver] = {LocationModel: locations.SOLVER, AreaModel: areas.SOLVER}
METHODS = tuple({name: None for solver in SOLVERS.values() for name in solver.methods})


def solver_for(problem: AnyProblem, caller: str = "") -> Solver:
    require_problem(problem, caller)
    return SOLVERS[type(model_of(problem))]


def check_method_name(name: str) -> None:
    if name not in METHODS:
        hint = suggestion(name, METHODS)
        raise InputError(f"unknown method {name!r}: the methods are {', '.join(METHODS)}{hint}")


def find_method(problem: AnyProblem, name: str, options: Iterable[str] = ()) -> Method:
    """The method, once it is known to take this kind of problem and these options."""
    check_method_name(name)
    methods = SOLVERS[type(model_of(problem))].methods
    if name not in methods:
        kind = type(problem).__name__
        raise InputError(f"method {name!r} takes no {kind}; use one of {', '.join(methods)}")
    for option in options:
        if option not in (own := methods[name].options()):
            hint = suggestion(option, [*own, "time_limit", "iterations", "threads", "target"])
            raise InputError(f"method {name!r} has no option {option!r}{hint}")
    return methods[name]
