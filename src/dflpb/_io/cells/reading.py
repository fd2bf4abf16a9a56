"""The options that settle how tables are read, and the account of how they were."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from dflpb._base.errors import InputError, InputWarning

DECIMALS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
SEPARATORS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
LABELS = ("both", "rows", "columns", "none", "position", "distinct")


@dataclass
class Reading:
    """`notes` say how each table was understood; `warnings`, what looks like a mistake."""

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    labels: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    opened: dict[Path, Any] = field(default_factory=dict)  # each file's sheets, read once
    drawings: dict[Path, Any] = field(default_factory=dict)  # likewise
    sheets: list[Any] = field(default_factory=list)  # those asked for, with cells to account for
    columns_found: set[str] = field(default_factory=set)  # the roles in `columns` that were met

    def __post_init__(self) -> None:
        if self.decimal is not None:
            if self.decimal not in DECIMALS:
                raise InputError(f"--decimal must be point or comma, not {self.decimal!r:.40}")
            self.decimal = DECIMALS[self.decimal]
        if self.separator is not None:
            self.separator = SEPARATORS.get(self.separator, self.separator)
            if len(self.separator) != 1 or self.separator in '"\r\n':
                raise InputError("--separator must be one character, tab or space")
        if self.labels not in (None, *LABELS):
            raise InputError(f"--labels must be one of {', '.join(LABELS)}")

    def note(self, text: str) -> None:
        if text not in self.notes[-50:]:
            self.notes.append(text)

    def warn(self, text: str) -> None:
        if text not in self.warnings[-50:]:
            self.warnings.append(text)

    def issue_warnings(self) -> None:
        """Hands the warnings to Python, as coming from the caller of the public function."""
        for text in self.warnings:
            warnings.warn(text, InputWarning, stacklevel=3)
