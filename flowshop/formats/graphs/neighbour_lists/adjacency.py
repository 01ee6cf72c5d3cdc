"""Adjacency lists, in which each line holds a vertex and then its neighbours.

    as networkx writes them     with colons     below a header `n m`

    #my_script.py                               4 2
    # GMT Mon Mar  2 ...
    #
    1 2                         1: 2            1 2
    2 3                         2: 1 3          2 1 3
    3                           3: 2            3 2
    4                           4:              4

An edge is listed at one of its ends or at both. networkx gives every vertex a line, so that its files show
where they are cut short.
"""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import InputError, file_error
from flowshop.formats.graphs.graph_file import GraphFile
from flowshop.formats.graphs.neighbour_lists.counts import (
    counted_graph,
    header_numbers,
    may_begin_with_counts,
)
from flowshop.formats.graphs.neighbour_lists.multiline import is_multiline, multiline_rows
from flowshop.formats.graphs.neighbour_lists.rows import (
    NeighbourRow,
    first_without_row,
    graph_of,
    is_symmetric,
)
from flowshop.formats.text.cells import split_line
from flowshop.formats.text.lines import Line, lines
from flowshop.formats.text.numerals import is_number

_NETWORKX_HEADER = re.compile(r"#.*\n# GMT .*\n#.*(?:\n|\Z)")
_NUMBER_AND_COLON = re.compile(r"[0-9]+ ?:[\s,0-9\[\]]*")
_NAME_AND_COLON = re.compile(r"(?P<vertex>[^\s:]+) ?:(?P<neighbours>[^:]*)")
_EDGE = re.compile(r"(?P<tail>[0-9]+)\s+[0-9]+(?:\s+[-.0-9e]+)?")
_SAMPLE = 50  # lines that tell the format and the delimiter
_HAS_SPACES = "names with spaces cannot be told apart in this format"


class Guess(NamedTuple):
    """A text without a mark, read as an adjacency list."""

    graph: GraphFile
    is_sure: bool  # whether no other format is likely to give such lines


def looks_like_adjacency_list(text: str) -> bool:
    """Whether networkx's comments stand above it, or its lines begin with a number and a colon."""
    head = [line.text for line in itertools.islice(_content(text), _SAMPLE)]
    if not _NETWORKX_HEADER.match(text):
        return bool(head) and all(map(_NUMBER_AND_COLON.fullmatch, head))
    # Early versions of networkx wrote the same comments above edge lists, in which a first vertex recurs.
    edges = list(map(_EDGE.fullmatch, head))
    return not all(edges) or len({edge["tail"] for edge in edges if edge}) == len(edges)


def parse_adjacency_list(source: FilePath, text: str) -> GraphFile:
    """Read a line for each vertex. Only in networkx's files must each neighbour have one too."""
    if not _NETWORKX_HEADER.match(text):
        return counted_graph(source, text, _rows(source, text))
    content = list(_content(text))
    rows = (
        _distinct(source, multiline_rows(source, content)) if is_multiline(content) else _rows(source, text)
    )
    if stray := first_without_row(rows):
        line, name = stray
        cause = f"{quoted(name)} has no line of its own, so the file is cut short or has spaces in its names"
        raise file_error(source, line.number, f"{cause}; {_HAS_SPACES}")
    return graph_of(rows)


def guess_adjacency_list(source: FilePath, text: str) -> Guess | None:
    """None unless the lines are a likely adjacency list. One that contradicts its header is refused."""
    try:
        rows = _rows(source, text)
    except InputError:
        return None
    header = header_numbers(rows)
    below_header = rows[1:] if header else rows
    if not _are_plausible(below_header):
        return None
    graph = counted_graph(source, text, rows)
    if header:
        return Guess(graph, is_sure=len(header) == 2 or graph.mirrored)
    degrees = {len(row.neighbours) for row in rows}
    if all(_NAME_AND_COLON.fullmatch(row.line.text) for row in rows):
        return Guess(graph, is_sure=True)
    is_closed = not first_without_row(rows)
    # Two neighbours to each line may be an edge and its weight. One or none may be edges cut short.
    has_telling_shape = max(degrees) >= 2 and degrees != {2}
    has_loop = any(row.vertex in row.neighbours for row in rows)
    if is_closed and has_telling_shape and not has_loop and (graph.mirrored or 0 in degrees):
        return Guess(graph, is_sure=True)
    if has_loop or may_begin_with_counts(rows) or not len(graph.pairs):
        return None
    below_counts = itertools.dropwhile(lambda row: not row.neighbours, rows[1:])
    may_be_edges = max(degrees) < 2 or len({len(row.neighbours) for row in below_counts}) == 1
    return Guess(graph, is_sure=False) if is_closed or not may_be_edges else None


