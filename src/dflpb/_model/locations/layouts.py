"""Layouts on locations as users give them, where a number may be an index or a name."""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.types import Names, Plan
from dflpb._base.validation import in_order, is_number, suggestion, warn_of_input

_NUMBER = re.compile(r"-?[0-9]{1,15}(\.[0-9]{1,15})?")


class Numbering:
    """The locations whose names are numbers, unless each of those is the location's own index."""

    def __init__(self, locations: Names) -> None:
        self.locations = locations
        numbered = [(name, j) for j, name in enumerate(locations) if _NUMBER.fullmatch(name)]
        # Of "07" and "7", the number means the plainer.
        numbered.sort(key=lambda entry: -len(entry[0]))
        self.index = {float(name): j for name, j in numbered}
        if all(number == j for number, j in self.index.items()):
            self.index = {}

    def are_names(self, name: str, entries: Iterable[Any]) -> bool:
        """How to read the numbers of a labelled input. One reading holds for all of them."""
        used = set(filter(is_number, entries))
        if used.isdisjoint(self.index):
            return False
        if 0 in used and 0 not in self.index and used <= set(range(len(self.locations))):
            warn_of_input(
                f"{name} has a 0, which is no location's name, so all its numbers are read as "
                "indices, from 0; to mean the names, write them as text"
            )
            return False
        return True

    def warn_if_names(self, name: str, indices: Any) -> None:
        """For a plain sequence. dflpb's own plans, which are arrays of int32, leave no doubt."""
        if not self.index or (isinstance(indices, np.ndarray) and indices.dtype == np.int32):
            return
        flat = np.asarray(indices).reshape(-1)
        if not all(number in self.index for number in flat[: len(self.locations)].tolist()):
            return
        used = np.unique(flat).tolist()
        if all(number in self.index and number in range(len(self.locations)) for number in used):
            for j in [int(number) for number in used if self.index[number] != number][:1]:
                warn_of_input(
                    f"{name} is read as indices, from 0, so {j} is the location "
                    f"{self.locations[j]!r}; to mean the one named {j}, write the names as text"
                )


def as_typed_layout(name: str, given: Any, departments: Names, numbering: Numbering) -> Plan:
    """As `as_layout`, but in a mapping a number that is a location's name means that location."""
    locations = numbering.locations
    if isinstance(given, Mapping) and numbering.are_names(name, given.values()):
        named = {number: locations[j] for number, j in numbering.index.items()}
        given = {k: named.get(v, str(v)) if is_number(v) else v for k, v in given.items()}
    layout = as_layout(name, given, departments, locations)
    if not isinstance(given, Mapping) and all(map(is_number, given)):
        numbering.warn_if_names(name, given)
    return layout


def as_layout(name: str, given: object, departments: Names, locations: Names) -> Plan:
    """From a location for each department, as a list or a mapping, by index or by name."""
    if isinstance(given, np.ndarray) and given.shape != (len(departments),):
        given = None
    if isinstance(given, Mapping):
        given = in_order(name, given, departments, "department", "location")
    if isinstance(given, np.ndarray):
        given = given.tolist()
    if not isinstance(given, Sequence) or isinstance(given, str) or len(given) != len(departments):
        raise InputError(f"{name} must give a location to each of {len(departments)} departments")

    index = {location: j for j, location in enumerate(locations)}
    holder: dict[int, str] = {}
    for department, entry in zip(departments, given, strict=True):
        puts = f"{name} puts department {department!r} at {entry!r:.60}"
        if isinstance(entry, str):
            if entry not in index:
                raise InputError(f"{puts}, which is no location{suggestion(entry, locations)}")
            entry = index[entry]
        if not isinstance(entry, numbers.Real) or entry not in range(len(locations)):
            raise InputError(f"{puts}; locations are numbered 0 to {len(locations) - 1}")
        j = int(float(entry))
        if j in holder:
            both = f"{holder[j]!r} and {department!r}"
            raise InputError(f"{name} puts both {both} at location {locations[j]!r}")
        holder[j] = department
    return np.array(list(holder), dtype=np.int32)
