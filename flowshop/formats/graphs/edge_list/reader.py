"""Edge lists, with or without column titles or a first line `n m`.

Almost any text of two columns passes for an edge list. So `guess_edge_list` refuses what has a second
likely reading, and the parsers that `--format` names take the file at its word.
"""

import re
from dataclasses import replace

import numpy as np

from flowshop.errors import InputError, file_error
from flowshop.formats.graphs.edge_list.lines import EdgeText
from flowshop.formats.graphs.edge_list.rows import AS_EDGES, AS_TITLES, EdgeRows, Layout, edge_rows, is_plain
from flowshop.formats.graphs.edge_list.titles import (
    Titles,
    could_be_vertices,
    stated_titles,
    titles_at,
    usual_titles,
)
from flowshop.formats.graphs.graph_text import (
    GraphFile,
    Line,
    cut_number_notes,
    is_count,
    vertex_count,
    within,
)
from flowshop.formats.text.numerals import is_number

_SNAP_COUNTS = re.compile(r"#\s*Nodes:\s*([0-9]{1,18})\s+Edges:\s*([0-9]{1,18})", re.IGNORECASE)
_NOT_A_NAME = re.compile(
    r"""["\t]|^['(\[{]|[,;:]$|^[0-9]+[ ,;]+[0-9]+$"""
    r"|^(?![0-9]+$)[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$"
)
_COUNT_TITLES = re.compile(r"n m|(nodes|vertices|jobs) (edges|conflicts)", re.IGNORECASE)


def parse_edge_list(file: EdgeText) -> GraphFile:
    return edge_rows(file, Layout(trusted=True)).graph()


def parse_titled_edge_list(file: EdgeText) -> GraphFile:
    return edge_rows(file, stated_titles(file).layout).graph()


def parse_counted_edge_list(file: EdgeText) -> GraphFile:
    first, cells = _first(file)
    graph = _counted(edge_rows(file, Layout(trusted=True)), first, cells)
    if isinstance(graph, str):
        raise file_error(file.source, first.number, f"{first.quoted} is no header 'n m': {graph}")
    return graph


def guess_edge_list(file: EdgeText) -> GraphFile:
    first, cells = _first(file)
    if titled := _below_titles(file, first, cells):
        titles, rows = titled
        _refuse_other_tables(rows, titles.layout.start)
        note = f"read {titles.line.quoted} as column titles ({AS_EDGES})"
        return replace(rows, notes=[note] * (not titles.clear) + rows.notes).graph()
    rows = edge_rows(file, Layout())
    _refuse_other_tables(rows, 0)
    if snap := _SNAP_COUNTS.search(file.text, 0, first.start):
        return _promised(rows, snap)
    if not _may_have_header(rows, cells):
        return replace(rows, notes=_lone_first_edge(rows, first) + rows.notes).graph()
    graph = _counted(rows, first, cells)
    if isinstance(graph, str):
        cause = f"{first.quoted} looks like a header 'n m', but {graph}. If it is an edge, {AS_EDGES}"
        raise file_error(file.source, first.number, cause)
    note = f"read {first.quoted} as the numbers of vertices and edges (if it is an edge, --format edgelist)"
    return replace(graph, notes=[note, *graph.notes])


def _first(file: EdgeText) -> tuple[Line, list[str]]:
    if first := next(file.lines(), None):
        return first
    raise file_error(file.source, None, "the file holds no edges; if that is meant, give --format edgelist")


def _below_titles(file: EdgeText, first: Line, cells: list[str]) -> tuple[Titles, EdgeRows] | None:
    """The titles and the edges below them, if the file has titles: usual ones, or any words above numbers."""
    if titles := usual_titles(file):
        rows = edge_rows(file, titles.layout)
        is_alone = not len(rows.values) and not titles.clear and not file.known
        if file.known or not (is_alone or could_be_vertices(titles, rows.names or [])):
            return titles, rows
        return None
    if _COUNT_TITLES.fullmatch(" ".join(cells)):
        cause = f"{first.quoted} looks like a label, which needs a # before it; if not, {AS_EDGES}"
        raise file_error(file.source, first.number, cause)
    if cells[0] == "" or (len(cells) > 2 and not is_number(cells[2]) and file.delimiter != " "):
        cause = f"no usual titles in {first.quoted} tell the edges' ends; call them source and target, or"
        raise file_error(file.source, first.number, f"{cause} {AS_TITLES}, or {AS_EDGES}")
    _, second = next(file.lines(first.end), (None, []))
    are_words = len(cells) > 1 and not any(is_number(cell) or cell in file.known for cell in cells)
    if are_words and second and all(map(is_count, second[:2])):
        titles = titles_at(first, cells, 0)
        rows = edge_rows(file, titles.layout)
        if all(map(is_count, rows.names or ())):
            return titles, rows
    return None


