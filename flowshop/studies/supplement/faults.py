"""What `verify` has found wrong, each with its file, its line and its cause."""

import math

from flowshop._util.messages import quoted
from flowshop.errors import file_error

_MOST_KEPT = 20  # messages: enough to show a pattern, and few enough to read
# A ratio or a statistic may differ by this share of itself. That allows for another order of summing, and
# for the 15 digits that a spreadsheet keeps. Times and counts must be exact.
_TOLERANCE = 1e-12


class Faults:
    """The first few `messages`, and the `count` of all."""

    def __init__(self) -> None:
        self.messages: list[str] = []
        self.count = 0

    def add(self, file: str, line: int | None, cause: str) -> None:
        self.count += 1
        if len(self.messages) < _MOST_KEPT:
            self.messages.append(str(file_error(file, line, cause)))


def is_close(stated: float | None, right: float | None) -> bool:
    """Whether two numbers are equal but for rounding. None stands for an empty cell."""
    if stated is None or right is None:
        return stated is right
    return math.isclose(stated, right, rel_tol=_TOLERANCE)


def in_words(cell: object) -> str:
    """A cell's value for a message.

    >>> [in_words(cell) for cell in (None, 7.0, 1.25, "B")]
    ['empty', '7', '1.25', "'B'"]
    """
    if cell is None or cell == "":
        return "empty"
    return quoted(cell) if isinstance(cell, str) else str(cell).removesuffix(".0")
