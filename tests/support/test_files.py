import os
import subprocess
import sys

import pytest

from xmdd import InputError
from xmdd.support.files import read_text, read_whole, write_whole

posix = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and devices")


def test_a_file_is_written_as_utf8_and_no_draft_is_left(tmp_path):
    write_whole(tmp_path / "out", b"old")
    write_whole(tmp_path / "out", "größe\n")
    assert (tmp_path / "out").read_bytes() == b"gr\xc3\xb6\xc3\x9fe\n"
    assert os.listdir(tmp_path) == ["out"]


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_write_leaves_the_old_file_as_it_was(tmp_path, monkeypatch, failure):
    def fail(_):
        raise failure

    (tmp_path / "out").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError if isinstance(failure, OSError) else KeyboardInterrupt):
        write_whole(tmp_path / "out", "new")
    assert (tmp_path / "out").read_text() == "old"
    assert os.listdir(tmp_path) == ["out"]


@posix
def test_a_link_is_written_through_and_the_mode_is_kept(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_whole(link, "new")
    assert link.is_symlink()
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("new", 0o640)


@posix
def test_standard_output_is_written_to_even_when_it_is_a_file(tmp_path):
    code = "from xmdd.support.files import write_whole; write_whole('/dev/stdout', 'second')"
    (tmp_path / "log").write_text("first ")
    with (tmp_path / "log").open("a") as log:
        subprocess.run([sys.executable, "-c", code], stdout=log, check=True)
    assert (tmp_path / "log").read_text() == "first second"


@pytest.mark.parametrize("name", ["missing/out", ".", "new/", "nul\0"])
def test_a_path_that_is_no_file_gets_a_clear_error(tmp_path, name):
    with pytest.raises(InputError, match="cannot be written"):
        write_whole(f"{tmp_path}/{name}", "text")
    with pytest.raises(InputError, match="cannot be read"):
        read_whole(f"{tmp_path}/{name}")
    assert os.listdir(tmp_path) == []


def test_a_file_descriptor_is_no_path():
    with pytest.raises(InputError, match="must be a str or a Path"):
        read_whole(0)


def test_a_latin1_byte_does_not_garble_the_utf8_around_it(tmp_path):
    (tmp_path / "in").write_bytes("größe # ".encode() + "Müller\r\n".encode("latin-1"))
    assert read_text(tmp_path / "in") == "größe # Müller\n"
