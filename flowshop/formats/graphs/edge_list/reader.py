"""Edge lists, with or without column titles or a first line `n m`. Vertices are numbers or names.

    edgelist            edgelist-header      edgelist-titles

    # a comment         4 2                  source,target,weight
    10 20               0 1                  Ana,Bo,2
    20 35               1 2                  Bo,Cy,0.5

Almost any text of two columns passes for an edge list. So `guess_edge_list` refuses what has a second
likely reading, and the parsers that `--format` names take the file at its word.
"""

from dataclasses import replace

import numpy as np

from flowshop.errors import file_error
from flowshop.formats.graphs.edge_list.counts import may_have_header, under_header, under_snap_comment
from flowshop.formats.graphs.edge_list.lines import EdgeText
from flowshop.formats.graphs.edge_list.plausibility import refuse_other_tables
from flowshop.formats.graphs.edge_list.rows import AS_EDGES, EdgeRows, Layout, edge_rows
from flowshop.formats.graphs.edge_list.titles import guess_titles, stated_titles
from flowshop.formats.graphs.graph_file import GraphFile
from flowshop.formats.text.lines import Line


def parse_edge_list(file: EdgeText) -> GraphFile:
    """Read every line as an edge."""
    return edge_rows(file, Layout(trusted=True)).graph()


def parse_titled_edge_list(file: EdgeText) -> GraphFile:
    """Read a line of column titles, and every line below it as an edge."""
    return edge_rows(file, stated_titles(file).layout).graph()


def parse_counted_edge_list(file: EdgeText) -> GraphFile:
    """Read a first line `n m`, and every other line as an edge. Both counts must fit."""
    first, cells = _first_line(file)
    graph_or_misfit = under_header(edge_rows(file, Layout(trusted=True)), first, cells)
    if isinstance(graph_or_misfit, str):
        raise file_error(file.source, first.number, f"{first.quoted} is no header 'n m': {graph_or_misfit}")
    return graph_or_misfit


def guess_edge_list(file: EdgeText) -> GraphFile:
    """Work out what stands above the edges: titles, SNAP's comment, a header `n m`, or else nothing."""
    first, cells = _first_line(file)
    if titled := guess_titles(file, first, cells):
        titles, rows = titled
        refuse_other_tables(rows, titles.layout.start)
        notes = [] if titles.are_clear else [f"read {titles.line.quoted} as column titles ({AS_EDGES})"]
        return replace(rows, notes=notes + rows.notes).graph()
    rows = edge_rows(file, Layout())
    refuse_other_tables(rows, 0)
    if graph := under_snap_comment(rows, first):
        return graph
    if may_have_header(rows, cells):
        return _under_guessed_header(rows, first, cells)
    return replace(rows, notes=_lone_first_edge_notes(rows, first) + rows.notes).graph()


def _first_line(file: EdgeText) -> tuple[Line, list[str]]:
    if first := next(file.lines(), None):
        return first
    raise file_error(file.source, None, "the file holds no edges; if that is meant, give --format edgelist")


def _under_guessed_header(rows: EdgeRows, first: Line, cells: list[str]) -> GraphFile:
    """A first line that fits as a header only in part is refused, since the file may be cut short."""
    graph_or_misfit = under_header(rows, first, cells)
    if isinstance(graph_or_misfit, str):
        cause = f"{first.quoted} looks like a header 'n m', but {graph_or_misfit}"
        raise file_error(rows.file.source, first.number, f"{cause}. If it is an edge, {AS_EDGES}")
    note = f"read {first.quoted} as the numbers of vertices and edges (if it is an edge, --format edgelist)"
    return replace(graph_or_misfit, notes=[note, *graph_or_misfit.notes])


def _lone_first_edge_notes(rows: EdgeRows, first: Line) -> list[str]:
    """Titles of an unusual kind look like an edge between two vertices that have no other."""
    if rows.names is None or rows.file.known or len(rows.values) < 2:
        return []
    if np.isin(rows.values[0], rows.values[1:]).any():
        return []
    return [f"read {first.quoted} as an edge (if it holds titles, --format edgelist-titles)"]
