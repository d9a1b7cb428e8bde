import os
import stat

import pytest

import escalier as es
from escalier.cli.destination import check_writable, write

posix = pytest.mark.skipif(os.name != "posix", reason="needs links, pipes and file modes")


def checked_write(path, pieces=(b"new", b"\n")):
    check_writable(str(path))
    write(str(path), pieces)


@pytest.mark.parametrize("error", [KeyboardInterrupt, OSError])
@pytest.mark.parametrize("before", [[], ["old"]])
def test_a_failure_midway_changes_nothing(tmp_path, before, error):
    def pieces():
        yield b"x" * 10**6
        raise error

    for text in before:
        (tmp_path / "out").write_text(text)
    with pytest.raises(error):
        checked_write(tmp_path / "out", pieces())
    assert [path.read_text() for path in tmp_path.iterdir()] == before


@pytest.mark.parametrize("name", ["missing/out", "", "new/"])
def test_an_impossible_place_is_refused_beforehand(tmp_path, name):
    with pytest.raises(es.InputError, match="cannot write"):
        check_writable(f"{tmp_path}/{name}")


@posix
def test_a_replaced_file_keeps_its_mode(tmp_path):
    (tmp_path / "out").touch(0o600)
    checked_write(tmp_path / "out")
    assert stat.S_IMODE((tmp_path / "out").stat().st_mode) == 0o600
    assert [path.read_text() for path in tmp_path.iterdir()] == ["new\n"]


@posix
def test_a_link_stays_a_link(tmp_path):
    (tmp_path / "link").symlink_to("target")
    for text in (b"made", b"replaced"):
        checked_write(tmp_path / "link", [text])
        assert (tmp_path / "link").is_symlink()
        assert (tmp_path / "target").read_bytes() == text


@posix
def test_a_loop_of_links_is_refused(tmp_path):
    (tmp_path / "link").symlink_to("link")
    with pytest.raises(es.InputError, match="cannot write"):
        check_writable(str(tmp_path / "link"))


@posix
def test_a_pipe_stays_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        checked_write(tmp_path / "pipe")
        assert reader.read() == b"new\n"
    assert (tmp_path / "pipe").is_fifo()


@posix
def test_a_descriptor_is_written_where_it_stands(tmp_path):
    with open(tmp_path / "log", "ab", buffering=0) as log:
        log.write(b"before\n")
        checked_write(f"/dev/fd/{log.fileno()}")
        log.write(b"after\n")
    assert (tmp_path / "log").read_text() == "before\nnew\nafter\n"
