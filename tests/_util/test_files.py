import bz2
import gzip
import lzma
import os
import subprocess
import sys

import pytest

from flowshop import InputError, InputNotice
from flowshop._util.files import read_text, write_atomically


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_read_alike(saved, encoding, newline):
    assert read_text(saved(f"Zoë{newline}b{newline}".encode(encoding))) == "Zoë\nb\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Zoë\n".encode() + "Zoë".encode("cp1252"), "line 2: the byte 0xEB is not UTF-8"),
        (gzip.compress(b"1 2")[:-9], "cut short"),
        (gzip.compress(b"1 2")[:-8] + bytes(8), "damaged"),
        (lzma.compress(b"1 2")[:12] + bytes(50), "damaged|cut short"),
        (b"1 2 3\0", "binary"),
        ("abc".encode("utf-16")[:-1], "damaged"),
    ],
)
def test_what_is_not_text_is_refused(saved, content, message):
    with pytest.raises(InputError, match=message):
        read_text(saved(content))


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_compressed_files_are_unpacked(saved, packer):
    assert read_text(saved(packer.compress("Zoë\r\n".encode("utf-16")))) == "Zoë\n"


def test_a_legacy_code_page_is_assumed_with_a_notice(saved):
    with pytest.warns(InputNotice, match="Windows-1252"):
        assert read_text(saved("Zoë €".encode("cp1252"))) == "Zoë €"


def test_failures_name_the_file(tmp_path, saved):
    for path in (tmp_path / "absent", tmp_path):
        with pytest.raises(InputError, match=f"{path.name}: cannot be read"):
            read_text(path)
    for path in (saved("") / "below", tmp_path):
        with pytest.raises(InputError, match=f"{path.name}: cannot be written"):
            write_atomically(path, "text")


def test_writing_creates_folders_and_keeps_links_and_modes(tmp_path):
    target, link = tmp_path / "a" / "b" / "file", tmp_path / "link"
    write_atomically(target, b"old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_atomically(link, "Zoë")
    assert (target.read_bytes(), target.stat().st_mode & 0o777) == ("Zoë".encode(), 0o640)


def test_a_full_disk_leaves_the_old_file_alone(saved, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = saved("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="no space left"):
        write_atomically(path, "new")
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]


def test_redirected_standard_output_keeps_its_order_and_numpy_stays_unloaded(saved):
    path = saved("before\n")
    code = (
        "import sys; from flowshop._util.files import write_atomically as write; "
        "print('a'); write('/dev/stdout', 'b\\n'); print('numpy' in sys.modules)"
    )
    with path.open("a") as file:
        subprocess.run([sys.executable, "-c", code], stdout=file, check=True)
    assert path.read_text() == "before\na\nb\nFalse\n"
