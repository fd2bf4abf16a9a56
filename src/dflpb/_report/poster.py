"""Several layouts in one picture that explains itself: titles, a key and a legend."""

from __future__ import annotations

import math
from collections.abc import Sequence

from dflpb._model.kinds import model_of
from dflpb._model.result import Result
from dflpb._report import colours
from dflpb._report.kinds import floor_view
from dflpb._report.labels import shortened, text_width
from dflpb._report.pairs import pairs_in
from dflpb._report.picture import NEVER, Box, Group, Mark, Picture, Words, at_full_size
from dflpb._report.samples import SAMPLE, sample
from dflpb._report.svg import svg_file
from dflpb._report.view import FloorView

SLIDE = 16 / 9


def svg_bytes(result: Result) -> bytes:
    view = floor_view(result)
    return svg_file(poster(view, titled_floors(result, view)))


def titled_floors(
    result: Result, view: FloorView, periods: Sequence[int] | None = None
) -> list[tuple[str, Picture]]:
    """Those of some periods; by default today's and all."""
    problem, model = result.problem, model_of(result.problem)
    before, today = model.layouts_before(result.plan), problem.initial_layout
    floors = []
    if periods is None and today is not None:
        floors.append(("Today", view.picture(today, today)))
    for t in range(problem.n_periods) if periods is None else periods:
        pairs = pairs_in(problem, t, result.plan[t])
        floors.append((model.title_of(t), view.picture(result.plan[t], before[t], pairs)))
    return floors


def poster(view: FloorView, floors: Sequence[tuple[str, Picture]], shape: float = SLIDE) -> Picture:
    """In as many columns as make the floors largest within a frame of this width to height."""
    size = max(15, view.width / 36)  # of a title
    across, down = view.width + size, view.height + 2.4 * size
    columns = max(
        range(1, len(floors) + 1),
        key=lambda k: min(shape / (k * across), 1 / (math.ceil(len(floors) / k) * down)),
    )
    width, top = columns * across + size, math.ceil(len(floors) / columns) * down + size / 2
    marks: list[Mark] = []
    for k, (title, floor) in enumerate(floors):
        heading = Words(view.width / 2, -0.5 * size, shortened(title, view.width / size), size)
        corner = (size + k % columns * across, k // columns * down + 2.4 * size)
        marks.append(Group([heading, *at_full_size(floor.marks)], at=corner))
    pictures = [floor for _, floor in floors]
    small = min(max(0.55 * size, width / 110), width / 40)
    for entries in (_key(view, pictures), _legend(view, pictures)):
        rows, top = _in_rows(entries, small, width, top)
        marks += rows
    height = top + size / 2
    return Picture(width, height, [Box(0, 0, width, height, "#ffffff"), *marks])


Entry = tuple[Sequence[Mark], str]  # a sample in a box of the size SAMPLE, and what it means


def _key(view: FloorView, pictures: list[Picture]) -> list[Entry]:
    numbered = sorted({i for one in pictures for i, need in one.key.items() if need == NEVER})
    width, height = SAMPLE
    return [
        (
            [
                Box(0, 0, width, height, colours.department_colour(i), radius=2),
                Words(width / 2, 0.8 * height, str(i + 1), 0.85 * height),
            ],
            view.problem.departments[i],
        )
        for i in numbered
    ]


def _legend(view: FloorView, pictures: list[Picture]) -> list[Entry]:
    used = {role for one in pictures for role in one.legend}
    entries: list[Entry] = [
        (sample(role).marks, text) for role, text in view.legend.items() if role in used
    ]
    return [*entries, ([], view.caption)]


def _in_rows(
    entries: list[Entry], size: float, width: float, top: float
) -> tuple[list[Mark], float]:
    """Centred, in as many rows as they need. Also gives where the last ends."""
    scale, room = size / SAMPLE[1], width / size - 2
    rows: list[list[Mark]] = []
    lengths: list[float] = []
    for marks, meaning in entries:
        indent = SAMPLE[0] / SAMPLE[1] + 0.4 if marks else 0
        text = shortened(meaning, room - indent)
        length = indent + text_width(text)
        if not rows or lengths[-1] + length > room:
            rows.append([])
            lengths.append(0)
        words = Words(indent * SAMPLE[1], 0.85 * SAMPLE[1], text, SAMPLE[1], colours.MUTED, "start")
        rows[-1].append(Group([*marks, words], at=(lengths[-1] * SAMPLE[1], 0)))
        lengths[-1] += length + 1
    placed: list[Mark] = [
        Group(row, at=((width - (length - 1) * size) / 2, top + 1.6 * size * k), scale=scale)
        for k, (row, length) in enumerate(zip(rows, lengths, strict=True))
    ]
    return placed, top + 1.6 * size * len(rows)
