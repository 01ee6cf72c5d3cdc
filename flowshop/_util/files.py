"""The one place where files are opened, unpacked and decoded. Nothing heavy is imported here."""

import codecs
import io
import json
import os
import re
import shutil
import sys
import warnings
import zlib
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import IO

from flowshop.errors import InputError, InputNotice, file_error

FilePath = str | os.PathLike[str]

MAX_BYTES = 2**31  # a file is read whole into memory, so a larger one is refused at once
MAX_RATIO = 100  # of unpacked to packed bytes; graphs and tables reach about 20
RATIO_FROM = 2**25  # the unpacked size from which that ratio is enforced
_CHUNK = 1 << 20  # bytes read from a stream between two checks of those limits
_LINE_END_SAMPLE = 10_000  # characters. A file with doubled carriage returns has them on its first lines too

ASSUMED_CODE_PAGE = "this is not UTF-8, and was read as Windows-1252 (--encoding names another)"

# How each kind of compressed file begins, by the standard module that unpacks it.
_PACKED = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9]1AY&SY", "lzma": rb"\xfd7zXZ"}
_STREAMS = {"/dev/stdout": "/dev/fd/1", "/dev/stderr": "/dev/fd/2"}
_XML_ENCODING = re.compile(rb"""<\?xml[^>]{0,80}?encoding\s*=\s*["']([\w-]+)""")
# As browsers read it: the five bytes that the code page leaves out keep their numbers.
_WINDOWS_1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


class UndecodableText(InputError):
    """Text has a byte that its encoding does not allow, so that another encoding may read it."""


def name_of(path: FilePath) -> str:
    """What messages call a file."""
    return "standard input" if path == "-" else os.fspath(path)


def read_bytes(path: FilePath) -> bytes:
    """A file, or standard input for "-", unpacked if it is gzip, bzip2 or xz."""
    source = name_of(path)
    try:
        if path == "-":
            if sys.stdin is None:
                raise OSError("it is closed")
            data = _drain(source, sys.stdin.buffer)
        else:
            with Path(path).open("rb") as file:
                size = os.fstat(file.fileno()).st_size
                _refuse_size(source, size)
                data = file.read() if size else _drain(source, file)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise file_error(source, None, f"cannot be read: {_reason(error)}") from None
    kind = next((kind for kind, magic in _PACKED.items() if re.match(magic, data)), None)
    return _unpacked(source, data, kind) if kind else data


def _unpacked(source: str, data: bytes, kind: str) -> bytes:
    module, packed = import_module(kind), io.BytesIO(data)
    try:
        with module.open(packed) as file:
            return _drain(source, file, packed)
    except EOFError:
        raise file_error(source, None, "the compressed data ends early; the file looks cut short") from None
    except (OSError, zlib.error, getattr(module, "LZMAError", OSError)) as error:
        raise file_error(source, None, f"the compressed data is damaged: {_reason(error)}") from None


def _drain(source: str, file: IO[bytes], packed: IO[bytes] | None = None) -> bytes:
    """Read a stream of unknown length within the limits. `packed` is the stream that it is unpacked from."""
    content = io.BytesIO()
    while chunk := file.read(_CHUNK):
        content.write(chunk)
        _refuse_size(source, content.tell())
        if packed:
            refuse_bomb(source, packed.tell(), content.tell())
    return content.getvalue()


def _refuse_size(source: str, size: int) -> None:
    if size > MAX_BYTES:
        raise file_error(source, None, f"the content is over the limit of {MAX_BYTES >> 30} GiB")


def refuse_bomb(source: FilePath, packed: int, unpacked: int) -> None:
    """Stop a small file from filling the memory. Both sizes are in bytes."""
    if unpacked > max(RATIO_FROM, MAX_RATIO * packed):
        cause = (
            f"it unpacks to over {MAX_RATIO} times its size, which is the limit; if it is sound, unpack it"
        )
        raise file_error(source, None, cause)


def decode(source: FilePath, data: bytes, encoding: str | None = None) -> tuple[str, bool]:
    """The text, with "\\n" for each line end, and whether Windows-1252 was assumed for it.

    Text that is valid UTF-8, or is marked as UTF-16 or UTF-32, is that. Only for other text do `encoding`
    and then an XML declaration count.
    """
    encoding = _encoding_of(data, encoding)
    assumed = False
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if (encoding or "").startswith(("utf-16", "utf-32")):
            raise file_error(source, None, "this is binary data or damaged text; save it as UTF-8") from None
        # Where part of a file is UTF-8, one name could come out in two spellings.
        if b"\0" not in data and (encoding or not data.decode("utf-8", "ignore").isascii()):
            line = len(error.object[: error.start + 1].splitlines())
            cause = f"the byte 0x{error.object[error.start]:02X} is not {encoding or 'UTF-8'}"
            raise UndecodableText(str(file_error(source, line, f"{cause}; save the file as UTF-8"))) from None
        text, _ = codecs.charmap_decode(data, "strict", _WINDOWS_1252)
        assumed = True
    except (LookupError, ValueError):
        raise file_error(source, None, f"unknown encoding {encoding!r}; save the file as UTF-8") from None
    if "\0" in text:
        raise file_error(source, None, "this is binary data, in no format that is read")
    text = _with_unix_line_ends(text)
    return text.lstrip("\ufeff").removesuffix("\x1a"), assumed  # DOS programs end a file with Ctrl-Z


def _encoding_of(data: bytes, given: str | None) -> str | None:
    """The encoding to try, by the rules of `decode`. None is UTF-8 for want of any other word."""
    marked = json.detect_encoding(data)  # by a byte-order mark, or by where the zero bytes stand
    if marked != "utf-8":
        return marked
    declared = _XML_ENCODING.match(data)
    if (given or declared) and _is_utf8(data):
        return None
    if declared and not given and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return given


def _with_unix_line_ends(text: str) -> str:
    if "\r" not in text:
        return text
    if "\r\r" in text[:_LINE_END_SAMPLE]:  # as Python's csv module writes to a text file on Windows
        text = text.replace("\r\r\n", "\n")
    return io.IncrementalNewlineDecoder(None, translate=True).decode(text, final=True)


def _is_utf8(data: bytes) -> bool:
    return data.isascii() or len(data.decode("utf-8", "ignore").encode()) == len(data)


def read_text(path: FilePath) -> str:
    """A file that has no option for its encoding, such as a config."""
    text, assumed = decode(name_of(path), read_bytes(path))
    if assumed:
        notify(name_of(path), ["this is not UTF-8, and was read as Windows-1252"])
    return text


def notify(source: FilePath, notes: Sequence[str]) -> None:
    """One notice for all the choices made in reading or writing a file."""
    if notes:
        warnings.warn(f"{source}: {'; '.join(notes)}", InputNotice, stacklevel=3)


def write_atomically(path: FilePath, data: str | bytes) -> None:
    """Write a file whole or not at all, creating its folders. Devices and pipes are written in place."""
    try:
        content = data.encode() if isinstance(data, str) else data
        name = os.fspath(path)
        if stream := re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,9})", _STREAMS.get(name, name)):
            # Opening the name anew would truncate a file that the stream is redirected to.
            sys.stdout.flush()
            with os.fdopen(int(stream[1]), "wb", closefd=False) as file:
                file.write(content)
        elif Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except (OSError, ValueError) as error:
        raise file_error(path, None, f"cannot be written: {_reason(error)}") from None


def _replace(target: Path, content: bytes) -> None:
    """Write a draft beside the target, and rename it, which the file system does in one step."""
    if not target.parent.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError("it is read-only")
    draft = target.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
