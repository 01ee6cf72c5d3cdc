"""An archive's names, sizes and counts are input like any other."""

import random
import stat
import struct
import zipfile
import zlib

import pytest

from flowshop.errors import InputError
from flowshop.studies.supplement.zip_reader import opened_supplement
from tests.studies.supplement.support import replaced, with_manifest, zipped

SMALL = {"supplement.json": "{}", "README.md": "words " * 100}
# Where a field lies in a member's own header and in its entry of the directory, and its type.
FIELDS = {"flags": (6, 8, "<H"), "crc": (14, 16, "<I"), "packed": (18, 20, "<I"), "size": (22, 24, "<I")}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "input.zip"


def refusal(path):
    with pytest.raises(InputError) as refused, opened_supplement(path) as files:
        files.read_the_rest()
    assert str(refused.value).startswith(str(path))
    return str(refused.value)


def with_fields(path, in_header=True, **values):
    """Overwrite fields of the last member."""
    data = bytearray(path.read_bytes())
    for field, value in values.items():
        header, entry, kind = FIELDS[field]
        struct.pack_into(kind, data, data.rfind(b"PK\1\2") + entry, value)
        if in_header:
            struct.pack_into(kind, data, data.rfind(b"PK\3\4") + header, value)
    path.write_bytes(data)
    return path


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        *[(name, "leads out") for name in ("../x", "code/../../x", "code\\..\\..\\x", "__MACOSX/../x")],
        *[(name, "absolute path") for name in ("/tmp/x", "\\\\host\\x", "C:x")],
        *[(name, "twice") for name in ("README.md", "readme.MD", "./README.md")],
        ("a\x1b[2J", "control character"),
    ],
)
@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_a_bad_name(path, name, cause):
    with zipfile.ZipFile(zipped(SMALL, path), "a") as archive:
        archive.writestr(name, "x")
    assert cause in refusal(path)


def test_a_link(path):
    link = zipfile.ZipInfo("runs.csv")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    assert "is a link" in refusal(zipped(SMALL | {link: "README.md"}, path))


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"flags": 1}, "is encrypted"),
        ({"size": 6, "crc": zlib.crc32(b"words ")}, "the size that it declares"),
        ({"size": 601}, "the size that it declares"),
        ({"packed": 5}, "the size that it declares"),
        ({"size": 2**29}, "over 100 times its size"),
        ({"packed": 10**6}, "overlaps"),
        ({"crc": 0}, "own checksum"),
        ({"size": 6, "in_header": False}, "its header differs"),
    ],
)
def test_a_lying_header(path, fields, cause):
    assert cause in refusal(with_fields(zipped(SMALL, path), **fields))


def test_a_bomb(path):
    assert "over 100 times" in refusal(zipped(SMALL | {"runs.csv": bytes(2**25 + 1)}, path))
    assert "unusual method" in refusal(zipped(SMALL, path, zipfile.ZIP_BZIP2))


def test_two_names_for_the_same_bytes(path):
    data = bytearray(zipped(SMALL, path).read_bytes())
    struct.pack_into("<I", data, data.rfind(b"PK\1\2") + 42, 0)  # the offset of its header
    path.write_bytes(data)
    assert "overlaps" in refusal(path)


def test_a_false_or_huge_count(path):
    data = zipped(SMALL, path).read_bytes()
    body, end = data[:-22], data[-22:]
    path.write_bytes(body + end[:8] + struct.pack("<HH", 7, 7) + end[12:])
    assert "declares 7 files, and lists 2" in refusal(path)
    end_64 = struct.pack("<4sQHHIIQQQQ", b"PK\6\6", 44, 45, 45, 0, 0, 10**12, 10**12, 10**14, 0)
    path.write_bytes(body + end_64 + struct.pack("<4sIQI", b"PK\6\7", 0, len(body), 1) + end)
    assert "declares 1,000,000,000,000 files" in refusal(path)


def test_each_truncation_and_any_damage_ends_cleanly(path):
    data = zipped(SMALL, path).read_bytes()
    for length in range(2, len(data)):
        path.write_bytes(data[:length])
        assert "cut short" in refusal(path)
    rng = random.Random(0)
    for _ in range(300):
        damaged = bytearray(data)
        damaged[rng.randrange(len(data))] = rng.choice([0, 255, rng.randrange(256)])
        path.write_bytes(damaged)
        try:
            with opened_supplement(path) as files:
                assert all(files.text(name) == SMALL[name] for name in files.names)
        except InputError:
            pass


def test_what_is_no_supplement_exits_with_2(cli, verify, files, path, tmp_path):
    path.write_text("instance,solver\n")
    for done, cause in [
        (cli("verify", path), "no ZIP file"),
        (cli("verify", tmp_path), "is a folder"),
        (cli("verify", tmp_path / "absent.zip"), "cannot be read"),
        (verify({}), "holds no supplement.json"),
        (verify(SMALL), "is no supplement"),
        (verify({"a/supplement.json": "", "b/supplement.json": ""}), "several supplements"),
        (verify({"supplement.json": files["supplement.json"]}), "holds no runs.csv"),
        (verify(files | {"supplement.json": "[" * 10**5}), "nested too deeply"),
        (verify(replaced(files, "supplement.json", '"missing": 0', '"missing": -1')), "line 5: missing"),
        (verify(with_manifest(files, lambda plan: plan["solvers"][0].pop("name"))), "solvers.0.name"),
        (verify(files | {"runs.csv": files["runs.csv"].replace(",", ";")}), "runs.csv, line"),
        (verify(files | {"schedules/01.json": "{"}), "schedules/01.json, line 1: not valid JSON"),
    ]:
        assert done.exit_code == 2 and cause in done.stderr, done.stderr


@pytest.mark.parametrize("top", ["", "./", "My paper/supplement/", "paper\\"])
def test_an_archive_that_was_unpacked_and_zipped_again(cli, files, path, top):
    again = {top + name: text for name, text in sorted(files.items())}
    if top.endswith("\\"):
        again = {name.replace("/", "\\"): text for name, text in again.items()}
    litter = [
        "__MACOSX/x/._runs.csv",
        f"{top}schedules/.DS_Store",
        f"{top}tables/._pairs.md",
        f"{top}tables/",
    ]
    done = cli("verify", zipped(again | dict.fromkeys(litter, ""), path, zipfile.ZIP_STORED))
    assert done.exit_code == 0 and "no part of" not in done.stdout
