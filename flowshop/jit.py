"""The decorator of every compiled kernel."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk."""
    return cast(Function, numba.njit(cache=True, nogil=True)(function))


def inline(function: Function) -> Function:
    """A small part of a kernel, compiled into its callers."""
    return cast(Function, numba.njit(inline="always")(function))
