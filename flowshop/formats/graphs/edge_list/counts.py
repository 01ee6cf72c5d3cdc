"""Hold the rows of an edge list against the numbers of vertices and edges that stand above them.

Only such counts can show that a file is cut short, or give it isolated vertices.
"""

from typing import NamedTuple

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.messages import counted
from flowshop.formats.graphs.edge_list.rows import EdgeRows
from flowshop.formats.graphs.edge_list.stated_counts import Counts
from flowshop.formats.graphs.graph_file import GraphFile, cut_number_notes, vertex_count, within


class Misfit(NamedTuple):
    """Why the rows are not the graph that the counts describe."""

    cause: str
    may_lack_lines: bool = False  # whether the counts may be right, and the file lacks edges or vertices


def has_room(rows: EdgeRows, n: int) -> bool:
    """Whether n vertices are enough for the rows: numbers up to n, or at most n names."""
    return within(rows.values, 0, n) if rows.names is None else len(rows.graph().ids) <= n


def under_counts(rows: EdgeRows, counts: Counts) -> GraphFile | Misfit:
    """The graph with all the vertices that are stated, or the reason why the counts do not fit."""
    if counts.m is not None and not _has_edges(rows.values, counts.m, counts.is_comment):
        listed = len(rows.values)
        cause = f"it counts {counted(counts.m, 'edge')} and {listed:,} follow"
        return Misfit(f"{cause}, as if the file were cut short", True) if listed < counts.m else Misfit(cause)
    if counts.n is None:
        return rows.graph()
    consecutive = _on_consecutive_vertices(rows, counts, counts.n)
    known = rows.file.known
    names_jobs = consecutive and (not known or all(str(vertex) in known for vertex in consecutive.ids))
    if consecutive and names_jobs and not counts.is_comment:
        return consecutive
    named = rows.graph()
    if consecutive and (names_jobs or not _are_among_jobs(named, rows, counts.n)):
        is_whole = counts.is_comment and len(named.ids) == counts.n
        return named if is_whole else consecutive
    if len(named.ids) == counts.n or _are_among_jobs(named, rows, counts.n):
        return named
    cause = f"it counts {counts.n:,} vertices and the edges name {len(named.ids):,}"
    if len(named.ids) > counts.n:
        return Misfit(cause)
    advice = "to keep the isolated vertices, list all the ids in a table of jobs, and give both files"
    return Misfit(f"{cause}, not all in 0..n-1 or in 1..n; {advice}", True)


def _has_edges(ends: Ints, m: int, is_comment: bool) -> bool:
    """Whether the rows are m edges, each of which may be listed in both directions."""
    if len(ends) == m:
        return True
    if len(ends) != 2 * m:
        return False
    return is_comment or len(np.unique(np.sort(ends, axis=1), axis=0)) == m


def _are_among_jobs(named: GraphFile, rows: EdgeRows, n: int) -> bool:
    """Whether n jobs are known, which supply the names of the isolated vertices."""
    known = rows.file.known
    return len(known) == n and all(str(vertex) in known for vertex in named.ids)


def _on_consecutive_vertices(rows: EdgeRows, counts: Counts, n: int) -> GraphFile | None:
    """The graph on 1..n or on 0..n-1, if the rows fit either.

    If they fit both, the vertices count from 1, unless a job is called 0.
    """
    if rows.names is not None:
        return None
    file, edges = rows.file, rows.values
    lowest = int(edges.min(initial=1))  # the initial values let a file without edges fit both
    highest = int(edges.max(initial=-1))
    preference = (0, 1) if "0" in file.known and counts.base is None else (1, 0)
    bases = [base for base in preference if base <= lowest and highest < base + n]
    if not bases:
        return None
    base = bases[0]
    ids = range(base, base + vertex_count(file.source, counts.line, str(n)))
    notes = []
    if len(bases) > 1 and n > 0 and counts.base is None:
        notes.append(f"numbered the vertices from {base}, as neither 0 nor {n} has an edge")
    notes += rows.notes + cut_number_notes(file.text, ids.stop - 1)
    return GraphFile(ids, edges - base if base else edges, notes)
