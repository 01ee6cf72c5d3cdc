"""Tell whether the first line of a matrix is its size, its first row or its names, and what names the rows.

    10,20,30      "","V1","V2"      ,a,b
    0,2,0         "1",0,1           0,0,1
    2,0,5         "2",1,0           1,1,0
    0,5,0

Numbers are names where a row is left for each of them. R changes the names of columns, and R and pandas
number the rows that have no names. Such rows stand in the order of the columns.
"""

import re
from typing import NamedTuple

from flowshop.formats.graphs.matrix.entries import TopRows, are_bits, are_entries
from flowshop.formats.graphs.matrix.grid import SAMPLE, MatrixText
from flowshop.formats.text.lines import Line

_FEWEST_TELLING_NAMES = 4  # fewer weights may well count up, or be the columns' names, by chance


class MatrixLayout(NamedTuple):
    n: int
    rows: list[Line]
    top_rows: TopRows
    names: list[str] | None = None  # of the columns
    row_names: list[str] | None = None  # of the top rows

    @property
    def has_rows_named_as_columns(self) -> bool:
        return bool(self.row_names) and set(self.row_names or ()) <= set(self.names or ())

    @property
    def has_numbered_rows(self) -> bool:
        return _are_row_numbers(self.row_names or [])

    @property
    def has_columns_renamed_by_r(self) -> bool:
        pairs = zip(self.row_names or (), self.names or (), strict=False)
        return bool(self.row_names) and all(is_renamed_by_r(row, column) for row, column in pairs)


def is_renamed_by_r(row: str, column: str) -> bool:
    """Whether R would give a column this name, if it had that of the row or only its number."""
    return column in (row, f"V{row}", *(prefix + re.sub(r"[^\w.]", ".", row) for prefix in ("", "X")))


def matrix_layout(grid: MatrixText, below: list[Line]) -> MatrixLayout:
    """The likeliest layout, which may still not be square. `below` are the lines below the grid's top."""
    first = grid.cells(grid.top)
    sample = [grid.cells(line) for line in below[: SAMPLE - 1]]
    second = sample[0] if sample else []
    size = str(len(second))
    if first in ([size], [size, size]) and len(second) > 1:
        return MatrixLayout(len(second), below, TopRows(sample))
    if _is_first_row(first, sample, len(below)):
        return MatrixLayout(len(first), [grid.top, *below], TopRows([first, *sample]))
    has_corner = _has_corner(first, sample, len(below))
    names = first[1:] if has_corner else first
    if not has_corner and len(second) <= len(first):
        return MatrixLayout(len(names), below, TopRows(sample), names)
    row_names = [row[0] if row else "" for row in sample]
    return MatrixLayout(len(names), below, TopRows([row[1:] for row in sample]), names, row_names)


def _is_first_row(first: list[str], sample: list[list[str]], rows_below: int) -> bool:
    """Whether the first line holds entries. Numbers that all differ may also be names."""
    if not first or not all(first) or not are_entries(first):
        return False
    if len(set(first)) < len(first):
        return True
    if rows_below >= len(first):
        return False
    if are_bits(first) or TopRows([first, *sample]).is_symmetric:
        return True
    if not all(re.fullmatch("-?[0-9]+", cell) for cell in first):
        return True
    # Names above a matrix that lost its last row are as square as a matrix without names.
    are_names = _are_row_numbers(first) or TopRows(sample).is_simple_graph or all(map(are_bits, sample))
    return not are_names


def _has_corner(header: list[str], sample: list[list[str]], rows_below: int) -> bool:
    """Whether the header's first cell stands above the names of the rows."""
    if header[:1] == [""]:
        return True
    starts = [row[0] for row in sample if row]
    if rows_below == len(header) - 1:  # or else there is no corner, and the last row is missing
        are_named = len(set(starts)) == len(starts) and set(starts) <= set(header[1:])
        return are_named or _are_row_numbers(starts) or not are_entries(starts)
    # With too many rows, a first column of names must not pass for one of weights.
    if len(header) < _FEWEST_TELLING_NAMES or len(starts) < _FEWEST_TELLING_NAMES:
        return False
    if len(sample[0]) != len(header) or TopRows(sample[: len(header)]).is_symmetric:
        return False
    follows_header = all(start == name for start, name in zip(starts, header[1:], strict=False))
    return follows_header or _are_row_numbers(starts)


def _are_row_numbers(cells: list[str]) -> bool:
    """Whether they count up from 0 or from 1."""
    counts = ([str(first + step) for step in range(len(cells))] for first in (0, 1))
    return bool(cells) and cells in counts
