"""Array types, and the one place where a caller's numbers become arrays."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop.errors import InputError

Ints = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]
Edges = NDArray[np.int32]  # shape (m, 2)

MAX_JOBS = 50_000_000  # job numbers, and small multiples of them, fit the 32-bit arrays of the kernels
MAX_TIME = 2**53  # up to here, JSON readers and pandas' floats hold every integer exactly


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """Make an array read-only in place, and return it. Numba compiles a kernel apart for such arrays."""
    array.flags.writeable = False
    return array


def integers(values: Any, what: str) -> NDArray[np.int64]:
    """Copy whole numbers into an array. Nothing is rounded, wrapped or parsed."""
    try:
        array = np.asarray(values if hasattr(values, "__array__") else list(values))
    except (TypeError, ValueError):
        raise InputError(f"{what} must be an array of whole numbers") from None
    if array.size == 0:
        return array.astype(np.int64)
    kind = array.dtype.kind
    if kind not in "iuf" or (kind == "f" and not np.all(array == np.floor(array))):
        raise InputError(f"{what} must be whole numbers of at most 2^53")
    if array.max() > MAX_TIME or array.min() < -MAX_TIME:
        raise InputError(f"{what} must be whole numbers of at most 2^53")
    return array.astype(np.int64)