def _lone_first_edge(rows: EdgeRows, first: Line) -> list[str]:
    """Titles of an unusual kind look like an edge between two vertices that have no other."""
    if rows.names is None or rows.file.known or len(rows.values) < 2:
        return []
    if np.isin(rows.values[0], rows.values[1:]).any():
        return []
    return [f"read {first.quoted} as an edge (if it holds titles, --format edgelist-titles)"]


def _promised(rows: EdgeRows, snap: re.Match[str]) -> GraphFile:
    """The graph under SNAP's comment with its counts."""
    n, m = int(snap[1]), int(snap[2])
    line = Line(rows.file.text.count("\n", 0, snap.start()) + 1, snap[0], *snap.span())
    graph = rows.graph()
    if len(graph.pairs) in (m, 2 * m):
        if len(graph.ids) == n:
            return graph
        if numbered := _numbered(rows, 0, line, n):
            return numbered
    cause = (
        f"the comment promises {n:,} vertices and {m:,} edges, and the file lists {len(graph.ids):,} "
        f"and {len(graph.pairs):,}; it may be cut short or lack isolated vertices. {AS_EDGES}"
    )
    raise file_error(rows.file.source, line.number, cause)


def _counts(cells: list[str]) -> tuple[int, int] | None:
    return (int(cells[0]), int(cells[1])) if len(cells) == 2 and all(map(is_plain, cells)) else None


def _counted(rows: EdgeRows, first: Line, cells: list[str]) -> GraphFile | str:
    """The graph under a header `n m`, or why the header does not fit."""
    if not (counts := _counts(cells)):
        return "it is not two whole numbers"
    (n, m), listed = counts, len(rows.values) - 1
    if listed != m:
        return f"it counts {m:,} edges and {listed:,} follow" + ", as if the file were cut short" * (
            listed < m
        )
    graph = _numbered(rows, 1, first, n) or rows.graph(skip=1)
    if len(graph.ids) == n:
        return graph
    return f"it counts {n:,} vertices and the edges name {len(graph.ids):,}, not all in 0..n-1 or in 1..n"


def _numbered(rows: EdgeRows, skip: int, header: Line, n: int) -> GraphFile | None:
    """The graph on 1..n or 0..n-1, if its edges fit either."""
    file, body = rows.file, rows.values[skip:]
    low, high = int(body.min(initial=1)), int(body.max(initial=-1))
    order = (0, 1) if "0" in file.known else (1, 0)
    bases = [base for base in order if rows.names is None and base <= low and high < base + n]
    if not bases:
        return None
    ids = range(bases[0], bases[0] + vertex_count(file.source, header, str(n)))
    note = f"numbered the vertices from {ids.start}, as neither 0 nor {n} has an edge"
    notes = [note] * bool(n and bases[1:]) + rows.notes + cut_number_notes(file.text, ids.stop - 1)
    return GraphFile(ids, body - ids.start if ids.start else body, notes)


def _may_have_header(rows: EdgeRows, cells: list[str]) -> bool:
    """Whether either count of the first line fits the rest. Only a file where both fit is then read."""
    if not (counts := _counts(cells)):
        return False
    (n, m), body, known = counts, rows.values[1:], rows.file.known
    names_fit = within(body, 0, n) if rows.names is None else len(rows.graph(skip=1).ids) <= n
    if names_fit and len(body) == m:
        return True
    if known and n != len(known):
        return False
    return 0 < m <= n * (n - 1) and (names_fit or len(body) == m)


def _refuse_other_tables(rows: EdgeRows, start: int) -> None:
    """Where the jobs are known, any stray word is refused later, as an unknown job."""
    file = rows.file

    def error(name: str, cause: str) -> InputError:
        line = next((line.number for line, cells in file.lines(start) if name in cells), None)
        return file_error(file.source, line, f"{cause}; if not, {AS_TITLES if start else AS_EDGES}")

    if rows.names is None:
        if not start and len(rows.values) == 2 and within(rows.values, 0, 1):
            raise error(
                str(rows.values[0, 0]), "this looks like an adjacency matrix, which --format matrix reads"
            )
        return
    if file.known:
        return
    spellings: dict[int, str] = {}
    for name in rows.names:
        if _NOT_A_NAME.search(name) or (
            file.delimiter == " " and ("," in name or ";" in name) and " " not in name
        ):
            raise error(name, f"{name!r} looks like a measurement or a piece of another format, not a vertex")
        if is_count(name) and spellings.setdefault(int(name), name) != name:
            raise error(
                name, f"{spellings[int(name)]!r} and {name!r} look like one vertex spelled in two ways"
            )
    if len(spellings) > 2 * (len(rows.names) - len(spellings)) > 0:
        name = next(name for name in rows.names if not is_count(name))
        raise error(name, f"{name!r} looks like a slip among vertices that are numbers")
