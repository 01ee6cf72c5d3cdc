"""Keep a kernel's machine code on disk, where no fault of the disk can stop a solver or change its answer.

This stands in place of Numba's own cache, which raises on a file that is cut short or cannot be written,
and runs one in which a bit has flipped. Here each compiled signature is one file, named after all that the
code depends on, and sealed with a SHA-256 checksum. A file whose seal fails counts as missing, so its kernel
is compiled and the file replaced. There is no index, so processes that compile at once share nothing that
they could spoil for each other.

The format needs no version of its own, as this module's source is part of every kernel's stamp.
"""

import hashlib
import logging
import os
import pickle
import shutil
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

from flowshop._jit.cache import cache_folder, make_folder, stamp

_TOOLS = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__)
_SEAL_BYTES = hashlib.sha256().digest_size
_KEY_DIGITS = 16  # in a file's name, which Windows wants short. The seal covers the whole key


class KernelStore(NullCache):  # type: ignore[misc]
    """The files of one kernel. Numba's dispatcher calls the two methods, before and after it compiles."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._stamp = stamp(function.__module__)  # now, as the source may be edited before the first call

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The compiled kernel, or None if there is no sound file of it."""
        context.refresh()  # loads the runtime that the machine code calls
        key = self._key(signature, context.codegen())
        path = self._path(key)
        if path is None:
            return None
        try:
            content = memoryview(path.read_bytes())
        except OSError:
            return None
        seal, payload = content[:_SEAL_BYTES], content[_SEAL_BYTES:]
        if seal != _seal(key, payload):
            return None
        stored_signature, parts = pickle.loads(payload)
        if stored_signature != signature:  # the key has only the types' names, which two may share
            return None
        return CompileResult._rebuild(context, *parts)  # noqa: SLF001

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Write the file if that is possible. The kernel works without it."""
        if compiled.library.has_dynamic_globals:  # it holds addresses that are valid in this process alone
            return
        key = self._key(signature, compiled.codegen)
        path = self._path(key)
        if path is None:
            _say_not_kept("no folder for them can be written")
            return
        payload = serialize.dumps((signature, compiled._reduce()))  # noqa: SLF001
        try:
            _replace(path, _seal(key, payload) + payload)
        except OSError as error:
            _say_not_kept(f"{cache_folder()} cannot be written ({error.strerror})")

    def _key(self, signature: Any, codegen: Any) -> bytes:
        """A digest of the source, the tools, the processor with its features, and the arguments' types."""
        source = (self._function.__module__, self._function.__qualname__, self._stamp)
        parts = (source, _TOOLS, codegen.magic_tuple(), str(signature))
        return hashlib.sha256(repr(parts).encode()).digest()

    def _path(self, key: bytes) -> Path | None:
        folder = cache_folder()
        name = f"{self._function.__name__}-{key.hex()[:_KEY_DIGITS]}.nbc"
        return folder / self._stamp / name if folder else None


def _seal(key: bytes, payload: bytes | memoryview) -> bytes:
    """It covers the key, so that a sound file under another kernel's name fails too."""
    digest = hashlib.sha256(key)
    digest.update(payload)
    return digest.digest()


def _replace(path: Path, content: bytes) -> None:
    """Rename a whole draft into place. It is not synced, as the seal shows what a crash has left of it."""
    make_folder(path.parent)
    if path.is_dir():
        shutil.rmtree(path)
    draft = path.with_name(f"{os.urandom(8).hex()}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


@cache
def _say_not_kept(cause: str) -> None:
    """Once in a process."""
    logging.getLogger("flowshop").warning(
        "The compiled kernels are not kept, as %s. To spare the next start this wait, "
        "set NUMBA_CACHE_DIR to a folder of yours with some room.",
        cause,
    )
