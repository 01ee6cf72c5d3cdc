"""The one place where files are opened and decoded. Nothing heavy is imported here."""

import json
import os
import re
import shutil
import sys
from pathlib import Path

from flowshop.errors import file_error

FilePath = str | os.PathLike[str]

_PACKED = {b"\x1f\x8b": "gzip", b"PK\x03\x04": "zip or xlsx", b"\xfd7zXZ": "xz"}
_STREAMS = {"/dev/stdout": "/dev/fd/1", "/dev/stderr": "/dev/fd/2"}


def read_text(path: FilePath, *, keep_undecoded: bool = False) -> str:
    """A file in UTF-8, UTF-16 or UTF-32, without its byte-order mark and with "\\n" for each line end.

    A code page is never guessed: bytes outside UTF-8 are refused. With `keep_undecoded` they become
    unprintable characters instead, for a reader that passes over comments and refuses them elsewhere.
    """
    try:
        data = Path(path).read_bytes()
    except (OSError, ValueError) as error:
        raise file_error(path, None, f"cannot be read: {_reason(error)}") from None
    for magic, kind in _PACKED.items():
        if data.startswith(magic):
            raise file_error(path, None, f"this is a {kind} file; unpack it or save it as plain text")
    encoding = json.detect_encoding(data)
    try:
        text = data.decode(encoding, "surrogateescape" if keep_undecoded else "strict")
    except UnicodeDecodeError as error:
        if not encoding.startswith("utf-8"):
            raise file_error(path, None, "this is binary data or damaged text; save it as UTF-8") from None
        line = len(error.object[: error.start + 1].splitlines())
        cause = f"the byte 0x{error.object[error.start]:02X} is not UTF-8; save the file as UTF-8"
        raise file_error(path, line, cause) from None
    if "\0" in text:
        raise file_error(path, None, "this is binary data, and only text is read")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").removesuffix("\x1a")  # DOS programs end a file with Ctrl-Z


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
