"""The formats of published instances: QAPLIB files, and folders of text files."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.types import Numbers, Plan
from dflpb._base.validation import as_numbers
from dflpb._io.cells.source import decode, read_bytes, within
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem

_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,30}(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][-+]?[0-9]{1,3})?")
# From a mark to the line's end; the "n =" of "n = 12"; a line of text; words after a row.
_REMARK = re.compile(
    r"(?m)(?:#|//|%|!|/\*|\(|--|^[ \t]*;).*|^[ \t]*(?:n|size)[ \t]*[=:]|^[ \t]*\"?[^\W\d].*"
    r"|(?<=[ \t])[^\W\d]{2}[^\d\n]*$",
    re.IGNORECASE,
)


def _numbers(text: str, first_line: int = 1) -> list[float]:
    """Every number, whatever the line breaks. Lines that start with # are comments."""
    values: list[float] = []
    for line, content in enumerate(text.splitlines(), first_line):
        words = content.partition("#")[0].split()
        try:
            values += list(map(int, words))
        except ValueError:
            for word in words:
                if not _NUMBER.fullmatch(word):
                    raise InputError(f"line {line} has {word!r:.40}, which is no number") from None
                values.append(float(word))
    return values


def _size(what: str, value: float, limit: int) -> int:
    if not 1 <= value < np.inf or value != int(value):
        raise InputError(f"the number of {what} must be a whole number from 1, not {value}")
    limits.check_limit(what, int(value), limit)
    return int(value)


def _two_tables(values: list[float], n: int) -> Numbers:
    if len(values) != 2 * n * n:
        cut = "; the file is cut off" if len(values) < 2 * n * n else ""
        raise InputError(
            f"two tables of {n} by {n} are {2 * n * n} numbers, but there are {len(values)}{cut}"
        )
    return as_numbers("the file", values).reshape(2, n, n)


def _has_text(text: str) -> bool:
    return bool(text.encode(errors="replace").translate(None, b"0123456789 \t\r\n"))


def _without_remarks(text: str) -> str:
    """Line for line. A table saved as CSV has commas or semicolons between its numbers."""
    text = _REMARK.sub("", text)
    return re.sub(r"[,;]", " ", text) if "," in text or ";" in text else text


def remarks(text: str) -> list[tuple[int, str]]:
    """Each with the number of its line."""
    lines = enumerate(text.splitlines() if _has_text(text) else (), 1)
    return [(k, found[0]) for k, line in lines if (found := _REMARK.search(line))]


def count_matrices(text: str) -> int:
    """1 or 2 if a line with n, and perhaps a cost, comes before just so many; else 0.

    One matrix may also follow a row of n lengths.
    """
    lines = (line.split() for line in _without_remarks(text[:4096]).splitlines())
    header = next(filter(None, lines), [""])
    if len(header) > 3 or not re.fullmatch("[0-9]{1,4}", header[0]):
        return 0
    words, n = _without_remarks(text).split(), int(header[0])
    counts = {n * n: 1, n * n + n: 1, 2 * n * n: 2}
    found = counts.get(len(words) - len(header), 0) if n else 0
    return found if found and all(map(_NUMBER.fullmatch, set(words))) else 0


def parse_qaplib(text: str, name: str | None = None) -> Problem:
    """n, then two matrices: the first is taken as the flows, the second as the distances."""
    if _has_text(text) and count_matrices(text) == 2:
        text = _without_remarks(text)
    header = next(filter(None, (_numbers(line) for line in text[:4096].splitlines())), None)
    if not header:
        raise InputError("a QAPLIB file starts with its size")
    n = _size("departments", header[0], limits.MAX_LOCATIONS)
    values = _numbers(text)
    # Some collections put the best known cost after the size.
    skip = len(header) if len(header) <= 3 and len(values) - len(header) == 2 * n * n else 1
    flow, distance = _two_tables(values[skip:], n)
    return Problem(flow, distance, name=name)


