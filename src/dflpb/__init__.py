"""Plans where a plant's departments stand in each period, within a budget for moves.

The public interface is `__all__` and the modules whose names have no leading underscore.
"""

import typing as _typing
from importlib import import_module as _import_module

from dflpb import _former_modules
from dflpb._base import instruction_set as _instruction_set
from dflpb._base.errors import InfeasibleError, InputError, InputWarning, Interrupted, NoPlanError
from dflpb._model.area_problem import AreaProblem
from dflpb._model.breakdown import Breakdown, Move
from dflpb._model.problem import Problem
from dflpb._model.result import Result
from dflpb._plans import breakdown
from dflpb._solve.entry import evaluate, solve
from dflpb._version import __version__

if _typing.TYPE_CHECKING:
    from dflpb import blocks, inputs, paper, plot
    from dflpb._analysis.budget_frontier import frontier
    from dflpb._analysis.fuzzy import solve_fuzzy
    from dflpb._analysis.results import Frontier, Sensitivity, Uncertainty
    from dflpb._analysis.scenarios import solve_scenarios
    from dflpb._analysis.sensitivity import sensitivity
    from dflpb._capi import get_include
    from dflpb._check import Check
    from dflpb._check.entry import check
    from dflpb._compare.results import Comparison
    from dflpb._compare.study import compare
    from dflpb._io.entry import read, read_result
    from dflpb._model.area_generator import generate_area_plant
    from dflpb._model.generator import generate_plant
    from dflpb._qap.entry import quadratic_assignment
    from dflpb._report.page import report
    from dflpb._solve.lower_bound import lower_bound
    from dflpb._write import write

__all__ = [
    "AreaProblem",
    "Breakdown",
    "Check",
    "Comparison",
    "Frontier",
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Move",
    "NoPlanError",
    "Problem",
    "Result",
    "Sensitivity",
    "Uncertainty",
    "__version__",
    "blocks",
    "breakdown",
    "check",
    "compare",
    "evaluate",
    "frontier",
    "generate_area_plant",
    "generate_plant",
    "get_include",
    "inputs",
    "lower_bound",
    "paper",
    "plot",
    "quadratic_assignment",
    "read",
    "read_result",
    "report",
    "sensitivity",
    "solve",
    "solve_fuzzy",
    "solve_scenarios",
    "write",
]

# Imported on first use, which keeps `import dflpb` light.
_LAZY = {
    "Check": "_check",
    "Comparison": "_compare.results",
    "Frontier": "_analysis.results",
    "Sensitivity": "_analysis.results",
    "Uncertainty": "_analysis.results",
    "check": "_check.entry",
    "compare": "_compare.study",
    "frontier": "_analysis.budget_frontier",
    "generate_area_plant": "_model.area_generator",
    "generate_plant": "_model.generator",
    "get_include": "_capi",
    "lower_bound": "_solve.lower_bound",
    "quadratic_assignment": "_qap.entry",
    "read": "_io.entry",
    "read_result": "_io.entry",
    "report": "_report.page",
    "sensitivity": "_analysis.sensitivity",
    "solve_fuzzy": "_analysis.fuzzy",
    "solve_scenarios": "_analysis.scenarios",
    "write": "_write",
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if name not in _LAZY:
        return _import_module(f"{__name__}.{name}")
    found = globals()[name] = getattr(_import_module(f"{__name__}.{_LAZY[name]}"), name)
    return found


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def _result_html(result: Result) -> str:
    from dflpb._report.notebook import result_html

    return result_html(result)


Result._repr_html_ = _result_html
_former_modules.register()
_instruction_set.follow_environment()
