"""A result for people: the HTML page, the workbook and the CSV file."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dflpb._model.result import Result


def report(
    result: Result,
    path: str | os.PathLike[str],
    *,
    frontier: Any = None,
    sensitivity: Any = None,
    uncertainty: Any = None,
) -> None:
    """Writes a plan as one HTML file that works offline and prints well.

    Args:
        result: What `solve` returned.
        path: The file to write. It is replaced whole or not at all.
        frontier: What `dflpb.frontier` returned, for a section on the budget.
        sensitivity: What `dflpb.sensitivity` returned, for a section on costs that change.
        uncertainty: What `dflpb.solve_scenarios` or `dflpb.solve_fuzzy` returned.
    """
    from dflpb._report.page import write_report

    write_report(result, path, frontier=frontier, sensitivity=sensitivity, uncertainty=uncertainty)
