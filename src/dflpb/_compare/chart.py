"""The picture of a comparison: gaps on the left, times on the right, a band for each case."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from dflpb._base.errors import InputError
from dflpb._base.files import PathLike, atomic_write
from dflpb._compare.rows import Row, gap
from dflpb._solve.kinds import METHODS

FORMATS = ("png", "svg", "pdf")
# A method looks the same in every chart, and can be told apart without colour.
_COLOURS = ("#1c2733", "#0072b2", "#56b4e9", "#d55e00", "#009e73", "#e69f00", "#cc79a7")
_STYLES = dict(zip(METHODS, zip(_COLOURS, "*oPsD^v", strict=True), strict=True))
MOST_INCHES = 200


def check_can_draw(path: PathLike | None) -> None:
    if path is not None and Path(path).suffix.lower()[1:] not in FORMATS:
        raise InputError(f"cannot write {path}: a plot is .png, .svg or .pdf")
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise ImportError("a plot needs matplotlib: pip install matplotlib") from None


def draw(rows: Sequence[Row], path: PathLike | None) -> Any:
    check_can_draw(path)
    from matplotlib.figure import Figure

    rows = [row for row in rows if row.runs]
    if not rows:
        raise InputError("there is nothing to plot: no run has finished")
    cases = {(row.instance, row.budget_type): row for row in rows}
    methods = list(dict.fromkeys(row.method for row in rows))
    height = 1.5 + len(cases) * max(0.35, 0.14 * len(methods))
    figure = Figure(figsize=(10, min(height, MOST_INCHES)), layout="constrained")
    gaps, times = figure.subplots(1, 2, sharey=True, width_ratios=(2, 1))

    bands = {case: k for k, case in enumerate(cases)}
    for k, method in enumerate(methods):
        own = [row for row in rows if row.method == method]
        shift = 0.8 * ((k + 0.5) / len(methods) - 0.5)
        heights = [bands[row.instance, row.budget_type] + shift for row in own]
        colour, marker = _STYLES[method]
        best, mean, worst = zip(*map(_percents, own), strict=True)
        gaps.hlines(heights, best, worst, color=colour, linewidth=1.2)
        gaps.plot(mean, heights, marker, color=colour, markersize=5, label=method, clip_on=False)
        times.plot([row.seconds for row in own], heights, marker, color=colour, markersize=5)

    gaps.set_yticks(range(len(cases)), map(_label, cases.values()), parse_math=False, usetex=False)
    gaps.set_ylim(len(cases) - 0.5, -0.5)
    # Logarithmic above 0.1%, so that a weak method does not hide the differences of strong ones.
    gaps.set_xscale("symlog", linthresh=0.1, linscale=0.5)
    gaps.set_xlim(-0.02, max(1.0, 1.3 * gaps.dataLim.x1) if math.isfinite(gaps.dataLim.x1) else 1)
    gaps.xaxis.set_major_formatter("{x:g}%")
    gaps.set_xlabel("Above the best cost found: mean, and best to worst")
    times.set_xscale("log")
    low, high = (math.log10(seconds) for seconds in times.dataLim.intervalx)
    times.set_xlim(10 ** math.floor(low - 0.05), 10 ** math.ceil(high + 0.05))
    times.xaxis.set_major_formatter("{x:g}")
    times.xaxis.set_minor_formatter("")
    times.set_xlabel("Mean seconds")
    for axes in (gaps, times):
        axes.grid(axis="x", color="#d9e2ec")
        axes.tick_params(axis="y", length=0)
        axes.spines[["top", "right", "left"]].set_visible(False)
        for band in range(0, len(cases), 2):
            axes.axhspan(band - 0.5, band + 0.5, color="#f3f6f9", zorder=0)
    figure.legend(loc="outside upper center", ncols=len(methods), frameon=False)

    if path is not None:
        with atomic_write(path) as file:
            figure.savefig(file, format=Path(path).suffix.lower()[1:], dpi=120)
    return figure


def _percents(row: Row) -> tuple[float, ...]:
    """The best, mean and worst gaps. One above a cost of zero has no size, and is left out."""
    assert row.best_gap is not None and row.gap is not None
    assert row.worst is not None and row.reference is not None
    gaps = (row.best_gap, row.gap, gap(row.worst, row.reference))
    return tuple(100 * share if math.isfinite(share) else math.nan for share in gaps)


def _label(row: Row) -> str:
    name = "".join(c if c.isprintable() else " " for c in row.instance)
    name = name if len(name) <= 30 else f"{name[:15]}…{name[-14:]}"
    budget = "" if row.budget_type == "given" else f", {row.budget_type}"
    return f"{name}{budget}{' (proven)' if row.optimal else ''}"
