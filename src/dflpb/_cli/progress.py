"""A bar on standard error while a solve runs, if that is a terminal. It leaves no trace."""

from __future__ import annotations

import math
import sys
import time
from contextlib import suppress
from typing import TYPE_CHECKING

from dflpb._base.text import amount, gap_percent
from dflpb._cli import console
from dflpb._model.result import Result

if TYPE_CHECKING:
    import rich.progress

_REDRAW_SECONDS = 0.1


class Progress:
    """Fills over the time limit, and pulses where that is infinite."""

    def __init__(self, time_limit: float) -> None:
        self._limit = time_limit if math.isfinite(time_limit) else None
        self._bar = _make_bar() if console.is_terminal(sys.stderr) else None
        if self._bar is not None:
            self._task = self._bar.add_task("", total=self._limit, clock="", best="")
        self._began = self._drawn = time.monotonic()

    def __enter__(self) -> None:
        self._began = time.monotonic()
        if self._bar is not None:
            with suppress(OSError):
                self._bar.start()

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            with suppress(OSError):  # the terminal was closed, and the plan is yet to be saved
                self._bar.stop()

    def begin(self, step: str) -> None:
        if self._bar is not None:
            self._bar.update(self._task, description=step, best="")
            self._draw()

    def show(self, so_far: Result) -> None:
        if self._bar is not None and time.monotonic() - self._drawn >= _REDRAW_SECONDS:
            gap = f", gap {gap_percent(so_far.gap)}" if math.isfinite(so_far.gap) else ""
            self._bar.update(self._task, best=f"best {amount(so_far.cost)}{gap}")
            self._draw()

    def _draw(self) -> None:
        assert self._bar is not None
        self._drawn = time.monotonic()
        elapsed = self._drawn - self._began
        clock = f"{elapsed:.1f}" + ("" if self._limit is None else f" of {self._limit:g}")
        with suppress(OSError):
            self._bar.update(self._task, completed=elapsed, clock=f"{clock} s", refresh=True)


def _make_bar() -> rich.progress.Progress:
    import rich.console
    import rich.progress

    return rich.progress.Progress(
        "{task.description}",
        rich.progress.BarColumn(bar_width=24),
        "{task.fields[clock]}",
        "{task.fields[best]}",
        console=rich.console.Console(file=sys.stderr, markup=False, emoji=False, highlight=False),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
    )
