"""Read the members of a ZIP file into memory, and believe none of its names, sizes or counts.

`zipfile` lists the central directory. The members are unpacked here, since `zipfile` cuts one off at its
declared size without a word, and so would show us other content than `unzip` shows a reader.
The format is that of PKWARE's APPNOTE.TXT, section 4.3.
"""

import codecs
import os
import re
import stat
import struct
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import IO

from flowshop._util.files import MAX_RATIO, RATIO_FROM, decode
from flowshop._util.messages import quoted, some
from flowshop.errors import InputError, file_error
from flowshop.studies.supplement.layout import MANIFEST

MOST_MEMBERS = 1_000_000  # four times as many as the full reproduction has. Listing them takes 600 MB
MOST_MEMBER_BYTES = 2**30  # a member is read whole, and its parsed form takes several times as much

_END = struct.Struct("<4s6xHII2x")  # of the directory: signature, count, size and offset
_END_64 = struct.Struct("<4s28xQQQ")  # the same, for large archives
_END_64_DISTANCE = _END_64.size + 20  # before the other end record, with a locator in between
_LONGEST_COMMENT = 0xFFFF  # which follows the end record
_LARGEST_DIRECTORY = 200 * MOST_MEMBERS  # bytes: an entry takes 46, its name, and what a tool adds
_LOCAL_HEADER = struct.Struct("<4s2xHH4xIIIHH")  # signature, flags, method, CRC, two sizes, two lengths
_SIZE_ELSEWHERE = 0xFFFFFFFF
_ENCRYPTED, _SIZES_FOLLOW, _UTF8_NAME = 0x1, 0x8, 0x800  # flags
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_FILE_TYPES = (0, stat.S_IFREG, stat.S_IFDIR)  # 0 is from a system without such types

# What a desktop or Python leaves in a folder that it has opened.
_LITTER = re.compile(r"(^|/)(__MACOSX/|__pycache__/|(\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini)$)")


def is_bomb(packed: int, unpacked: int) -> bool:
    """Whether an archive of these sizes in bytes unpacks to more than any other input may."""
    return unpacked > max(RATIO_FROM, MAX_RATIO * packed)


