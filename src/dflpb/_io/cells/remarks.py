"""Remarks after the rows of a text table, as people type them and as programs hold them."""

from __future__ import annotations

import re

_MARKS = ("//", "/*", "<-", "#", " %", " --", " !", " (", " [")  # that may start a remark
_ROW = r"(?:-?[0-9.]+[ \t,]+){2,}-?[0-9.]+"
_BRACED = re.compile(rf"(?m)^[ \t]*[{{\[]+[ \t]*({_ROW})[ \t]*[}}\]]+[ \t]*[,;]?")
_ENDED = re.compile(rf"(?m)^([ \t]*{_ROW})[ \t]*;[ \t]*([^-\d\s;][^;\n]*)?$")
_MARKED = r"[ \t]*(?://|/\*|<-|#(?![0-9]))|[ \t]+(?:%|--|!) ?[^\W\d]"
_BRACKETED = r" +[(\[](?!thousand|million|k\b|x)[^\W\d][^\n(\[]{2,200}[])] *$"


def _has_marks(text: str) -> bool:
    # One character is found faster.
    return any(mark[-1] in text and mark in text for mark in _MARKS)


def _after_a_number(separator: str, remark: str) -> re.Pattern[str]:
    """The group ends where the remark starts. "Press #2" and "5 %" have none."""
    return re.compile(rf"(?m)({separator} ?-?[0-9](?:[0-9.,]{{0,30}}?[0-9])??)(?:{remark})[^\n]*")


def as_plain_rows(text: str) -> str:
    """Rows of numbers without the braces around them, or the semicolon after them."""
    start = text[:4096]
    if ("{" in start or "[" in start) and len(_BRACED.findall(start)) > 1:
        return _BRACED.sub(r"\1", text)
    if ";" in start and not re.search(r";.*;", start) and len(_ENDED.findall(start)) > 1:
        return _ENDED.sub(lambda row: row[1] + (f" # {row[2]}" if row[2] else ""), text)
    return text


def for_the_separator(text: str) -> str:
    """Without what may be remarks, whose commas and spaces separate nothing."""
    return _after_a_number(r"[ ,;|\t]", _MARKED).sub(r"\1", text) if _has_marks(text) else text


def without_remarks(text: str, separator: str) -> tuple[str, list[int]]:
    """The text, and the rows that lost a remark. Spaces do not split a line that is all remark."""
    if not _has_marks(text) and not (separator == " " and "%" in text):
        return text, []
    lines, rows = text.split("\n"), []
    between = r"[ \t]" if separator == " " else re.escape(separator)
    marked, bracketed = (_after_a_number(between, remark) for remark in (_MARKED, _BRACKETED))
    # "12 (north)" is a name, unless numbers stand before it, or end most other lines.
    number_before = re.compile(rf"(?:^|{between}) ?[0-9.]+$")
    ends = [marked.sub(r"\1", line).rstrip()[-1].isdigit() for line in lines[:200] if line.strip()]
    for r, line in enumerate(lines):
        is_remark = separator == " " and re.match(r"\s*(?:#|//|%).*[^\W\d]", line)
        if is_remark and re.search(r"\s\d", line):
            lines[r] = "\xa0".join(line.split())
        if '"' in line or not _has_marks(line) or lines[r] != line:
            continue
        found = marked.search(line)
        has_one_bracket = line.count("(") + line.count("[") == 1
        if found is None and has_one_bracket and (found := bracketed.search(line)):
            follows_number = number_before.search(line, 0, found.start())
            found = found if follows_number or 2 * sum(ends) >= len(ends) - 1 else None
        if found:
            lines[r] = line[: found.end(1)]
            rows.append(r)
    return "\n".join(lines), rows
