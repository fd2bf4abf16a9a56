"""What came nearest when the search found no plan, and what to loosen."""

from __future__ import annotations

from itertools import compress

from dflpb._base.names import listed
from dflpb._base.text import amount
from dflpb._base.types import Plan
from dflpb._model.areas.arguments import in_use
from dflpb._model.areas.model import AreaModel


def near_miss(model: AreaModel, nearest: Plan | None) -> str:
    """`nearest` may leave departments out and exceed the budget."""
    if nearest is None:
        return "The search ended before it had tried a whole layout; give it longer"
    missing, misses, remedies = model.missing(nearest), [], list[str]()
    if missing.any():
        t = int(missing.sum(axis=1).argmax())
        when = f" in period {model.periods[t]!r}" if len(model.periods) > 1 else ""
        misses.append(f"has no room for {listed(compress(model.departments, missing[t]))}{when}")
        remedies += filter(None, (row.remedy(model, t) for row in in_use(model).values()))
    if model.limit is not None:
        over = model.charged(model.spend(nearest)) - model.limit
        if over.max() > 0:
            t = int(over.argmax())
            when = "up to" if model.carry_over and t else "in"
            misses.append(
                f"is {amount(over[t])} over the budget {when} period {model.periods[t]!r}"
            )
        if over.max() > 0 or model.initial_layout is not None or len(model.periods) > 1:
            remedies.append("raise the budget")
    ways = listed([*remedies, "search for longer"], 8, quoted=False, last=", or ")
    return f"The nearest {' and '.join(misses) or 'breaks a rule'}. You could {ways}"
