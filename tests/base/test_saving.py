"""An atomic write behaves as a plain write does, but for what a failure leaves."""

import os
import stat

import pytest

from markov_test.base.saving import write_atomically

posix = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and named pipes")


@posix
def test_a_link_is_followed_and_the_permissions_are_kept(tmp_path):
    real, link = tmp_path / "real.html", tmp_path / "link.html"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_atomically(link, "né")
    assert link.is_symlink() and real.read_bytes() == "né".encode()
    assert stat.S_IMODE(real.stat().st_mode) == 0o640
    assert sorted(os.listdir(tmp_path)) == ["link.html", "real.html"]


@posix
def test_a_pipe_is_written_to(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(pipe, "page")
        assert reader.read() == b"page" and pipe.is_fifo()


def test_an_error_names_the_users_path_and_leaves_nothing(tmp_path):
    with pytest.raises(FileNotFoundError, match="report.html"):
        write_atomically(tmp_path / "absent" / "report.html", "page")
    with pytest.raises(OSError, match=tmp_path.name):
        write_atomically(tmp_path, "page")
    assert os.listdir(tmp_path) == []
