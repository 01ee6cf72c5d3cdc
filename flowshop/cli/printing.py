"""Plain text for the terminal, in which no control character of a user's text takes effect."""

import sys
from collections.abc import Iterable, Sequence


def printable(text: object) -> str:
    r"""The text with each unprintable character written as in a Python string.

    >>> print(printable("Zoë\t\x1b[31m"))
    Zoë\t\x1b[31m
    """
    return "".join(char if char.isprintable() else repr(char).strip("'") for char in str(text))


def warn(text: str) -> None:
    """Print a line to standard error. It is flushed, since the process may end without cleaning up."""
    print(printable(text), file=sys.stderr, flush=True)


def print_table(rows: Iterable[Sequence[object]]) -> None:
    """Print rows of equal length in left-aligned columns."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())
