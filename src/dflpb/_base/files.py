"""Writing files so that nothing is lost."""

from __future__ import annotations

import errno
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import combinations
from pathlib import Path
from typing import BinaryIO

from dflpb._base.errors import InputError

PathLike = str | os.PathLike[str]

LONGEST_NAME = 255


@contextmanager
def atomic_write(path: PathLike) -> Iterator[BinaryIO]:
    """A binary file that becomes `path` once it is whole. Until then an earlier file stays."""
    try:
        if _is_stream(path):
            with open(path, "wb") as file:
                yield file
        else:
            with _replacing(Path(os.path.realpath(path))) as file:
                yield file
    except OSError as error:
        if error.errno is not None and error.filename is None:
            error.filename = os.fspath(path)
        raise


@contextmanager
def _replacing(target: Path) -> Iterator[BinaryIO]:
    temporary = _temporary_beside(target)
    try:
        _refuse_read_only(target)
        with open(temporary, "xb") as file:
            with suppress(OSError):  # there is no earlier file, or the file system has no modes
                os.chmod(temporary, stat.S_IMODE(target.stat().st_mode))
            yield file
            if not file.closed:
                file.flush()
                os.fsync(file.fileno())
        os.replace(temporary, target)
    except BaseException as error:
        with suppress(OSError):
            temporary.unlink()
        if isinstance(error, OSError) and error.filename == os.fspath(temporary):
            raise OSError(error.errno, error.strerror) from None  # its name means nothing to users
        raise


def _temporary_beside(target: Path) -> Path:
    """In the same folder, because only a rename within one file system is atomic."""
    return target.parent / f".dflpb-{os.urandom(6).hex()}.tmp"


def _refuse_read_only(target: Path) -> None:
    """A rename would replace it all the same."""
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))


def _is_stream(path: PathLike) -> bool:
    """A pipe or a device, such as /dev/null: it can be written, but must not be replaced."""
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def same_file(one: PathLike, other: PathLike) -> bool:
    """Sees through links, and works for files that do not exist yet."""
    try:
        return os.path.samefile(one, other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


def check_distinct(outputs: Iterable[str]) -> None:
    for one, other in combinations(outputs, 2):
        if same_file(one, other):
            raise InputError(f"{other} is named for two outputs; give each its own file")


def check_output(path: PathLike, inputs: Iterable[PathLike] = ()) -> None:
    """Raises InputError unless `path` can be written without replacing one of the inputs."""
    shown, target = os.fspath(path), Path(os.path.realpath(path))
    if os.path.isdir(target) or shown.endswith(("/", os.sep)):
        raise InputError(f"cannot write {shown}: it is a folder; name a file in it")
    if _is_stream(path):
        return
    for source in inputs:
        if same_file(target, source):
            raise InputError(f"cannot write {shown}: it is an input; choose another name")
    if not os.path.isdir(target.parent):
        raise InputError(f"cannot write {shown}: there is no folder {target.parent}")
    # The trial below is made under another name, and Windows would object only at the end.
    if len(target.name) > LONGEST_NAME:
        raise InputError(f"cannot write {shown}: the name is too long")
    if sys.platform == "win32" and (barred := set(target.name) & set('<>:"|?*')):
        raise InputError(f"cannot write {shown}: Windows allows no {min(barred)} in a name")
    temporary = _temporary_beside(target)
    try:
        _refuse_read_only(target)
        temporary.touch(exist_ok=False)
        temporary.unlink()
    except OSError as error:
        raise InputError(f"cannot write {shown}: {error.strerror}") from None
