"""What the kinds of problem share: an immutable face on a Model."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable
from typing import Any, Generic, NoReturn, Self, TypeVar

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.types import Names, Numbers, Plan
from dflpb._model.model import Model

M = TypeVar("M", bound=Model, covariant=True)


class BaseProblem(Generic[M]):
    """Shows each of the model's arguments as a read-only attribute."""

    flow: Numbers | None
    shift_cost: Numbers | None
    shift_cost_per_distance: Numbers | None
    budget: Numbers | None
    carry_over: bool
    initial_layout: Plan | None
    discount_rate: float
    departments: Names
    periods: Names
    name: str | None

    _model: M
    _rebuild: Callable[[dict[str, Any], dict[str, Any]], Self]  # from arguments, and changes

    def __init__(self, model: M) -> None:
        if "_model" in vars(self):
            self._refuse_change()
        shown = {key: _frozen(getattr(model, key)) for key in model.parameters}
        vars(self).update(shown, _model=model)

    def replace(self, **changes: Any) -> Self:
        """A copy with some of the constructor's arguments changed."""
        return self._rebuild(self._model.arguments(), changes)

    @property
    def n_departments(self) -> int:
        return len(self.departments)

    @property
    def n_periods(self) -> int:
        return len(self.periods)

    def _refuse_change(self, *_: object) -> NoReturn:
        raise AttributeError("a Problem is immutable; replace() makes a changed copy")

    __setattr__ = __delattr__ = _refuse_change

    def __reduce__(self) -> tuple[Any, ...]:
        return self._rebuild, (self._model.arguments(), {})

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, BaseProblem):
            return NotImplemented
        mine, theirs = self._model.arguments(), model_of(other).arguments()
        return mine.keys() == theirs.keys() and all(
            np.array_equal(mine[key], theirs[key]) for key in mine
        )

    def __hash__(self) -> int:
        return hash(tuple(self._model.axes.values()))

    def __repr__(self) -> str:
        title = "" if self.name is None else f" {self.name!r}"
        budget = "no budget" if self.budget is None else "a budget"
        return f"<{type(self).__name__}{title}: {self._model.size_in_words()}, {budget}>"


def model_of(problem: BaseProblem[M]) -> M:
    """The package's one way in, so that a problem's public names stay few."""
    return problem._model  # noqa: SLF001


def require_problem(given: object, caller: str = "", kind: type = BaseProblem) -> None:
    if not isinstance(given, kind):
        demand = f"{caller} needs" if caller else "problem must be"
        hint = (
            "this works on locations only" if isinstance(given, BaseProblem) else "see dflpb.read"
        )
        raise InputError(f"{demand} a Problem, not {type(given).__name__}; {hint}")


def refuse_unknown(caller: str, given: Iterable[str], known: Container[str]) -> None:
    for key in given:
        if key not in known:
            raise TypeError(f"{caller} got an unexpected keyword argument {key!r}")


def _frozen(value: object) -> object:
    """Arrays become views of a read-only base, so that nobody can set them writeable again."""
    if not isinstance(value, np.ndarray):
        return value
    for array in (value.base, value):
        if isinstance(array, np.ndarray):
            array.flags.writeable = False
    return value.view()
