"""The exceptions and warnings that dflpb raises."""

from typing import Any


class InputError(ValueError):
    """A mistake in a problem, a file or a setting. The message names the cause and the place."""


class InfeasibleError(InputError):
    """It is proven that no plan keeps the rules, such as the allowed locations and the budget."""


class NoPlanError(InputError):
    """A search found no plan that keeps the rules, though there may be one."""


class InputWarning(UserWarning):
    """Input that can be used, but looks like a mistake."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve. `result` holds the best plan found until then."""

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return f"the best plan so far, in this exception's `result`, costs {self.result.cost}"
