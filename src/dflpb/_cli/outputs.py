"""The files that a command writes: checked before the run, and kept up to date during it."""

from __future__ import annotations

import argparse
import math
import threading
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from dflpb._analysis.baselines import baselines
from dflpb._base.errors import InputError
from dflpb._base.files import PathLike, check_distinct, check_output
from dflpb._cli import console
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._model.result import Result
from dflpb._write import RESULT_SUFFIXES, write

SAVE_INTERVAL = 1.0  # seconds, at the least
SAVING_SHARE = 0.05  # of a long run, at the most
PARTING_SECONDS = 0.1  # for each solve that is still needed after an interruption
_BASELINE_SECONDS = 0.05  # for the workbook of a plan that is about to be replaced


def add_output_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print the result as JSON, for programs")
    group.add_argument(
        "--out",
        action="append",
        default=[],
        metavar="FILE",
        help="a .json, .xlsx, .csv, .svg or .dxf file, saved as the run goes; repeatable",
    )
    group.add_argument("--report", metavar="FILE.html", help="write a page to read and print")


class Outputs:
    def __init__(self, args: argparse.Namespace, inputs: Sequence[PathLike]) -> None:
        self.plans: list[str] = [args.out] if isinstance(args.out, str) else args.out or []
        self.report: str | None = args.report
        self.command: str = args.command_line
        self.paths = self.plans + ([] if self.report is None else [self.report])
        self._saving = threading.Lock()
        self._finished = False
        self._saved_cost = math.inf
        self._next_save = -math.inf
        self._warned = False

        for path in self.paths:
            check_output(path, inputs)
        check_distinct(self.paths)
        for path in self.plans:
            if _suffix(path) not in (*RESULT_SUFFIXES, ""):
                hint = "; --report writes a page" if _suffix(path) in (".html", ".htm") else ""
                raise InputError(f"--out writes .json, .xlsx, .csv, .svg or .dxf, not {path}{hint}")
        if self.report is not None and _suffix(self.report) not in (".html", ".htm", ""):
            raise InputError(f"--report writes .html, not {self.report}")

    @property
    def need_baselines(self) -> bool:
        return self.report is not None or any(_suffix(path) == ".xlsx" for path in self.plans)

    def check_for(self, problem: AnyProblem) -> None:
        """Refuses a format that cannot hold this problem's plan, before any time is spent."""
        if any(_suffix(path) == ".dxf" for path in self.plans):
            from dflpb._report.areas.cad import require_cad

            require_cad(problem)

    def keep(self, so_far: Result) -> None:
        """Saves a better plan now and then, on another thread so that the solve need not wait."""
        due = time.monotonic() >= self._next_save and so_far.runtime >= _first_save(so_far.problem)
        if self.plans and due and so_far.cost < self._saved_cost:
            self._next_save = math.inf
            threading.Thread(target=self._save_so_far, args=(so_far,)).start()

    def keep_now(self, so_far: Result) -> None:
        if self.plans and so_far.cost < self._saved_cost:
            self._save_so_far(so_far)

    def _save_so_far(self, so_far: Result) -> None:
        began = time.monotonic()
        try:
            with self._saving:
                for path in [] if self._finished else filter(_is_replaceable, self.plans):
                    if _suffix(path) == ".xlsx":
                        baselines(so_far, _BASELINE_SECONDS)
                    write(so_far, path)
            self._saved_cost = so_far.cost
        except (OSError, InputError, MemoryError) as error:
            if not self._warned:
                console.warn(f"cannot save the plan so far: {_reason(error)}")
            self._warned = True
        taken = time.monotonic() - began
        self._next_save = began + max(SAVE_INTERVAL, taken / SAVING_SHARE)

    def save(self, result: Result, **analyses: Any) -> list[str]:
        """Writes each file that can be written, and returns those. Reports the others."""
        with self._saving:  # or else an earlier plan might land on top of this one
            self._finished = True
        saved = []
        for path in self.paths:
            try:
                if self.report is not None and path == self.report:
                    from dflpb._report.page import write_report

                    write_report(result, path, command=self.command, **analyses)
                else:
                    write(result, path)
                saved.append(path)
            except (OSError, InputError, MemoryError) as error:
                console.note(f"error: not saved: {path}: {_reason(error)}")
        return saved


def _first_save(problem: AnyProblem) -> float:
    """Seconds into a run; later for a large problem, whose tables are slow to write."""
    return 0.25 + 2e-6 * model_of(problem).entries()


def _suffix(path: str) -> str:
    return Path(path).suffix.lower()


def _is_replaceable(path: str) -> bool:
    """Whoever reads a pipe expects one result."""
    return Path(path).is_file() or not Path(path).exists()


def _reason(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error) or "out of memory"
