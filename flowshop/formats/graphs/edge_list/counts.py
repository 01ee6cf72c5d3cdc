"""Hold an edge list against the numbers of vertices and edges that stand above it.

    4 2                      a header `n m`, which looks just like an edge
    # Nodes: 4 Edges: 2      the comment of the Stanford Network Analysis Project (SNAP)

Only such counts can show that a file is cut short, or give it isolated vertices.
"""

import re

from flowshop.errors import file_error
from flowshop.formats.graphs.edge_list.rows import AS_EDGES, EdgeRows, is_plain_number
from flowshop.formats.graphs.graph_file import GraphFile, cut_number_notes, vertex_count, within
from flowshop.formats.text.lines import Line

_SNAP_COUNTS = re.compile(r"#\s*Nodes:\s*(?P<n>[0-9]{1,18})\s+Edges:\s*(?P<m>[0-9]{1,18})", re.IGNORECASE)


def may_have_header(rows: EdgeRows, cells: list[str]) -> bool:
    """Whether the `cells` of the first row are likely meant as `n m`.

    They are if both counts fit the other rows. They also are if one fits and n vertices could have m > 0
    arcs, unless the jobs are known and do not number n.
    """
    counts = _counts(cells)
    if not counts:
        return False
    n, m = counts
    edges = rows.values[1:]
    vertices_fit = within(edges, 0, n) if rows.names is None else len(rows.graph(skip=1).ids) <= n
    edges_fit = len(edges) == m
    if vertices_fit and edges_fit:
        return True
    if rows.file.known and n != len(rows.file.known):
        return False
    return 0 < m <= n * (n - 1) and (vertices_fit or edges_fit)


def under_header(rows: EdgeRows, first: Line, cells: list[str]) -> GraphFile | str:
    """The graph if the first of the `rows` is a header `n m`, or the reason why it cannot be one."""
    counts = _counts(cells)
    if not counts:
        return "it is not two whole numbers"
    n, m = counts
    listed = len(rows.values) - 1
    if listed != m:
        misfit = f"it counts {m:,} edges and {listed:,} follow"
        return f"{misfit}, as if the file were cut short" if listed < m else misfit
    graph = _on_consecutive_vertices(rows, first, n, skip=1) or rows.graph(skip=1)
    if len(graph.ids) == n:
        return graph
    return f"it counts {n:,} vertices and the edges name {len(graph.ids):,}, not all in 0..n-1 or in 1..n"


def under_snap_comment(rows: EdgeRows, first: Line) -> GraphFile | None:
    """The graph if SNAP's comment stands above the `first` edge, and else None. Its counts must fit."""
    text = rows.file.text
    comment = _SNAP_COUNTS.search(text, 0, first.start)
    if not comment:
        return None
    n, m = int(comment["n"]), int(comment["m"])
    line = Line(text.count("\n", 0, comment.start()) + 1, comment[0], *comment.span())
    graph = rows.graph()
    if len(graph.pairs) in (m, 2 * m):  # an edge may be listed in both directions
        if len(graph.ids) == n:
            return graph
        if with_isolated := _on_consecutive_vertices(rows, line, n, skip=0):
            return with_isolated
    cause = (
        f"the comment promises {n:,} vertices and {m:,} edges, and the file lists {len(graph.ids):,} "
        f"and {len(graph.pairs):,}; it may be cut short or lack isolated vertices. {AS_EDGES}"
    )
    raise file_error(rows.file.source, line.number, cause)


def _counts(cells: list[str]) -> tuple[int, int] | None:
    if len(cells) != 2 or not all(map(is_plain_number, cells)):
        return None
    n, m = map(int, cells)
    return n, m


def _on_consecutive_vertices(rows: EdgeRows, header: Line, n: int, skip: int) -> GraphFile | None:
    """The graph on 1..n or on 0..n-1, if the rows after the first `skip` fit either.

    If they fit both, the vertices count from 1, unless a job is called 0.
    """
    if rows.names is not None:
        return None
    file = rows.file
    edges = rows.values[skip:]
    lowest = int(edges.min(initial=1))  # the initial values let a file without edges fit both
    highest = int(edges.max(initial=-1))
    preference = (0, 1) if "0" in file.known else (1, 0)
    bases = [base for base in preference if base <= lowest and highest < base + n]
    if not bases:
        return None
    base = bases[0]
    ids = range(base, base + vertex_count(file.source, header, str(n)))
    notes = []
    if len(bases) > 1 and n > 0:
        notes.append(f"numbered the vertices from {base}, as neither 0 nor {n} has an edge")
    notes += rows.notes + cut_number_notes(file.text, ids.stop - 1)
    return GraphFile(ids, edges - base if base else edges, notes)
