"""Adjacency matrices of 0 and 1, in any of these layouts, with spaces, commas, semicolons or tabs.

    bare      packed     with its size     with names     with names on the rows too

                         3                 a,b,c          ,a,b,c
    0 1 0     010        0 1 0             0,1,0          a,,x,
    1 0 1     101        1 0 1             1,0,1          c,,x,
    0 1 0     010        0 1 0             0,1,0          b,x,,x

An entry may also be TRUE, FALSE or x. Named rows may come in any order, and their empty cells are zeros.
"""

import itertools
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import file_error
from flowshop.formats.graphs.graph_file import GraphFile
from flowshop.formats.text.cells import split_line
from flowshop.formats.text.lines import Line, lines, miscount
from flowshop.formats.text.numerals import number

_WORDS = {"true": 1, "false": 0, "x": 1, "": 0}
_PACKED_ROW = re.compile("[01]{3,}")
_SAMPLE = 8  # lines that tell the format and the delimiter. More would be surer, and slower on a wide matrix


class _MatrixLayout(NamedTuple):
    n: int
    rows: list[Line]
    names: list[str] | None = None  # of the columns
    has_row_names: bool = False


def looks_like_matrix(text: str) -> bool:
    """Whether the lines below the first are three or more zeros and ones each, or rows that it names."""
    head = list(itertools.islice(_content(text), _SAMPLE))
    if len(head) < 3:
        return False
    delimiter = _delimiter(head)
    first, *rows = (_cells(text, line, delimiter) for line in head)
    # Any two edges could look like a matrix with two names, so that needs an empty cell in its corner.
    if len(first) >= 3 and _are_named_rows(first, rows):
        return True
    if (len(first[1:]) >= 3 or first[:1] == [""]) and _are_named_rows(first[1:], rows):
        return True
    return all(map(_is_full_row, rows))


def _are_named_rows(names: list[str], rows: list[list[str]]) -> bool:
    """Whether the sample has as many rows as the names ask for, each of one name and then bits."""
    if len(names) < 2 or len(set(names)) < len(names) or len(rows) != min(len(names), _SAMPLE - 1):
        return False
    return all(row and row[0] in names for row in rows) and all(_are_bits(row[1:]) for row in rows)


def _is_full_row(cells: list[str]) -> bool:
    """Whether a row has three bits or more, perhaps after a name, and no empty cell."""
    entries = cells[1:] if len(cells) > 3 else cells
    return len(entries) >= 3 and all(cells) and _are_bits(entries)


def parse_matrix(source: FilePath, text: str) -> GraphFile:
    """Read a square matrix. Each 1 gives a pair, so a symmetric matrix lists each edge twice."""
    content = list(_content(text))
    if not content:
        raise file_error(source, None, "the file holds no matrix")
    delimiter = _delimiter(content[:_SAMPLE])
    n, rows, names, has_row_names = _layout(source, text, content, delimiter)
    if len(rows) != n:
        cause = f"a matrix of {n:,} columns has as many rows, and this has {len(rows):,}"
        if len(rows) < n:
            cause += "; it looks cut short"
        raise file_error(source, content[0].number, cause)
    without_row = {name: vertex for vertex, name in enumerate(names or ())}
    arcs = [np.empty((0, 2), np.int64)]
    for vertex, line in enumerate(rows):
        cells = _cells(text, line, delimiter)
        if has_row_names:
            name = cells.pop(0) if cells else ""
            if name not in without_row:
                raise file_error(source, line.number, f"the row {quoted(name)} is repeated or has no column")
            vertex = without_row.pop(name)
        # A spreadsheet writes a delimiter for each empty cell, which tells such a row from one that is cut.
        empty_is_zero = has_row_names and delimiter != " " and line.untrimmed(text).count(delimiter) >= n
        if len(cells) > n or (len(cells) < n and not empty_is_zero):
            raise file_error(source, line.number, miscount(n, len(cells), "column") + " in this row")
        neighbours = _ones(source, line, cells, empty_is_zero)
        arcs.append(np.column_stack([np.full(len(neighbours), vertex), neighbours]))
    return GraphFile(range(1, n + 1) if names is None else names, np.concatenate(arcs), mirrored=True)


def _layout(source: FilePath, text: str, content: list[Line], delimiter: str) -> _MatrixLayout:
    """Tell whether the first line is the size, the first row, or the names."""
    top, *below = content
    first = _cells(text, top, delimiter)
    second = _cells(text, below[0], delimiter) if below else []
    size = str(len(second))
    if first in ([size], [size, size]) and len(second) > 1:
        return _MatrixLayout(len(second), below)
    if first and all(first) and _are_bits(first):
        return _MatrixLayout(len(first), content)
    has_corner = first[:1] == [""] or len(first) == len(below) + 1  # a cell above the names of the rows
    names = first[1:] if has_corner else first
    if len(set(names) - {""}) < len(names):
        raise file_error(source, top.number, "a name in the matrix's header is empty or repeated")
    return _MatrixLayout(len(names), below, names, has_row_names=has_corner or len(second) > len(first))


def _ones(source: FilePath, line: Line, cells: list[str], empty_is_zero: bool) -> Ints:
    """The columns in which a row has a 1. Each distinct spelling is parsed once."""
    bits = {cell: _bit(cell) for cell in dict.fromkeys(cells)}
    for cell, bit in bits.items():
        if bit is None or (cell == "" and not empty_is_zero):
            raise file_error(source, line.number, f"a matrix holds 0 and 1, not {quoted(cell)}")
    return np.flatnonzero(np.fromiter(map(bits.__getitem__, cells), np.bool_))


def _content(text: str) -> Iterator[Line]:
    """The lines that are neither comments nor empty rows."""
    return (line for line in lines(text) if line.text[0] not in "#%" and line.text.strip(",; \t"))


def _delimiter(head: list[Line]) -> str:
    """The first mark that most lines have outside quotation marks, or else the space."""
    rows = [re.sub('"[^"]*"', "", line.text) for line in head]
    for mark in ";\t,":
        if 2 * sum(mark in row for row in rows) > len(rows):
            return mark
    return " "


def _cells(text: str, line: Line, delimiter: str) -> list[str]:
    if _PACKED_ROW.fullmatch(line.text):
        return list(line.text)
    return split_line(line.untrimmed(text), delimiter)


@lru_cache(maxsize=64)  # a matrix has few spellings of 0 and 1, and each row asks about them again
def _bit(cell: str) -> int | None:
    """0 or 1 in any spelling, such as 1.000e+00 or 0,0. None for any other cell."""
    if cell.lower() in _WORDS:
        return _WORDS[cell.lower()]
    value = number(cell.replace(",", "."), ".")
    return int(value) if value is not None and value in (0, 1) else None


def _are_bits(cells: list[str]) -> bool:
    return all(_bit(cell) is not None for cell in set(cells))
