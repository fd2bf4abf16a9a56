"""The stated limits (docs/tool-authors/limits.md). Each is checked before the memory is taken."""

from __future__ import annotations

import math
from collections.abc import Sequence

from dflpb._base.errors import InputError

MAX_LOCATIONS = 5_000  # and so departments
MAX_PERIODS = 10_000
MAX_ENTRIES = 100_000_000  # numbers in one array, at its full shape
MAX_FILE_BYTES = 256 * 2**20
MAX_UNPACKED_BYTES = 512 * 2**20  # all parts of a workbook
MAX_CELLS = 20_000_000  # in one file, counting the empty cells before a row's last
MAX_ROWS = 5_000_000
MAX_NESTING = 32  # JSON
MAX_AISLE_POINTS = 100_000
MAX_RULE_ROWS = 5_000  # obstacles, or the rows of any other rule that is a list
MAX_LENGTH = 1e30  # on a floor of rectangles


def check_limit(what: str, count: int, limit: int) -> None:
    if count > limit:
        shown = f"{count:,}" if count < 10**30 else "over 10^30"
        raise InputError(f"too many {what}: {shown}, where the limit is {limit:,}")


def check_shape(name: str, shape: Sequence[int]) -> None:
    check_limit(f"numbers in {name} of shape {tuple(shape)}", math.prod(shape), MAX_ENTRIES)


def check_size(periods: int, departments: int, locations: int) -> None:
    check_limit("departments", departments, MAX_LOCATIONS)
    check_limit("locations", locations, MAX_LOCATIONS)
    check_limit("periods", periods, MAX_PERIODS)
    entries = periods * departments * max(departments, locations)
    check_limit("periods × departments × locations", entries, MAX_ENTRIES)
