"""The values in a matrix's cells, and the patterns in its first rows that show it to be a graph's.

0  0.0  0,0  0.000e+00  0.0D+00  FALSE  and an empty cell      no edge
1  -2.5  0,5  1.0D-03  TRUE  x                                 an edge
NA  nan  inf                                                   neither, and read as NaN
"""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from flowshop.formats.text.fortran import with_plain_exponents
from flowshop.formats.text.numerals import number

_WORDS = {"true": 1.0, "false": 0.0, "x": 1.0, "": 0.0}
_NOT_FINITE = re.compile(r"[-+]?(?:inf|infinity|nan|na)")
_PLAIN = re.compile(r"[-+]?[0-9]{1,99}(?:\.[0-9]{0,99})?(?:e[-+]?[0-9]{1,2})?")  # safe to give to `float`


@lru_cache(maxsize=64)  # most matrices have few spellings, and each row asks about them again
def entry(cell: str) -> float | None:
    """The value of a cell, which is 0 only if the cell is. None if it is no entry.

    >>> entry("0,5"), entry("2.5D-01"), entry("FALSE"), entry("Ana")
    (0.5, 0.25, 0.0, None)
    """
    if _PLAIN.fullmatch(cell):
        return float(cell)
    cell = cell.lower()
    if cell in _WORDS:
        return _WORDS[cell]
    if _NOT_FINITE.fullmatch(cell):
        return math.nan
    for mark in ".,":
        value = number(with_plain_exponents(cell), mark)
        if value is not None:
            return float(value)
    return None


def are_entries(cells: list[str]) -> bool:
    return all(entry(cell) is not None for cell in set(cells))


def are_bits(cells: list[str]) -> bool:
    return all(entry(cell) in (0, 1) for cell in set(cells))


class TopRows(NamedTuple):
    """The first rows of what may be a matrix, without their names. Each test looks at their square part."""

    rows: list[list[str]]

    @property
    def has_zero_diagonal(self) -> bool:
        """A missing value counts as 0, as R has it there."""
        diagonal = (self._at(index, index) for index in range(len(self.rows)))
        return all(value is not None and (value == 0 or math.isnan(value)) for value in diagonal)

    @property
    def is_symmetric(self) -> bool:
        """The values are compared as text, since NaN differs from itself."""
        places = ((row, column) for row in range(len(self.rows)) for column in range(row))
        return all(str(self._at(row, column)) == str(self._at(column, row)) for row, column in places)

    @property
    def is_simple_graph(self) -> bool:
        return self.has_zero_diagonal and self.is_symmetric

    @property
    def are_fractions(self) -> bool:
        """Whether all are written as `2.0` is, which pandas does for a matrix and seldom for vertices."""
        return all("." in cell for row in self.rows for cell in row)

    @property
    def share_of_zeros(self) -> float:
        cells = [cell for row in self.rows for cell in row]
        return sum(entry(cell) == 0 for cell in cells) / max(len(cells), 1)

    def _at(self, row: int, column: int) -> float | None:
        cells = self.rows[row]
        return entry(cells[column]) if column < len(cells) else 0.0
