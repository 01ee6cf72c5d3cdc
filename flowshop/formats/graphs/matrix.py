"""Adjacency matrices of 0 and 1, with or without names along their edges."""

import itertools
import re
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import file_error
from flowshop.formats.graphs.graph_text import GraphFile, Line, lines, miscount
from flowshop.formats.text.cells import split_line
from flowshop.formats.text.numerals import number

_WORDS = {"true": 1, "false": 0, "x": 1, "": 0}
_BITS = re.compile("[01]{3,}")


def looks_like_matrix(text: str) -> bool:
    """Rows of three or more zeros and ones, or rows that the first line names."""
    head = list(itertools.islice(_content(text), 8))
    if len(head) < 3:
        return False
    delimiter = _delimiter(head)
    first, *rows = (_cells(text, line, delimiter) for line in head)
    for names in (first, first[1:]):
        if len(names) < 3 and (names is first or any(first[:1])):
            continue  # any two edges could look so
        named = len(set(names)) == len(names) > 1 and all(row and row[0] in names for row in rows)
        if named and len(rows) == min(len(names), 7) and all(_are_bits(row[1:]) for row in rows):
            return True
    return all(len(row) > 2 and all(row) and _are_bits(row[len(row) > 3 :]) for row in rows)


def parse_matrix(source: FilePath, text: str) -> GraphFile:
    content = list(_content(text))
    if not content:
        raise file_error(source, None, "the file holds no matrix")
    delimiter, top = _delimiter(content[:8]), content[0]
    first = _cells(text, top, delimiter)
    second = _cells(text, content[1], delimiter) if content[1:] else []
    names, named_rows = None, False
    if first in ([str(len(second))], [str(len(second))] * 2) and len(second) > 1:
        n, body = len(second), content[1:]
    elif first and all(first) and _are_bits(first):
        n, body = len(first), content
    else:
        body = content[1:]
        names = first[1:] if first[:1] == [""] or len(first) == len(body) + 1 else first
        n, named_rows = len(names), names is not first or len(second) > len(first)
        if len(set(names) - {""}) < n:
            raise file_error(source, top.number, "a name in the matrix's header is empty or repeated")
    if len(body) != n:
        cause = f"a matrix of {n:,} columns has as many rows, and this has {len(body):,}"
        raise file_error(source, top.number, cause + "; it looks cut short" * (len(body) < n))
    waiting = {name: position for position, name in enumerate(names or ())}
    arcs = [np.empty((0, 2), np.int64)]
    for vertex, line in enumerate(body):
        cells = _cells(text, line, delimiter)
        if named_rows:
            name = cells.pop(0) if cells else ""
            if name not in waiting:
                raise file_error(source, line.number, f"the row {quoted(name)} is repeated or has no column")
            vertex = waiting.pop(name)
        # A spreadsheet's empty cells are zeros, and each has its delimiter.
        blanks = named_rows and delimiter != " " and line.untrimmed(text).count(delimiter) >= n
        if len(cells) > n or (len(cells) < n and not blanks):
            raise file_error(source, line.number, miscount(n, len(cells), "column") + " in this row")
        bits = {cell: _bit(cell) if cell or blanks else None for cell in dict.fromkeys(cells)}
        if wrong := [cell for cell, bit in bits.items() if bit is None]:
            raise file_error(source, line.number, f"a matrix holds 0 and 1, not {quoted(wrong[0])}")
        ends = np.flatnonzero(np.fromiter(map(bits.__getitem__, cells), np.bool_))
        arcs.append(np.column_stack([np.full(len(ends), vertex), ends]))
    return GraphFile(range(1, n + 1) if names is None else names, np.concatenate(arcs), mirrored=True)


def _content(text: str) -> Iterator[Line]:
    return (line for line in lines(text) if line.text[0] not in "#%" and line.text.strip(",; \t"))


def _delimiter(head: list[Line]) -> str:
    rows = [re.sub('"[^"]*"', "", line.text) for line in head]
    return next((mark for mark in ";\t," if 2 * sum(mark in row for row in rows) > len(rows)), " ")


def _cells(text: str, line: Line, delimiter: str) -> list[str]:
    return list(line.text) if _BITS.fullmatch(line.text) else split_line(line.untrimmed(text), delimiter)


@lru_cache(maxsize=64)
def _bit(cell: str) -> int | None:
    value = _WORDS.get(cell.lower(), number(cell.replace(",", "."), "."))
    return int(value) if value is not None and value in (0, 1) else None


def _are_bits(cells: list[str]) -> bool:
    return all(_bit(cell) is not None for cell in set(cells))
