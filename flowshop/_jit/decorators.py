"""The three decorators that compile a function with Numba: `kernel`, `lean` and `inline`.

Compiled code checks no array bounds and raises nothing on a division by zero, so its callers validate its
input. It releases the interpreter's lock. Set NUMBA_DISABLE_JIT=1 to step through it as plain Python.
"""

from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any, TypeVar, cast

import numba
import numpy as np

from flowshop._jit.cache import cache_folder, stamp
from flowshop._jit.clock import announce_compiling, on_compile

Function = TypeVar("Function", bound=Callable[..., Any])


# Numba compiles a kernel anew for each width of its arguments, so 32-bit entries are widened before a call.
wide = cast(Callable[[Any], int], np.int64)


def _load_numba_without_scipy() -> None:
    """Numba imports scipy.linalg only to see that it is there, which costs a sixth of a small `solve`."""
    with suppress(ImportError, AttributeError):
        linalg = import_module("numba.np.linalg")
        ensure = linalg.ensure_blas
        linalg.ensure_blas = lambda: None  # type: ignore[attr-defined]
        try:
            import_module("numba.np.arraymath")
        finally:
            linalg.ensure_blas = ensure  # type: ignore[attr-defined]


_load_numba_without_scipy()
on_compile(lambda _: announce_compiling())


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk where there is a place for it."""
    return _cached(function)


def lean(function: Function) -> Function:
    """A kernel that allocates nothing and returns no array. Without reference counts, calls cost far less."""
    return _cached(function, _nrt=False)


def _cached(function: Function, **options: bool) -> Function:
    compiled = numba.njit(nogil=True, error_model="numpy", **options)(function)
    folder = cache_folder()
    if folder and not numba.config.DISABLE_JIT:
        # Numba takes a kernel's folder from this setting, at the moment when caching is switched on.
        users_setting = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(folder / stamp(function.__module__))
        try:
            compiled.enable_caching()
        finally:
            numba.config.CACHE_DIR = users_setting
    return cast(Function, compiled)


def inline(function: Function) -> Function:
    """A small part of a kernel, compiled into its callers."""
    return cast(Function, numba.njit(inline="always")(function))
