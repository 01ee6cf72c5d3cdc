"""Files that a solver needs and that stay on the disk, such as a program and its settings.

Unlike Python sources, they cannot be run from memory. So their content is digested for the solver's key, and
each process that runs the solver compares its own files with those digests, before and after each run.
"""

import glob
import hashlib
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from flowshop._util.settings import SettingError
from flowshop.plugins.fingerprints import digest

_MOST_FILES = 10_000  # Each is looked at twice in every run, so more is likely a pattern that is too wide.
_SKIPPED_FOLDERS = {"__pycache__", ".git"}  # they change although the solver does not


@dataclass(frozen=True)
class WatchedFile:
    """A file as a config names it, where it lies, and the SHA-256 of what it held."""

    name: str
    path: str
    sha256: str

    @staticmethod
    def read(name: str, path: Path, key: str) -> "WatchedFile":
        """`key` is that of the config, for the line of a refusal."""
        try:
            return WatchedFile(name, str(path.absolute()), _sha256(str(path.absolute())))
        except OSError as error:
            raise SettingError(f"cannot read {name!r}: {error.strerror}", key) from None

    def is_unchanged(self) -> bool:
        try:
            return _sha256(self.path) == self.sha256
        except OSError:
            return False


def fingerprint_of(files: Iterable[WatchedFile]) -> str:
    """It leaves out where they lie, so that a study may move."""
    return digest(sorted({(file.name, file.sha256) for file in files}))


def read_depends(patterns: object, folder: Path) -> tuple[WatchedFile, ...]:
    """The files of a config's `depends`: names, folders or glob patterns, relative to `folder`."""
    listed = [patterns] if isinstance(patterns, str | Path) else patterns
    if not isinstance(listed, list | tuple) or not all(isinstance(each, str | Path) for each in listed):
        raise SettingError(
            f'depends must list the names of files, as in ["ils.cfg"], not {patterns!r}', "depends"
        )
    names: dict[str, None] = {}
    for pattern in map(str, listed):
        found = False
        for name in _matches(pattern, folder):
            found = True
            names[name] = None
            if len(names) > _MOST_FILES:
                raise SettingError(f"depends names more than {_MOST_FILES:,} files", "depends")
        if not found:
            raise SettingError(f"no file matches {pattern!r} in {folder.absolute()}", "depends")
    return tuple(WatchedFile.read(name, folder / name, "depends") for name in sorted(names))


def _matches(pattern: str, folder: Path) -> Iterator[str]:
    if not pattern or "\0" in pattern:
        return
    is_literal = (folder / pattern).exists()  # whatever brackets its name has
    for name in [pattern] if is_literal else glob.iglob(pattern, root_dir=folder, recursive=True):  # noqa: PTH207
        top = folder / name
        for path in top.rglob("*") if top.is_dir() else [top]:
            inner = Path(name) / path.relative_to(top)
            if path.is_file() and _SKIPPED_FOLDERS.isdisjoint(inner.parts):
                yield inner.as_posix()


def _sha256(path: str) -> str:
    """The file is read only if the system says that it has been touched since the last call."""
    status = os.stat(path)  # noqa: PTH116
    return _sha256_at(path, (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))


@lru_cache(maxsize=2 * _MOST_FILES)
def _sha256_at(path: str, stamp: tuple[int, ...]) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
