"""METIS graphs, in which line i below the header lists the neighbours of vertex i, counted from 1.

    % a comment
    4 2          the header: VERTICES EDGES [FORMAT [WEIGHTS]]
    2
    1 3          each edge appears at both its ends
    2
                 a blank line is an isolated vertex

The three binary digits of FORMAT say whether a line begins with the vertex's size, whether WEIGHTS vertex
weights come next (one by default), and whether each neighbour is followed by its edge's weight.
"""

import re
from typing import NamedTuple

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.formats.graphs.arcs import first_one_way_arc, undirected
from flowshop.formats.graphs.graph_file import GraphFile, vertex_count
from flowshop.formats.text.lines import Line, is_count, last_line, lines, miscount
from flowshop.formats.text.scanner import COMMENT, NumberRows, number_rows

_HEADER = re.compile(
    r"(?P<vertices>[0-9]+)\s+(?P<edges>[0-9]{1,18})"
    r"(?:\s+(?P<format>[01]{1,3})(?:\s+(?P<weights>[0-9]{1,4}))?)?"
)
_COMMENTS = "%#"


class _MetisHeader(NamedTuple):
    line: Line
    n: int
    m: int
    leading: int  # how many numbers stand before the first neighbour on each line
    stride: int  # how many numbers each neighbour takes: 2 with the edge's weight, and else 1

    @property
    def has_weights(self) -> bool:
        return self.leading > 0 or self.stride > 1


class _MetisArcs(NamedTuple):
    """Vertex `tails[i]` lists the neighbour `heads[i]`. Both count from 0."""

    tails: Ints
    heads: Ints
    line_numbers: Ints  # for each vertex that has a line


def metis_header(text: str) -> Line | None:
    """The first line beside comments, if it has the form of a METIS header. So has an edge `1 2`."""
    first = next((line for line in lines(text) if line.text[0] not in _COMMENTS), None)
    return first if first and _HEADER.fullmatch(first.text) else None


def may_be_metis(text: str, header: Line) -> bool:
    """A quick test that spares most long edge lists a second reading: METIS has a line for each vertex."""
    if any(text.find(mark, header.end) >= 0 for mark in _COMMENTS):
        return True  # comments add lines
    n = header.text.split()[0]
    return is_count(n) and last_line(text) - header.number <= int(n)


def parse_metis(source: FilePath, text: str) -> GraphFile:
    """Read a graph whose lists are symmetric and fit the header, which may count each edge once or twice."""
    header = _read_header(source, text)
    tails, heads, line_numbers = _read_arcs(source, text, header)
    # Editors strip blank lines from a file's end. Where the count and the symmetry hold, nothing was lost.
    if len(line_numbers) < header.n and (header.leading or len(heads) < 2 * header.m):
        cause = miscount(header.n, len(line_numbers), "METIS vertex line")
        raise file_error(source, header.line.number, cause)
    pairs, one_way = undirected(np.column_stack([tails, heads]))
    if one_way:
        arc = first_one_way_arc(tails, heads)
        cause = f"vertex {tails[arc] + 1} lists {heads[arc] + 1}, which does not list it as METIS requires"
        raise file_error(source, int(line_numbers[tails[arc]]), cause)
    if header.m != len(pairs) and 2 * header.m != len(heads):
        raise file_error(source, header.line.number, miscount(header.m, len(pairs), "METIS edge"))
    return GraphFile(range(1, header.n + 1), pairs, ["ignored the weights"] if header.has_weights else [])


def _read_header(source: FilePath, text: str) -> _MetisHeader:
    line = metis_header(text)
    fields = _HEADER.fullmatch(line.text) if line else None
    if not line or not fields:
        cause = "the first line is no METIS header 'VERTICES EDGES [FORMAT [WEIGHTS]]'"
        raise file_error(source, None, cause)
    n = vertex_count(source, line, fields["vertices"])
    has_size, has_vertex_weights, has_edge_weights = map(int, (fields["format"] or "").zfill(3))
    leading = 1 if has_size else 0
    if has_vertex_weights:
        leading += max(int(fields["weights"] or 1), 1)
    return _MetisHeader(line, n, int(fields["edges"]), leading, stride=2 if has_edge_weights else 1)


def _read_arcs(source: FilePath, text: str, header: _MetisHeader) -> _MetisArcs:
    """The neighbours on each vertex's line, without the weights. Each check runs on all lines at once."""
    n, top = header.n, header.line
    values, widths = number_rows(text, top.end, comments=_COMMENTS) or _rows_line_by_line(source, text, top)
    line_numbers = np.flatnonzero(widths != COMMENT) + top.number + 1
    widths = widths[widths != COMMENT]

    def refuse_any(vertices: Ints, cause: str) -> None:
        if len(vertices):
            raise file_error(source, int(line_numbers[vertices[0]]), cause)

    refuse_any(n + np.flatnonzero(widths[n:]), f"this is one line more than the {n:,} METIS vertices have")
    widths = widths[:n]
    misfits = np.flatnonzero((widths < header.leading) | ((widths - header.leading) % header.stride != 0))
    refuse_any(misfits, f"the line lacks a weight that the METIS header {top.quoted} asks for")
    tails = np.repeat(np.arange(len(widths)), widths)
    if header.has_weights:
        # How far each value stands after the first neighbour of its line.
        offsets = np.arange(len(values)) - (np.cumsum(widths) - widths + header.leading)[tails]
        is_neighbour = (offsets >= 0) & (offsets % header.stride == 0)
        tails, values = tails[is_neighbour], values[is_neighbour]
    refuse_any(tails[(values < 1) | (values > n)], f"a neighbour lies outside METIS's vertices 1..{n}")
    return _MetisArcs(tails, values - 1, line_numbers[:n])


def _rows_line_by_line(source: FilePath, text: str, header: Line) -> NumberRows:
    """As `number_rows` below the header, for text that it gives up on."""
    values: list[int] = []
    widths: list[int] = []
    for line in lines(text, header.end):
        blank_lines = line.number - header.number - 1 - len(widths)  # which `lines` has passed over
        widths += [0] * blank_lines
        words = line.text.split()
        if line.text[0] in _COMMENTS:
            widths.append(COMMENT)
        elif all(map(is_count, words)):
            values += map(int, words)
            widths.append(len(words))
        else:
            raise file_error(source, line.number, f"expected METIS's whole numbers, not {line.quoted}")
    return NumberRows(np.array(values, np.int64), np.array(widths, np.int64))