def format_qaplib(problem: Problem) -> str:
    """Refuses a problem that the format cannot hold whole."""
    if problem.flow is None or problem.distance is None:
        raise InputError("a QAPLIB file cannot hold general costs; write .json or .xlsx")
    if problem.n_periods > 1 or problem.n_locations > problem.n_departments:
        raise InputError(
            "a QAPLIB file holds one period and no spare locations; write .json or .xlsx"
        )
    mine, bare = (
        model_of(p).arguments() for p in (problem, Problem(problem.flow, problem.distance))
    )
    lost = [k for k in mine if k != "name" and not np.array_equal(mine[k], bare.get(k, ()))]
    if lost:
        raise InputError(f"a QAPLIB file would lose {', '.join(lost)}; write .json or .xlsx")
    tables = [
        "\n".join(" ".join(map(repr, row)) for row in table.tolist())
        for table in (problem.flow[0], problem.distance)
    ]
    return "\n\n".join([str(problem.n_departments), *tables]) + "\n"


@dataclass(frozen=True, eq=False)
class Solution:
    """A QAPLIB solution: the stated cost, and the permutation as written, counted from 0."""

    cost: float
    permutation: Plan

    def plan_for(self, problem: Problem) -> Plan:
        """(1, N). Some files list the inverse permutation; the stated cost tells which."""
        n = len(self.permutation)
        if (problem.n_periods, problem.n_departments, problem.n_locations) != (1, n, n):
            raise InputError(f"the solution is for one period and {n} departments and locations")
        plan, inverse = self.permutation[None], np.argsort(self.permutation)[None].astype(np.int32)
        cost = model_of(problem).cost
        return inverse if cost(plan) != self.cost and cost(inverse) == self.cost else plan


def parse_solution(text: str) -> Solution:
    values = _numbers(text.replace(",", " "))
    if len(values) < 3:
        raise InputError("a QAPLIB solution holds a size, a cost and a permutation")
    n, order = _size("departments", values[0], limits.MAX_LOCATIONS), values[2:]
    first = int(0 not in order)
    if sorted(order) != list(range(first, n + first)):
        raise InputError(f"after the size and the cost, each of 1 to {n} must come once")
    return Solution(values[1], np.array(order, dtype=np.int32) - np.int32(first))


def read_solution(path: Path) -> Solution:
    with within(path):
        return parse_solution(decode(read_bytes(path))[0])


def parse_folder_header(text: str) -> tuple[int, int, list[float], str]:
    """N, T, the shift costs and the prefix of the data files."""
    lines = [(k, line) for k, line in enumerate(text.splitlines(), 1) if line.strip()]
    sizes = _numbers(lines[0][1], lines[0][0]) if lines else []
    if len(lines) < 3 or len(sizes) != 2:
        raise InputError("expected the line 'N T', a line of departments and the shift costs")
    n = _size("departments", sizes[0], limits.MAX_LOCATIONS)
    t = _size("periods", sizes[1], limits.MAX_PERIODS)
    limits.check_size(t, n, n)
    shift = _numbers(lines[2][1], lines[2][0])
    if len(shift) != n:
        raise InputError(f"line {lines[2][0]} has {len(shift)} shift costs for {n} departments")
    return n, t, shift, re.split(r"[/\\]", lines[3][1].strip())[-1] if len(lines) > 3 else "data"


def read_folder(path: Path) -> Problem:
    """From the folder, or from its input*.txt."""
    folder, index = (path, None) if path.is_dir() else (path.parent, path)
    files = {file.name.lower(): file for file in sorted(folder.iterdir())}
    if index is None:
        found = [file for name, file in files.items() if re.fullmatch(r"input.*\.txt", name)]
        if len(found) != 1:
            what = "several input*.txt; name one" if found else "no input*.txt"
            raise InputError(f"{folder}: the folder holds {what}")
        index = found[0]
    with within(index):
        n, t, shift, prefix = parse_folder_header(decode(read_bytes(index))[0])
    # The prefix may be stale: only its last part counts, and only if such files are here.
    prefix = prefix.lower() if f"{prefix.lower()}1.txt" in files else "data"
    tables: list[Numbers] = []
    for period in range(1, t + 1):
        file = files.get(f"{prefix}{period}.txt")
        if file is None:
            raise InputError(f"{index} has {t} periods, but {prefix}{period}.txt is missing")
        with within(file):
            tables.append(_two_tables(_numbers(decode(read_bytes(file))[0]), n))
            if not np.array_equal(tables[-1][1], tables[0][1]):
                raise InputError("its distances differ from those of period 1")
    with within(folder):
        flow = np.array([table[0] for table in tables])
        return Problem(flow, tables[0][1], shift, name=folder.resolve().name or None)
