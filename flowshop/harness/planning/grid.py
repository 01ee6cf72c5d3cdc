"""Lists in a config multiply out into points."""

import difflib
import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from flowshop._util.settings import SettingError
from flowshop.errors import InputError

MAX_RUNS = 2_000_000


def grid(values: dict[str, Any], most: int, limit: str = f"{MAX_RUNS:,} runs") -> Iterator[dict[str, Any]]:
    axes = {key: value if is_axis(value) else [value] for key, value in values.items()}
    for key, axis in axes.items():
        if not len(axis):
            raise SettingError(f"{key} is an empty list, which leaves nothing to run", key)
    if math.prod(map(len, axes.values())) > most:
        raise InputError(f"this grid takes the sweep past the limit of {limit}; split it")
    plain = [[v.item() if isinstance(v, np.generic) else v for v in axis] for axis in axes.values()]
    return (dict(zip(axes, point, strict=True)) for point in itertools.product(*plain))


def is_axis(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or (isinstance(value, np.ndarray) and value.ndim == 1)


def misspelt(values: dict[str, Any], wanted: list[str]) -> str:
    """The key that was most likely meant as one of the wanted, or nothing."""
    near = (key for name in wanted for key in difflib.get_close_matches(name, list(map(str, values)), 1))
    return next(near, "")


def in_words(values: dict[str, Any]) -> str:
    return ",".join(
        f"{k}={int(v) if isinstance(v, float) and v.is_integer() else v}" for k, v in values.items()
    )
