import errno
import os
import sys
from contextlib import suppress

import pytest

from dflpb import InputError
from dflpb._base.files import atomic_write, check_output
from tests.platforms import posix_only


@pytest.fixture
def earlier(tmp_path):
    path = tmp_path / "plan.json"
    path.write_bytes(b"earlier")
    return path


def make_link(link, target):
    with suppress(OSError):
        link.symlink_to(target)
    if not link.is_symlink():
        pytest.skip("this user or system cannot make symbolic links")


def test_the_file_changes_only_once_it_is_whole(earlier):
    earlier.chmod(0o640)
    mode = earlier.stat().st_mode  # Windows keeps only whether it can be written
    with atomic_write(earlier) as file:
        file.write(b"later")
        file.flush()
        assert earlier.read_bytes() == b"earlier"
    assert earlier.read_bytes() == b"later"
    assert earlier.stat().st_mode == mode
    assert list(earlier.parent.iterdir()) == [earlier]


@pytest.mark.parametrize("error", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space")])
def test_a_failure_leaves_the_earlier_file_and_no_other(earlier, error):
    with pytest.raises(type(error)), atomic_write(earlier) as file:
        file.write(b"half")
        raise error
    assert earlier.read_bytes() == b"earlier"
    assert list(earlier.parent.iterdir()) == [earlier]


def test_an_error_names_the_file_that_was_asked_for(tmp_path):
    path = tmp_path / "absent" / "plan.json"
    with pytest.raises(FileNotFoundError) as caught, atomic_write(path):
        pass
    assert caught.value.filename == str(path)


def test_a_link_is_followed(earlier):
    link = earlier.with_name("link.json")
    make_link(link, earlier)
    with atomic_write(link) as file:
        file.write(b"later")
    assert link.is_symlink() and earlier.read_bytes() == b"later"


@posix_only("a named pipe")
def test_a_pipe_is_written_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    check_output(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    with atomic_write(pipe) as file:
        file.write(b"plan")
    assert os.read(reader, 10) == b"plan" and pipe.is_fifo()
    os.close(reader)


def test_an_input_is_refused_under_any_name(earlier):
    folder = earlier.parent
    make_link(folder / "soft", earlier)
    (folder / "hard").hardlink_to(earlier)
    for name in ("plan.json", "soft", "hard", f"../{folder.name}/plan.json"):
        with pytest.raises(InputError, match="it is an input"):
            check_output(folder / name, [earlier])


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("", "it is a folder"),
        ("new/", "it is a folder"),
        ("absent/plan.json", "there is no folder"),
        ("plan.json/plan.json", "there is no folder"),
        ("x" * 300, "too long"),
    ],
    ids=range(5),
)
def test_a_path_that_cannot_be_written_is_refused(earlier, name, message):
    with pytest.raises(InputError, match=message):
        check_output(f"{earlier.parent}/{name}")


def test_a_name_that_windows_bars_is_refused_before_the_work(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(InputError, match=r"Windows allows no \? in a name"):
        check_output(tmp_path / "plan?.json")


def test_checking_changes_nothing(earlier):
    check_output(earlier)
    check_output(earlier.with_name("new.json"), [earlier, earlier.parent])
    assert list(earlier.parent.iterdir()) == [earlier] and earlier.read_bytes() == b"earlier"
