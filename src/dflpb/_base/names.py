"""Names as people type them. Case and stray spaces do not tell names apart; all else does."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache
from itertools import compress

from dflpb._base.errors import InputError
from dflpb._base.text import counted
from dflpb._base.validation import suggestion

_UNSEEN = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_DIGITS = re.compile(r"([0-9]{1,18})")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = re.compile(
    r"\b(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?"
    r"|oct(ober)?|nov(ember)?|dec(ember)?)\b"
)


def tidy(text: str) -> str:
    """Without stray spaces, line breaks and invisible marks."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _UNSEEN.sub("", text))
    return " ".join(text.split())


def label(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return "" if cell is None else str(cell)


@lru_cache(maxsize=2**15)
def _key(text: str) -> str:
    text = unicodedata.normalize("NFKC", tidy(text)).casefold()
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


def key(cell: object) -> str:
    """Equal for two spellings of one name."""
    return _key(label(cell))


def look_alike(a: str, b: str) -> bool:
    """Whether one is probably a slip for the other. Such names are reported, never merged."""
    import difflib

    a, b = (re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", key(x)))[:80] for x in (a, b))
    if a.lstrip("0") == b.lstrip("0"):
        return True
    same_numbers = _DIGITS.findall(a) == _DIGITS.findall(b)
    return same_numbers and difflib.SequenceMatcher(None, a, b).ratio() >= 0.8


def listed(names: Iterable[object], most: int = 6, *, quoted: bool = True, last: str = ", ") -> str:
    every = [f"{label(name)!r:.60}" if quoted else str(name) for name in names]
    if len(every) > most:
        return f"{', '.join(every[:most])} and {len(every) - most} more"
    return ", ".join([*every[:-2], last.join(every[-2:])])


class Matcher:
    """Finds cells among names: as typed, else in ever looser forms, if just one name fits."""

    def __init__(
        self,
        names: Sequence[str],
        word: str = "name",
        forms: Sequence[Callable[[str], Hashable]] = (_key,),
        aliases: Sequence[tuple[str, int]] = (),
    ) -> None:
        """Texts of equal form are one name. `aliases` are further texts, each with its index."""
        self.names, self.word = names, word
        self.exact = {name: k for k, name in enumerate(names)}
        texts = [(name, k) for k, name in enumerate(names)]
        # A spreadsheet stores a typed 007 as the number 7. The text "7" is another name.
        self._numbers = _unique((int(name), k) for name, k in texts if _DIGITS.fullmatch(name))
        # Where a file had no labels, the names are D1, D2, ...; people write 1, 2, ... for them.
        if word in ("department", "location") and all(
            name == f"{word[0].upper()}{k + 1}" for name, k in texts
        ):
            texts += [(str(k + 1), k) for k in range(len(names))]
        texts += aliases
        self._forms = [(form, _unique((form(text), k) for text, k in texts)) for form in forms]

    def find(self, cell: object) -> int | None:
        text = label(cell)
        if text in self.exact:
            return self.exact[text]
        for form, table in self._forms if text else ():
            if (loose := form(text)) in table:
                return table[loose]
        return self._numbers.get(cell) if isinstance(cell, int) else None

    def index(self, cell: object, place: str) -> int:
        found = self.find(cell)
        if found is None:
            text = label(cell)
            parts = set(re.split(r"[\W_]+", key(text)))
            near = [n for n in self.names if key(n) in parts or key(text) in key(n).split("/")]
            hint = f"; did you mean {near[0]!r}?" if len(near) == 1 else ""
            hint = hint or suggestion(text, self.names) or f"; there are {listed(self.names)}"
            raise InputError(f"{place}: {text!r:.60} is no {self.word}{hint}")
        return found


def _unique(entries: Iterable[tuple[Hashable, int]]) -> dict[Hashable, int | None]:
    """Each form's index, or None if several names share the form."""
    table: dict[Hashable, int | None] = {}
    for form, k in entries:
        if table.setdefault(form, k) != k:
            table[form] = None
    return table


def some(names: Sequence[str], chosen: Iterable[object]) -> str:
    """The chosen departments' names, or how many they are."""
    names = list(compress(names, chosen))
    return ", ".join(names) if len(names) <= 6 else counted(len(names), "department")


def natural(name: str) -> list[str | int]:
    """A sort key that puts M2 before M10."""
    return [int(part) if k % 2 else part for k, part in enumerate(_DIGITS.split(key(name)))]


def in_time_order(periods: Sequence[str]) -> list[str]:
    """Sorted where the names tell the order beyond doubt, else as they came."""
    texts = [key(period) for period in periods]
    named_months = all(_MONTH.search(text) for text in texts)
    forms, stamps = set(), []
    for text in texts:
        if named_months:
            text = _MONTH.sub(lambda found: f" {_MONTHS.index(found[0][:3]) + 1} ", text)
        parts = _DIGITS.split(text)
        forms.add(tuple(part.strip() for part in parts[::2]))
        stamps.append([int(part) for part in parts[1::2]])
    if len(forms) != 1 or any(text.startswith("-") for text in texts):
        return list(periods)
    columns = list(zip(*stamps, strict=True))
    years = [column for column in columns if min(column) > 1900]
    varying = [column for column in columns if len(set(column)) > 1 and column not in years]
    # Months alone may run from July to June, and 01/02/2025 may be either month.
    if (named_months and not years) or (len(varying) > 1 and columns[:1] != years):
        return list(periods)
    order = sorted(range(len(periods)), key=lambda k: [column[k] for column in years + varying])
    return [periods[k] for k in order]