class SupplementFiles:
    """The files of an archive, by their names from the folder that holds the manifest.

    Attributes
    ----------
    names
        Those of its files.
    outside
        The names of the files beside that folder, if the archive has any.
    """

    def __init__(self, source: Path, file: IO[bytes]) -> None:
        self._source = source
        self._file = file
        members = self._by_name(self._listing())
        top = self._top_folder(members)
        self._members = {name[len(top) :]: info for name, info in members.items() if name.startswith(top)}
        self._unread = set(self._members)
        self.names = self._members.keys()
        self.outside = [name for name in members if not name.startswith(top)]

    def _refusal(self, cause: str) -> InputError:
        return file_error(self._source, None, cause)

    def _listing(self) -> list[zipfile.ZipInfo]:
        size = self._file.seek(0, os.SEEK_END)
        declared = self._declared_count(size)
        try:
            with zipfile.ZipFile(self._file) as archive:
                members = archive.infolist()
        except (zipfile.BadZipFile, NotImplementedError, ValueError, struct.error) as error:
            raise self._refusal(f"the ZIP file's directory is damaged: {error}") from None
        if (len(members) - declared) % 2**16:  # some tools let the count wrap round
            raise self._refusal(f"the ZIP file declares {declared:,} files, and lists {len(members):,}")
        self._refuse_count(len(members))
        if is_bomb(size, sum(info.file_size for info in members)):
            raise self._refusal(
                f"it unpacks to over {MAX_RATIO} times its size, which is the limit; "
                "if it is sound, zip its files again without compression"
            )
        in_order = sorted(members, key=lambda info: info.header_offset)
        for info, following in pairwise([*in_order, None]):
            assert info is not None
            limit = following.header_offset if following else size
            if not 0 <= info.header_offset <= limit - _LOCAL_HEADER.size - info.compress_size:
                raise self._refusal(f"{quoted(info.filename)} overlaps another file, or the archive's end")
        return members

    def _declared_count(self, size: int) -> int:
        """The count in the end record, which is read first so that no huge directory is ever listed."""
        self._file.seek(max(0, size - _END_64_DISTANCE - _END.size - _LONGEST_COMMENT))
        tail = self._file.read()
        at = tail.rfind(b"PK\5\6")
        if not 0 <= at <= len(tail) - _END.size:
            self._file.seek(0)
            if self._file.read(2) == b"PK":
                raise self._refusal("the ZIP file has no end; it looks cut short")
            raise self._refusal("this is no supplement, as it is no ZIP file")
        _, count, directory_size, _ = _END.unpack_from(tail, at)
        if at >= _END_64_DISTANCE and tail.startswith(b"PK\6\6", at - _END_64_DISTANCE):
            _, count, directory_size, _ = _END_64.unpack_from(tail, at - _END_64_DISTANCE)
        self._refuse_count(count)
        if directory_size > min(size, _LARGEST_DIRECTORY):
            raise self._refusal(f"the ZIP file declares a directory of {directory_size:,} bytes: too large")
        return count

    def _refuse_count(self, count: int) -> None:
        if count > MOST_MEMBERS:
            raise self._refusal(f"it declares {count:,} files, and the limit is {MOST_MEMBERS:,}")

    def _by_name(self, listing: list[zipfile.ZipInfo]) -> dict[str, zipfile.ZipInfo]:
        """The files, without the folders and the litter. Tools for Windows part a name by backslashes."""
        members = {}
        taken = set()
        for info in listing:
            spelt = info.orig_filename.replace("\\", "/")
            if objection := _objection(spelt, info):
                raise self._refusal(f"{quoted(info.orig_filename)} {objection}")
            name = "/".join(part for part in spelt.split("/") if part not in ("", "."))
            if spelt.endswith("/") or _LITTER.search(name):
                continue
            on_any_disk = unicodedata.normalize("NFC", name).casefold()
            if on_any_disk in taken:
                raise self._refusal(f"{quoted(name)} is in it twice, so unpacking would lose one")
            taken.add(on_any_disk)
            members[name] = info
        return members

    def _top_folder(self, members: dict[str, zipfile.ZipInfo]) -> str:
        if MANIFEST in members:
            return ""
        found = [name for name in members if name.endswith("/" + MANIFEST)]
        if not found:
            raise self._refusal(f"this is no supplement, as it holds no {MANIFEST}")
        if len(found) > 1:
            raise self._refusal(f"it holds several supplements, {some(found)}; zip each by itself")
        return found[0].removesuffix(MANIFEST)

    def text(self, name: str) -> str:
        """A file that is among `names`. Its line ends stay as they are, since a label may hold any."""
        content = self._content(name)
        if not content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            try:
                return content.decode("utf-8-sig")
            except UnicodeDecodeError:
                pass
        return decode(name, content)[0]  # an editor has saved it in another encoding

    def read_the_rest(self) -> None:
        """Damage counts in the files that hold no number too."""
        for name in sorted(self._unread):
            self._content(name)

    def _content(self, name: str) -> bytes:
        info = self._members[name]
        self._unread.discard(name)
        self._file.seek(info.header_offset)
        if not self._has_local_header(info):
            raise self._refusal(f"{quoted(name)} is damaged: its header differs from the ZIP's directory")
        content = self._file.read(info.compress_size)
        is_complete = True
        if info.compress_type == zipfile.ZIP_DEFLATED:
            inflater = zlib.decompressobj(-zlib.MAX_WBITS)
            try:
                content = inflater.decompress(content, info.file_size + 1)
            except zlib.error:
                raise self._refusal(f"{quoted(name)} is damaged: it cannot be unpacked") from None
            is_complete = inflater.eof
        if len(content) != info.file_size or not is_complete:
            raise self._refusal(f"{quoted(name)} is damaged: it does not have the size that it declares")
        if zlib.crc32(content) != info.CRC:
            raise self._refusal(f"{quoted(name)} is damaged: it fails the ZIP file's own checksum")
        return content

    def _has_local_header(self, info: zipfile.ZipInfo) -> bool:
        """Whether the header before a member's data agrees with the directory. This reads past it."""
        header = _LOCAL_HEADER.unpack(self._file.read(_LOCAL_HEADER.size))
        signature, flags, method, crc, packed, unpacked, name_length, extra_length = header
        name = self._file.read(name_length).decode("utf-8" if flags & _UTF8_NAME else "cp437", "replace")
        self._file.seek(extra_length, os.SEEK_CUR)
        if (signature, method, name) != (b"PK\3\4", info.compress_type, info.orig_filename):
            return False
        if flags & _ENCRYPTED:
            return False
        if flags & _SIZES_FOLLOW or _SIZE_ELSEWHERE in (packed, unpacked):
            return True
        return (crc, packed, unpacked) == (info.CRC, info.compress_size, info.file_size)


def _objection(name: str, info: zipfile.ZipInfo) -> str | None:
    """Why a member is refused before it is read."""
    if re.match(r"/|[A-Za-z]:", name):
        return "is an absolute path"
    if ".." in name.split("/"):
        return "leads out of the archive's folder"
    if re.search(r"[\x00-\x1f]", name):
        return "has a control character in its name"
    if stat.S_IFMT(info.external_attr >> 16) not in _FILE_TYPES:
        return "is a link or a device, and no plain file"
    if info.flag_bits & _ENCRYPTED:
        return "is encrypted; zip the files again without a password"
    if info.compress_type not in _METHODS:
        return "is packed by an unusual method; zip the files again with Deflate"
    if max(info.file_size, info.compress_size) > MOST_MEMBER_BYTES:
        return f"is over the limit of {MOST_MEMBER_BYTES >> 30} GiB for one file"
    return None


@contextmanager
def opened_supplement(path: Path) -> Iterator[SupplementFiles]:
    """Open an archive, or raise an `InputError` for anything else."""
    try:
        if path.is_dir():
            advice = "zip it" if (path / MANIFEST).exists() else "`flowshop export` makes one of a sweep"
            raise file_error(path, None, f"this is a folder, and no ZIP file; {advice}")
        if path.exists() and not path.is_file():  # opening a pipe could wait for ever
            raise file_error(path, None, "this is no plain file")
        with path.open("rb") as file:
            yield SupplementFiles(path, file)
    except OSError as error:
        raise file_error(path, None, f"cannot be read: {error.strerror or error}") from None
