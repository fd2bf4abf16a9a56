"""Reads a file's bytes within the limits, and decodes text."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dflpb._base import limits
from dflpb._base.errors import InputError

PathLike = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FILES = {
    b"%PDF-": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"\x93NUMPY": "a NumPy array; load it and pass it to Problem",
    b"{\\rtf": "a rich-text document",
}
CODE_PAGES = (
    *("cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258"),
    *("cp874", "cp932", "gb18030", "big5", "cp949", "cp850", "mac_roman"),
)
_ALPHABETS = {
    "cp1252": "äöüßé àâæçéèêëîïôœùûü áéíñóúü¿¡ àáâãçéêíóôõúü àèéìòóù åäöæøéü àáçéèíïòóúü",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű ăâîşţ čćđšž",
    "cp1254": "âçğıîöşûüi\u0307",
}
_SYMBOLS = "\xa0€£¥§°±²³µ·×ºª–—‘’“”„«»…•®©™"
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1b]")


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path):
        raise InputError(f"a file's path is needed, not {path!r:.60}")
    return Path(os.fsdecode(path))


@contextmanager
def within(place: object) -> Iterator[None]:
    """Puts a file or a cell in front of the message of an InputError that lacks it."""
    try:
        yield
    except InputError as error:
        if str(place) in str(error):
            raise
        raise type(error)(f"{place}: {error}") from None


def read_bytes(path: Path) -> bytes:
    limit = limits.MAX_FILE_BYTES
    with path.open("rb") as file:
        size = os.fstat(file.fileno()).st_size
        # A pipe has no size, so it is read in pieces up to the limit.
        pieces, total = [], 0
        while max(size, total) <= limit and (piece := file.read(max(size, 2**16))):
            pieces.append(piece)
            total += len(piece)
    if max(size, total) > limit:
        raise InputError(f"{path}: the file is larger than the limit of {limit >> 20} MiB")
    if not total:
        raise InputError(f"{path}: the file is empty")
    return b"".join(pieces)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0"))


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str, bool]:
    """The text, its encoding, and whether that encoding is a guess."""
    for start, kind in _OTHER_FILES.items():
        if data.startswith(start):
            raise InputError(f"the file is {kind}")
    known = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    name = known or _unmarked_encoding(data)
    try:
        text = data.decode(name)
    except LookupError:
        raise InputError(f"--encoding {name!r} is not a known text encoding") from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"line {line} is not {name} text: the file is cut off, or needs another --encoding"
        ) from None
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"the file is neither text nor a workbook: line {line} has {control[0]!r}")
    if not text.strip():
        raise InputError("the file is empty")
    return text, name, known is None and not name.startswith("utf")


def _unmarked_encoding(data: bytes) -> str:
    head = data[:4096].rstrip(b"\0")
    if head.count(0) > len(head) // 5:
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if min(even, odd) > len(head) // 5:
            return "utf-32-le" if head[0] else "utf-32-be"
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8" if _decodes(data, "utf-8") else _code_page(data)


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _code_page(data: bytes) -> str:
    # A table is mostly digits, which say nothing of the code page: only the words are weighed.
    words = dict.fromkeys(re.findall(rb"[^0-9,;\t\r\n\"]{1,80}", data[: 2**20]))
    sample = b" ".join(word for word in words if not word.isascii())[: 2**13]
    # So few words defeat statistics. First try for a page in which they fit one alphabet.
    for page, alphabets in _ALPHABETS.items():
        text = sample.decode(page, "ignore").lower()
        letters = {letter for letter in text if not letter.isascii()} - set(_SYMBOLS)
        odd = re.search(r"[^\W\x00-\x7f]{4}|[^\W\d][£¥³¹§°±µ][^\W\d]", text)
        fits = any(letters <= set(alphabet) for alphabet in alphabets.split())
        if fits and not odd and _decodes(data, page):
            return page
    russian = re.findall(r"[^\x00-\x7f]+", sample.decode("cp1251", "replace"))
    cased = all(re.fullmatch("[А-ЯЁ]?[а-яё]*|[А-ЯЁ]+|№", word) for word in russian)
    if cased and max(map(len, russian), default=0) > 2 and b"\x98" not in data:
        return "cp1251"
    from charset_normalizer import from_bytes

    pages = [match.encoding for match in from_bytes(sample, cp_isolation=list(CODE_PAGES))]
    pairs = re.findall(rb"[\x81-\xfe].", sample, re.DOTALL)
    if all(min(pair) > 0xA0 for pair in pairs) and any(pair[0] > 0xC8 for pair in pairs):
        pages.sort(key=lambda page: page == "cp949")  # Korean's syllables end at the lead byte C8
    if not re.search(rb"[\x80-\xff]{3}", sample):  # accents among Latin letters
        pages = ["cp1252", *pages]
    return next((page for page in pages if _decodes(data, page)), "latin-1")
