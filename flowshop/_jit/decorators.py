"""Compiled kernels: their decorator, their cache on disk, and a clock that leaves compiling out."""

import hashlib
import logging
import os
import re
import stat
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE_ROOT = Path(__file__).parents[2]
# A pattern and not `ast`, since each start reads these files, and parsing them would slow a small `solve`.
_IMPORT = re.compile(r"^(?:from|import) (flowshop[\w.]*)(?: import (\([^)]*\)|.*))?", re.MULTILINE)

# Numba compiles a kernel anew for each width of its arguments, so 32-bit entries are widened before a call.
wide = cast(Callable[[Any], int], np.int64)


def _load_numba_without_scipy() -> None:
    """Numba imports scipy.linalg only to see that it is there, which took a sixth of a small `solve`."""
    with suppress(ImportError, AttributeError):
        linalg = import_module("numba.np.linalg")
        ensure, linalg.ensure_blas = linalg.ensure_blas, lambda: None  # type: ignore[attr-defined]
        try:
            import_module("numba.np.arraymath")
        finally:
            linalg.ensure_blas = ensure  # type: ignore[attr-defined]


_load_numba_without_scipy()


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk where there is a place for it."""
    return _cached(function)


def lean(function: Function) -> Function:
    """A kernel that allocates nothing and returns no array. Without reference counts, calls cost far less."""
    return _cached(function, _nrt=False)


def _cached(function: Function, **options: bool) -> Function:
    compiled = numba.njit(nogil=True, error_model="numpy", **options)(function)
    if (folder := _cache_folder()) and not numba.config.DISABLE_JIT:
        # Numba watches only a kernel's own file, and would miss an edit to a helper in another.
        users, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder / _stamp(function.__module__))
        try:
            compiled.enable_caching()
        finally:
            numba.config.CACHE_DIR = users
    return cast(Function, compiled)


def inline(function: Function) -> Function:
    """A small part of a kernel, compiled into its callers."""
    return cast(Function, numba.njit(inline="always")(function))


@cache
def _stamp(module: str) -> str:
    """A fingerprint of all the source that can end up in the machine code of a module's kernels.

    That is the module and whatever it imports from this package, however indirectly: kernels that it
    calls, constants, record types, intrinsics, and the decorators with their options.
    """
    digest = hashlib.sha256()
    for name in sorted(imported_closure(module)):
        digest.update(_source_of(name))
    return digest.hexdigest()[:12]


def imported_closure(module: str) -> set[str]:
    """The module, and those of this package that it reaches by imports at the top level of a file."""
    reached, waiting = {module}, [module]
    while waiting:
        new = _imports_of(waiting.pop()) - reached
        reached |= new
        waiting += new
    return reached


@cache
def _imports_of(module: str) -> set[str]:
    candidates = set()
    for origin, names in _IMPORT.findall(_source_of(module).decode()):
        candidates.add(origin)
        candidates.update(f"{origin}.{name}" for name in re.findall(r"\w+", names))  # they may be modules
    return set(filter(_source_of, candidates))


@cache
def _source_of(module: str) -> bytes:
    """The source of a module of this package, or nothing if there is no such module."""
    base = _PACKAGE_ROOT.joinpath(*module.split("."))
    for path in (base.with_suffix(".py"), base / "__init__.py"):
        with suppress(OSError):
            return path.read_bytes()
    return b""


@cache
def _cache_folder() -> Path | None:
    home_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    for base in (numba.config.CACHE_DIR, Path(__file__).parent / "__pycache__", home_cache):
        if base and not str(base).startswith("~") and _is_writable(folder := Path(base, "flowshop-kernels")):
            return folder
    # Cached code is run, so in a shared place it must be ours alone.
    with suppress(OSError, AttributeError):
        folder = Path(tempfile.gettempdir(), f"flowshop-kernels-{os.getuid()}")
        if _is_writable(folder, 0o700):
            status = folder.lstat()
            if stat.S_ISDIR(status.st_mode) and status.st_uid == os.getuid() and not status.st_mode & 0o077:
                return folder
    return None


def _is_writable(folder: Path, mode: int = 0o777) -> bool:
    with suppress(OSError):
        folder.mkdir(mode, parents=True, exist_ok=True)
    return os.access(folder, os.W_OK)


class _Watch(event.Listener):  # type: ignore[misc]
    """Report the start and the end of the outermost of nested events."""

    def __init__(self, report: Callable[[bool], None]) -> None:
        self._report, self._depth = report, 0

    def on_start(self, _: object) -> None:
        self._depth += 1
        if self._depth == 1:
            self._report(True)

    def on_end(self, _: object) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._report(False)


def on_compile(report: Callable[[bool], None]) -> None:
    """Call `report(True)` before a kernel that is not in the cache compiles, and `report(False)` after."""
    event.register("numba:compile", _Watch(report))


@cache
def announce_compiling() -> None:
    logging.getLogger("flowshop").info("Compiling kernels. This happens once, and takes up to a minute.")


on_compile(lambda _: announce_compiling())
_paused = [0.0, 0.0]  # when the current pause began, and the length of all finished ones


def _pause(begins: bool) -> None:
    if begins:
        _paused[0] = time.perf_counter()
    else:
        _paused[1] += time.perf_counter() - _paused[0]


event.register("numba:compiler_lock", _Watch(_pause))


def clock() -> float:
    """Seconds on a clock that stands still while kernels compile or load."""
    return time.perf_counter() - _paused[1]
