"""Hold an adjacency list against the counts in a header `n m` or `n`, or in a comment."""

from dataclasses import replace

from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import file_error
from flowshop.formats.graphs.edge_list.lines import EdgeText
from flowshop.formats.graphs.edge_list.rows import is_plain_number
from flowshop.formats.graphs.edge_list.stated_counts import commented_counts
from flowshop.formats.graphs.graph_file import GraphFile, cut_number_notes
from flowshop.formats.graphs.neighbour_lists.rows import NeighbourRow, arcs_of, first_without_row, graph_of
from flowshop.formats.text.lines import Line, miscount


def header_numbers(rows: list[NeighbourRow]) -> list[int]:
    """The first line's n, or n and m, if at most n other lines count up from 0 or 1. Else an empty list."""
    numbers = _first_numbers(rows)
    if not numbers:
        return []
    n = numbers[0]
    vertices = [row.vertex for row in rows[1:]]
    counts_up = any(vertices == list(map(str, range(base, base + len(vertices)))) for base in (0, 1))
    is_only_line_of_vertex = str(n) not in vertices and any(str(n) in row.neighbours for row in rows[1:])
    is_vertex = is_only_line_of_vertex and n == len(vertices)
    return numbers if counts_up and n >= len(vertices) and not is_vertex else []


def may_begin_with_counts(rows: list[NeighbourRow]) -> bool:
    """Whether the first line is a number that no vertex exceeds, alone or with a count of enough edges."""
    numbers = _first_numbers(rows)
    takes_two_lines = len(numbers) == 1 and not rows[1].neighbours
    names = [name for row in rows[1 + takes_two_lines :] for name in (row.vertex, *row.neighbours)]
    if not numbers or not all(is_plain_number(name) and int(name) <= numbers[0] for name in names):
        return False
    return len(numbers) == 1 or numbers[1] >= _edge_count(rows[1:])


def counted_graph(source: FilePath, text: str, rows: list[NeighbourRow]) -> GraphFile:
    """The graph of the rows, of which the first may be a header. Any stated counts must fit."""
    if numbers := header_numbers(rows):
        return _below_header(source, rows[0].line, numbers, rows[1:])
    graph = graph_of(rows)
    if comment := commented_counts(EdgeText(source, text)):
        _check_edges(source, comment.line, comment.m, rows)
        if comment.n not in (None, len(graph.ids)):
            cause = f"the comment counts {comment.n:,} vertices, and the lines name {len(graph.ids):,}"
            raise file_error(source, comment.line.number, cause)
    if isinstance(graph.ids, list) or not rows:
        return graph
    return replace(graph, notes=cut_number_notes(text, int(graph.ids[-1])))


def _first_numbers(rows: list[NeighbourRow]) -> list[int]:
    """The first of several lines, if it is one or two whole numbers."""
    if len(rows) < 2 or ":" in rows[0].line.text:
        return []
    words = [rows[0].vertex, *rows[0].neighbours]
    return list(map(int, words)) if len(words) <= 2 and all(map(is_plain_number, words)) else []


def _below_header(source: FilePath, header: Line, numbers: list[int], rows: list[NeighbourRow]) -> GraphFile:
    n = numbers[0]
    if len(rows) < n:
        raise file_error(source, header.number, miscount(n, len(rows), "vertex line"))
    if stray := first_without_row(rows):
        line, name = stray
        raise file_error(source, line.number, f"{quoted(name)} is none of the {n:,} vertices of the header")
    _check_edges(source, header, numbers[1] if len(numbers) > 1 else None, rows)
    first = int(rows[0].vertex)
    graph = graph_of(rows, [f"read {header.quoted} as a header"])
    return replace(graph, ids=range(first, first + n))


def _check_edges(source: FilePath, line: Line, m: int | None, rows: list[NeighbourRow]) -> None:
    """A count may take each edge once, or at both its ends."""
    if m is not None and m not in (_edge_count(rows), len(arcs_of(rows))):
        raise file_error(source, line.number, miscount(m, _edge_count(rows), "edge"))


def _edge_count(rows: list[NeighbourRow]) -> int:
    return len(set(map(frozenset, arcs_of(rows))))
