"""What a comparison returns. Stored pickles find Row and Trial here too."""

from dataclasses import astuple, dataclass, fields
from functools import cached_property
from typing import Any

from dflpb._base.files import PathLike, atomic_write
from dflpb._compare.chart import draw
from dflpb._compare.rows import Row, Trial, summarise
from dflpb._io.formats.csv_format import csv_file


@dataclass(frozen=True, repr=False)
class Comparison:
    """`trials` has each finished run, out of `planned`; `rows` sums them up."""

    trials: tuple[Trial, ...]
    planned: int

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        return summarise(self.trials)

    def to_csv(self, path: PathLike) -> None:
        """Writes the rows, with a column for each of their fields."""
        with atomic_write(path) as file:
            file.write(csv_file([[field.name for field in fields(Row)], *map(astuple, self.rows)]))

    def plot(self, path: PathLike | None = None) -> Any:
        """A matplotlib figure of each method's gaps and times, also saved if a path is given."""
        return draw(self.rows, path)

    def __repr__(self) -> str:
        return f"<Comparison: {len(self.trials)} of {self.planned} runs, in {len(self.rows)} rows>"