def _content(text: str) -> Iterator[Line]:
    """The lines that are no comments. networkx writes none below its own, so there `#4` is a vertex."""
    header = _NETWORKX_HEADER.match(text)
    comment = re.compile(r"#(?:\s|$)" if header else r"[#%]")
    return (line for line in lines(text, header.end() if header else 0) if not comment.match(line.text))


def _rows(source: FilePath, text: str) -> list[NeighbourRow]:
    """The rows under the first delimiter with which each neighbour has a line, or else the likeliest."""
    head = list(itertools.islice(_content(text), _SAMPLE))
    if (
        head
        and all(_NAME_AND_COLON.fullmatch(line.text) for line in head)
        and not _NETWORKX_HEADER.match(text)
    ):
        return _distinct(source, (_row_with_colon(source, line) for line in _content(text)))
    readings = []
    for mark in "\t,;":
        if any(mark in line.text for line in head):
            try:
                readings.append(_delimited_rows(source, text, mark))
            except InputError:
                continue
            if not first_without_row(readings[-1]):
                return readings[-1]
    if readings and not _NETWORKX_HEADER.match(text):
        return readings[0]
    return _delimited_rows(source, text, " ")


def _delimited_rows(source: FilePath, text: str, delimiter: str) -> list[NeighbourRow]:
    is_literal = bool(_NETWORKX_HEADER.match(text)) and delimiter == " "  # networkx quotes nothing

    def row(line: Line) -> NeighbourRow:
        cells = line.text.split() if is_literal else split_line(re.split(r"\s#\s", line.text)[0], delimiter)
        if not cells or not all(cells) or not "".join(cells).isprintable():
            raise file_error(source, line.number, f"expected a vertex and its neighbours, not {line.quoted}")
        return NeighbourRow(line, cells[0], cells[1:])

    return _distinct(source, map(row, _content(text)), may_start_with_header=not is_literal)


def _row_with_colon(source: FilePath, line: Line) -> NeighbourRow:
    parts = _NAME_AND_COLON.fullmatch(line.text)
    if not parts:
        raise file_error(source, line.number, f"expected a vertex, a colon and neighbours, not {line.quoted}")
    return NeighbourRow(line, parts["vertex"], re.findall(r"[^\s,;\[\]]+", parts["neighbours"]))


def _distinct(
    source: FilePath, rows: Iterator[NeighbourRow], may_start_with_header: bool = False
) -> list[NeighbourRow]:
    """The rows, if no vertex has two. This ends early on an edge list, in which the first vertices recur."""
    taken = list(itertools.islice(rows, int(may_start_with_header)))
    seen = set()
    for row in rows:
        if row.vertex in seen:
            raise _second_line_error(source, row)
        seen.add(row.vertex)
        taken.append(row)
    if may_start_with_header and taken and taken[0].vertex in seen and not header_numbers(taken):
        raise _second_line_error(source, next(row for row in taken[1:] if row.vertex == taken[0].vertex))
    return taken


def _second_line_error(source: FilePath, row: NeighbourRow) -> InputError:
    cause = f"{quoted(row.vertex)} begins a second line, but an adjacency list has one for each vertex"
    if not is_number(row.vertex):
        cause += f"; {_HAS_SPACES}"
    return file_error(source, row.line.number, cause)


def _are_plausible(rows: list[NeighbourRow]) -> bool:
    """Whether the cells after each vertex are likely neighbours, and not weights or their own count."""
    if not rows or any(len(set(row.neighbours)) < len(row.neighbours) for row in rows):
        return False
    if is_symmetric(rows):
        return True
    listed = {name for row in rows for name in row.neighbours}
    if any(is_number(name) and not name.isdigit() for name in listed) or any("{" in name for name in listed):
        return False
    return not all(row.neighbours[:1] == [str(len(row.neighbours) - 1)] for row in rows)
