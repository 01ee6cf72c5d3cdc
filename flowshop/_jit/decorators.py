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

from flowshop._jit.cache import has_source
from flowshop._jit.clock import announce_compiling, on_compile
from flowshop._jit.store import KernelStore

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
    if has_source(function.__module__) and not numba.config.DISABLE_JIT:
        compiled._cache = KernelStore(function)  # noqa: SLF001 (where `cache=True` would put Numba's own)
    return cast(Function, compiled)


def inline(function: Function) -> Function:
    """A small part of a kernel, compiled into its callers."""
    return cast(Function, numba.njit(inline="always")(function))
