"""The file that a comparison resumes from: one JSON line for each piece of finished work."""

from __future__ import annotations

import hashlib
import json
import os
from pathlib import Path
from typing import Any

from dflpb._base.errors import InputError
from dflpb._base.files import PathLike, atomic_write, check_output
from dflpb._version import __version__

HEADER = b'{"dflpb": "comparison", "format": 1}\n'


def key_for(*parts: object) -> str:
    """Work is reused only if all that it depends on is the same, the version of dflpb too."""
    return hashlib.sha256(json.dumps([__version__, *parts]).encode()).hexdigest()[:24]


class Journal:
    """Lines are only added, so a crash can spoil at most the last. Without a path it is empty."""

    def __init__(self, path: PathLike | None) -> None:
        if not isinstance(path, str | os.PathLike | None):
            raise InputError(f"resume must be a path, not {path!r:.60}")
        self.path = None if path is None else Path(path)
        self._entries: dict[str, dict[str, Any]] = {}
        self._line_is_open = False
        if self.path is None:
            return
        check_output(self.path)
        if self.path.is_file() and self.path.stat().st_size:
            self._read(self.path)
        else:
            with atomic_write(self.path) as file:
                file.write(HEADER)

    def _read(self, path: Path) -> None:
        with open(path, "rb") as file:
            line = file.readline(2 * len(HEADER))
            if line.strip() != HEADER.strip():
                raise InputError(
                    f"cannot resume from {path}: this version of compare did not write it; "
                    "name a new file"
                )
            for line in file:
                try:
                    entry = json.loads(line)
                    self._entries[entry["key"]] = entry
                except (ValueError, KeyError, TypeError, RecursionError):
                    continue  # cut off by a crash; that work is done again
        self._line_is_open = not line.endswith(b"\n")

    def get(self, key: str) -> dict[str, Any]:
        return self._entries.get(key, {})

    def add(self, key: str, entry: dict[str, Any]) -> None:
        if self.path is None:
            return
        line = json.dumps({"key": key, **entry}).encode() + b"\n"
        with open(self.path, "ab") as file:
            file.write(b"\n" * self._line_is_open + line)
            file.flush()
            if self.path.is_file():
                os.fsync(file.fileno())
        self._line_is_open = False
