"""Says which cells beside a plan were passed over."""

from __future__ import annotations

from collections.abc import Sequence

from dflpb._base.validation import warn_of_input
from dflpb._io.tables.ledger import settle
from dflpb._io.tables.records import Records
from dflpb._io.tables.vocabulary import any_of, words

# The columns that a written plan has beside the plan itself, all of which follow from it.
_DERIVED = any_of("costs? handling spend available left_over moved? area")


def account_for_plan(tables: Sequence[Records], departments: Sequence[str]) -> None:
    """The tables have the rows that were read, and have entered the columns that were."""
    reading = tables[0].sheet.reading
    for table in tables:
        table.holds = "plan"
        derived = [c for c in table.columns if _DERIVED.search(words(table.heading(c)))]
        table.use("follows from the plan", *derived)
    settle(reading, departments)
    for text in reading.warnings:
        warn_of_input(text)
