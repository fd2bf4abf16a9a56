"""Breaks a name into lines that fit a box, without knowing the reader's fonts."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from dflpb._base.text import printable

LINE_HEIGHT = 1.2

Wrapping = tuple[tuple[str, ...], float]  # lines, and the longest one's width in font sizes

# A line may end after a space or one of these marks, or at any East Asian character.
_WORD = re.compile(r"[^\s/_\-\u2e80-\u9fff]+[\s/_\-]*|.[\s、。]*")


@dataclass(frozen=True)
class Label:
    lines: tuple[str, ...]
    size: float

    @property
    def height(self) -> float:
        return len(self.lines) * self.size * LINE_HEIGHT

    @property
    def placed(self) -> list[tuple[str, float]]:
        """Each line with its baseline, counted downwards from the middle of the label."""
        middle = (len(self.lines) - 1) / 2
        return [
            (line, self.size * (0.35 + LINE_HEIGHT * (k - middle)))
            for k, line in enumerate(self.lines)
        ]


@cache
def _advance(character: str) -> float:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0.0
    if character in " .,:;!|'()[]/-fijlrtI":
        return 0.36
    if character.isascii():
        return 1.0 if character in "MWmw@%" else 0.75 if character.isupper() else 0.6
    if unicodedata.east_asian_width(character) in "WF":
        return 1.3 if unicodedata.category(character) == "So" else 1.05
    if character > "\u052f":
        return 0.75 if character < "\u0b80" or "\u0e00" <= character < "\u0f00" else 1.0
    return 1.0 if character in "ЖМФШЩЫЮжфшщыюÆæŒœ" else 0.8 if character.isupper() else 0.65


def text_width(text: str) -> float:
    """In units of the font size: a little more than the usual sans-serif fonts need."""
    return sum(map(_advance, text))


def shortened(name: str, width: float) -> str:
    """At most `width` font sizes wide. The middle goes, since the ends tell names apart."""
    shown = name = printable(name)
    keep = min(len(name) // 2, int(width * 2))
    while keep > 1 and text_width(shown) > width:
        keep -= 1
        shown = f"{name[:keep].rstrip()}…{name[-keep:].lstrip()}"
    return shown


def _wrapped(pieces: list[str], width: float) -> list[str]:
    lines = [""]
    for piece in pieces:
        if lines[-1] and text_width((lines[-1] + piece).rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return [line.strip() for line in lines]


def _broken(word: str, width: float) -> list[str]:
    """In pieces that fit. A letter keeps its marks, and a break between cased letters shows."""
    pieces = [""]
    for character in word:
        piece = pieces[-1]
        starts = unicodedata.category(character)[0] in "LNSP"
        if piece and starts and text_width(f"{piece}{character}-") > width:
            pieces[-1] += "-" if piece[-1].islower() and character.islower() else ""
            pieces.append("")
        pieces[-1] += character
    return pieces


def fit_label(text: str, width: float, height: float, largest: float, least: float) -> Label | None:
    """The whole text at the largest size that fits, or None. Words break only if they must."""
    if text_width(text) * least**2 * LINE_HEIGHT > width * height:
        return None
    words = _WORD.findall(text)
    sizes = [least + (largest - least) * step / 10 for step in range(10, -1, -1)]
    for size, may_break in [(size, False) for size in sizes[:8]] + [(size, True) for size in sizes]:
        room = width / size
        pieces: list[str] = []
        for word in words:
            too_long = may_break and text_width(word.rstrip()) > room
            pieces += _broken(word, room) if too_long else [word]
        lines = _wrapped(pieces, room)
        if len(lines) * size * LINE_HEIGHT <= height and max(map(text_width, lines)) <= room:
            return Label(tuple(lines), size)
    return None


def wrappings(text: str, most: int = 4) -> list[Wrapping]:
    """The narrowest way to break the text between words into 1, 2, ... lines, with its width."""
    words, found = _WORD.findall(text), {}
    for step in range(24):
        lines = _wrapped(words, text_width(text) * 0.9**step)
        if len(lines) <= most:
            found[len(lines)] = (tuple(lines), round(max(map(text_width, lines)), 2))
    return list(found.values())
