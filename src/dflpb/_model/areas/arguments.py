"""The table of the arguments that only an AreaProblem has. `Model` reads those of every kind."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import compress
from typing import Any, Literal, NamedTuple

import numpy as np

from dflpb._base.limits import MAX_LENGTH
from dflpb._base.names import listed, some
from dflpb._base.text import counted, percent, span
from dflpb._base.validation import one_of
from dflpb._model.areas import values
from dflpb._model.areas.compiled import Confinement, Region, Spacing
from dflpb._model.areas.geometry import covered_area, intersection
from dflpb._model.areas.rules import Rules
from dflpb._model.arguments import briefest, steady, whole

FIRST_FORMAT = 2  # of files that hold an AreaProblem
METRICS = ("rectilinear", "straight-line")
UNITS = ("mm", "cm", "m", "km", "in", "ft", "yd")

Output = Literal["editor", "drawing"]
Topic = Literal["Shapes", "Other rules"]
BOTH: tuple[Output, ...] = ("editor", "drawing")


class Argument(NamedTuple):
    """All that the package knows of an argument. An output that a row leaves out says so.

    Attributes:
        shape: Of its value: one number or word, (T, N) numbers, (N, 2) sizes, (N, 4) rectangles
            or any number of regions. The workbook and `inspect` lay each of these out alike.
        read: Validates what was given. Its value becomes the model's attribute, and is what
            `replace`, pickles and equality go by. So it is text, a number or an array, goes by
            position and not by name, and `read` takes it back.
        needs: The arguments whose values `read` uses.
        blank: The entry that stands for none. An argument is in use if it has another.
        native: Its arrays for the native model.
        confinements, spacings: What it is compiled into, if it says where departments stand.
        shown: The problem's attribute, if that is not the value. `read` takes it back too.
        stored: The attribute as JSON holds it.
        format: The first format of files that holds it.
        strictest: From its values by period, the one that a layout held throughout must keep.
        power: Of the unit of length that it is in.
        sheet, note: Its place in the workbook, and what is said of it there.
        heading: Of its setting or its column, in the workbook and in `inspect`.
        known_to: The outputs that allow for it.
        topic, words: Where the page lists it among the inputs, and in what words.
        remedy: How to loosen it, if that may make room in a period.
    """

    shape: Literal["single", "by period", "sizes", "rectangles", "regions", "other"]
    read: Callable[[str, Any, Rules], Any]
    needs: tuple[str, ...] = ()
    blank: float | str | None = None
    native: Callable[[Rules], dict[str, Any]] = lambda rules: {}
    confinements: Callable[[Rules], Iterable[Confinement]] = lambda rules: ()
    spacings: Callable[[Rules], Iterable[Spacing]] = lambda rules: ()
    shown: Callable[[Rules], Any] | None = None
    stored: Callable[[Any], Any] = lambda value: value
    format: int = FIRST_FORMAT
    strictest: Callable[..., Any] | None = None
    power: int = 0
    sheet: str | None = None
    note: str = ""
    heading: str = ""
    known_to: tuple[Output, ...] = ()
    topic: Topic = "Other rules"
    words: Callable[[Rules], str] = lambda rules: ""
    remedy: Callable[[Rules, int], str] = lambda rules, t: ""


def _if(applies: Any, words: str) -> str:
    return words if np.any(applies) else ""


def _larger_floor(rules: Rules, t: int) -> str:
    free = math.prod(rules.floor) - covered_area(intersection(rules.obstacles, rules.outline))
    return f"enlarge the floor ({percent(rules.areas[t].sum() / free)} full)"


def _aspects(rules: Rules) -> str:
    limits = rules.max_aspect[rules.shaped & np.isfinite(rules.max_aspect)]
    return f"at most {span(limits)} times as long as wide" if limits.size else ""


def _sides(rules: Rules) -> str:
    limits = rules.min_side[rules.shaped & (rules.min_side > 0)]
    return f"sides of at least {span(limits)}{rules.suffix}" if limits.size else ""


def _rectangles(key: str, given: Any, rules: Rules) -> Any:
    return values.as_rectangles(key, given, rules.department_axis)


def _on_pins(rules: Rules) -> Iterator[Confinement]:
    for i in np.flatnonzero(rules.pinned).tolist():
        words = f"is {{}} off its pin, which is {rules.place_name(rules.pins[i])}"
        region = Region(*rules.pins[i].tolist()).filled()
        yield Confinement("pin", i, [region], "is away from its fixed place", words)


def _in_zones(rules: Rules) -> Iterator[Confinement]:
    for i in np.flatnonzero(rules.zoned).tolist():
        words = f"sticks out of its zone by {{}}; the zone is {rules.place_name(rules.zones[i])}"
        region = Region(*rules.zones[i].tolist())
        yield Confinement("zone", i, [region], "is outside its zone", words)


def _at_walls(rules: Rules) -> Iterator[Confinement]:
    (width, height), far = rules.floor, MAX_LENGTH / 2
    anywhere = Region(-far, -far, 3 * far, 3 * far)  # the floor is a rule of its own
    walls = {
        "north": anywhere._replace(top=height),
        "east": anywhere._replace(right=width),
        "south": anywhere._replace(bottom=0),
        "west": anywhere._replace(left=0),
    }
    for i in np.flatnonzero(rules.walls.any(axis=1)).tolist():
        sides = list(compress(walls, rules.walls[i]))
        brief = f"does not touch the {listed(sides, quoted=False, last=' or ')} wall"
        yield Confinement("wall", i, [walls[side] for side in sides], brief, brief + ", by {}")


def _wall_letters(rules: Rules) -> dict[str, str]:
    named = zip(rules.departments, rules.walls, strict=True)
    return {name: "".join(compress("NESW", sides)) for name, sides in named if sides.any()}


ARGUMENTS = {
    "floor": Argument(
        "other",
        lambda key, given, r: values.as_floor(given),
        native=lambda r: {"floor": r.floor},
        power=1,
        sheet="Settings",
        known_to=BOTH,
        remedy=_larger_floor,
    ),
    "unit": Argument(
        "single",
        lambda key, given, r: None if given is None else one_of(key, given, UNITS),
        sheet="Settings",
        note="Of all lengths: mm, cm, m, km, in, ft or yd.",
        heading="Unit",
        known_to=BOTH,
    ),
    "areas": Argument(
        "by period",
        lambda key, given, r: values.as_areas(given, r.both_axes, r.sizes, r.pins),
        needs=("sizes", "pins"),
        blank=math.nan,
        native=lambda r: {"area": r.areas},
        stored=lambda areas: whole(steady(areas)),
        strictest=np.max,
        power=2,
        sheet="Departments",
        heading="Area",
        known_to=BOTH,
    ),
    "sizes": Argument(
        "sizes",
        lambda key, given, r: values.as_rectangles(key, given, r.department_axis, values.SIDES),
        blank=0,
        native=lambda r: {"size": r.sizes},
        shown=lambda r: tuple((w, h) if w else None for w, h in r.sizes.tolist()),
        power=1,
        sheet="Departments",
        heading="Rigid",
        known_to=BOTH,
        topic="Shapes",
        words=lambda r: f"{some(r.departments, r.rigid)} rigid",
    ),
    "max_aspect": Argument(
        "by period",
        lambda key, given, r: values.as_limit(key, given, r.both_axes, 1, math.inf),
        blank=math.inf,
        native=lambda r: {"max_aspect": np.where(r.rigid, math.inf, r.max_aspect)},
        stored=briefest,
        strictest=np.min,
        sheet="Departments",
        heading="Max aspect",
        known_to=BOTH,
        topic="Shapes",
        words=_aspects,
        remedy=lambda r, t: _if(
            np.isfinite(r.max_aspect[t, r.shaped[t] & ~r.pinned]),
            "loosen the shape limit max_aspect",
        ),
    ),
    "min_side": Argument(
        "by period",
        lambda key, given, r: values.as_limit(key, given, r.both_axes, 0, 0),
        blank=0,
        native=lambda r: {"min_side": np.where(r.rigid, 0, r.min_side)},
        stored=briefest,
        strictest=np.max,
        power=1,
        sheet="Departments",
        heading="Min side",
        known_to=BOTH,
        topic="Shapes",
        words=_sides,
        remedy=lambda r, t: _if(
            r.min_side[t, r.shaped[t] & ~r.pinned], "loosen the shape limit min_side"
        ),
    ),
    "rotate": Argument(
        "other",
        lambda key, given, r: values.as_flags(key, given, r.department_axis, blank=True),
        blank=True,
        native=lambda r: {"rotate": r.rotate},
        stored=briefest,
        sheet="Departments",
        known_to=BOTH,
        remedy=lambda r, t: _if(r.rigid & ~r.rotate & ~r.pinned, "let more machines turn"),
    ),
    "initial_layout": Argument(
        "rectangles",
        lambda key, given, r: values.as_initial_layout(given, r.department_axis, r.present[0]),
        needs=("areas",),
        native=lambda r: {"initial": r.initial_layout},
        power=1,
        sheet="Today",
        note="Where each department stands today. Leave the sheet without rows for a free start.",
        heading="Today",
        known_to=BOTH,
    ),
    "pins": Argument(
        "rectangles",
        _rectangles,
        blank=0,
        confinements=_on_pins,
        shown=lambda r: r.by_name(r.pins),
        power=1,
        sheet="Pins",
        note="A row for each department that stands exactly on this rectangle.",
        heading="Pinned to",
        known_to=("editor",),
        words=lambda r: f"{some(r.departments, r.pinned)} fixed",
        remedy=lambda r, t: _if(r.pinned & r.present[t], "release a pin"),
    ),
    "zones": Argument(
        "rectangles",
        _rectangles,
        blank=0,
        confinements=_in_zones,
        shown=lambda r: r.by_name(r.zones),
        power=1,
        sheet="Zones",
        note="A row for each department that stays inside this rectangle.",
        heading="Zone",
        known_to=BOTH,
        words=lambda r: f"{some(r.departments, r.zoned)} kept to a zone",
        remedy=lambda r, t: _if(r.zoned & r.present[t], "widen the zones"),
    ),
    "walls": Argument(
        "other",
        lambda key, given, r: values.as_sides(key, given, r.department_axis),
        blank=False,
        confinements=_at_walls,
        shown=_wall_letters,
        format=3,
        known_to=("editor",),
        words=lambda r: f"{some(r.departments, map(any, r.walls))} at an outer wall",
        remedy=lambda r, t: _if(r.walls[r.present[t]], "allow more sides in walls"),
    ),
    "clearance": Argument(
        "single",
        lambda key, given, r: values.as_length(key, given),
        blank=0,
        native=lambda r: {"clearance": r.clearance},
        power=1,
        sheet="Settings",
        note="The least gap between two departments.",
        heading="Clearance",
        known_to=("editor",),
        words=lambda r: f"a clearance of {r.clearance:,g}{r.suffix}",
        remedy=lambda r, t: f"reduce the clearance of {r.clearance:g}",
    ),
    "apart": Argument(
        "other",
        lambda key, given, r: values.as_pairs(key, given, r.department_axis),
        spacings=lambda r: [Spacing("apart", *row) for row in r.apart.tolist()],
        shown=lambda r: [
            (r.departments[i], r.departments[k], gap) for i, k, gap in r.apart.tolist()
        ],
        format=3,
        power=1,
        known_to=("editor",),
        words=lambda r: (
            f"{counted(len(r.apart), 'pair')} kept {span(r.apart['length'])}{r.suffix} apart"
        ),
        remedy=lambda r, t: "shorten the lengths in apart",
    ),
    "obstacles": Argument(
        "regions",
        lambda key, given, r: values.as_regions(key, given),
        native=lambda r: {"obstacles": r.obstacles},
        power=1,
        sheet="Obstacles",
        note="A row for each rectangle where nothing stands.",
        heading="Obstacle",
        known_to=BOTH,
        words=lambda r: counted(len(r.obstacles), "obstacle"),
    ),
    "metric": Argument(
        "single",
        lambda key, given, r: one_of(key, given, METRICS),
        sheet="Settings",
        note="rectilinear or straight-line.",
        heading="Metric",
        known_to=BOTH,
    ),
}


def in_use(rules: Rules) -> dict[str, Argument]:
    """The rows of the arguments that say something in this problem."""
    return {key: row for key, row in ARGUMENTS.items() if _says(getattr(rules, key), row.blank)}


def _says(value: Any, blank: object) -> bool:
    return value is not None and bool(np.size(value) if blank is None else np.any(value != blank))


def unknown_to(output: Output, rules: Rules) -> list[str]:
    """The arguments in use that an output would pass over."""
    return [key for key, row in in_use(rules).items() if output not in row.known_to]


def attribute(key: str, rules: Rules) -> Any:
    """As the problem shows it."""
    shown = ARGUMENTS[key].shown
    return getattr(rules, key) if shown is None else shown(rules)
