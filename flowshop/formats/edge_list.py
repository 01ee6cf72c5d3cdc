"""Edge lists, with or without a first line `n m`.

Almost any text of two columns passes for an edge list. So `guess_edge_list` refuses what has a second
likely reading, and the two parsers that `--format` names take the file at its word.
"""

import re
from dataclasses import dataclass, replace

import numpy as np

from flowshop.arrays import Ints
from flowshop.errors import file_error
from flowshop.formats.files import FilePath
from flowshop.formats.graph_text import (
    GraphFile,
    Line,
    cut_number_notes,
    is_count,
    lines,
    vertex_count,
    within,
)
from flowshop.formats.scanner import plain_pairs

_AS_EDGES = "--format edgelist reads every line as an edge"
_REMARK = re.compile(r"\s+(?:\{.*\}$|[#%].*)")  # networkx's attributes, or a comment
_SNAP_COUNTS = re.compile(r"#\s*Nodes:\s*([0-9]{1,18})\s+Edges:\s*([0-9]{1,18})", re.IGNORECASE)
_TITLE = re.compile(
    r"(source|target|src|dst|from|to|head|tail|node|vertex|job|id|[uvijnmp])[_-]?(node)?[_-]?(id|[12ab])?",
    re.IGNORECASE,
)
_NOT_A_NAME = re.compile(r"""[,;"]|^'|:$|^(?![0-9]+$)[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$""")


@dataclass(frozen=True)
class _Rows:
    """The lines of a file. `values` holds the vertex numbers themselves, or positions in `names`."""

    source: FilePath
    text: str
    first: Line
    values: Ints
    names: list[str] | None

    @property
    def first_words(self) -> list[str]:
        return _words(self.first)

    @property
    def counts(self) -> tuple[int, int] | None:
        """The first line as `n m`."""
        n, m = self.first_words
        return (int(n), int(m)) if _is_plain(n) and _is_plain(m) else None

    def graph(self, skip: int = 0) -> GraphFile:
        """The vertices that the lines after the first `skip` name: numbers ascending, names as they come."""
        values = self.values[skip:]
        largest = int(values.max(initial=0))
        pairs: Ints
        if largest <= 8 * values.size:
            used = np.zeros(largest + 1, np.bool_)
            used[values] = True
            ids, pairs = np.flatnonzero(used), (np.cumsum(used, dtype=np.int32) - 1)[values]
        elif values.size < 2_000_000:
            ids, pairs = np.unique(values, return_inverse=True)
        else:
            import pandas as pd  # whose hashing repays its import at this size

            codes, ids = pd.factorize(values.ravel(), sort=True)
            pairs = codes.reshape(-1, 2)
        if self.names is None:
            return GraphFile(ids, pairs, cut_number_notes(self.text, largest))
        return GraphFile([self.names[position] for position in ids.tolist()], pairs)


def parse_edge_list(source: FilePath, text: str) -> GraphFile:
    return _rows(source, text).graph()


def parse_counted_edge_list(source: FilePath, text: str) -> GraphFile:
    rows = _rows(source, text)
    graph = _counted(rows)
    if isinstance(graph, str):
        raise file_error(source, rows.first.number, f"{rows.first.quoted} is no header 'n m': {graph}")
    return graph


def guess_edge_list(source: FilePath, text: str) -> GraphFile:
    rows = _rows(source, text)
    _refuse_other_tables(rows)
    if snap := _SNAP_COUNTS.search(text, 0, rows.first.start):
        graph, n, m = rows.graph(), int(snap[1]), int(snap[2])
        if len(graph.ids) != n or len(graph.pairs) not in (m, 2 * m):
            cause = (
                f"the comment promises {n:,} vertices and {m:,} edges, and the file lists {len(graph.ids):,} "
                f"and {len(graph.pairs):,}; it may be cut short or lack isolated vertices. {_AS_EDGES}"
            )
            raise file_error(source, text.count("\n", 0, snap.start()) + 1, cause)
        return graph
    if not _may_have_header(rows):
        return rows.graph()
    counted = _counted(rows)
    if isinstance(counted, str):
        cause = f"{rows.first.quoted} looks like a header 'n m', but {counted}. If it is an edge, {_AS_EDGES}"
        raise file_error(source, rows.first.number, cause)
    if _is_metis(rows):
        cause = "this is either METIS, which is not read, or a header and edges: --format edgelist-header"
        raise file_error(source, rows.first.number, cause)
    note = f"read {rows.first.quoted} as the numbers of vertices and edges ({_AS_EDGES})"
    return replace(counted, notes=[note, *counted.notes])


def _is_plain(word: str) -> bool:
    return is_count(word) and word == str(int(word))


def _words(line: Line) -> list[str]:
    if line.text[0] in "#%":
        return []
    words = line.text.split()
    return words if len(words) == 2 and words[1][0] not in "#%{" else _REMARK.sub("", line.text).split()


def _rows(source: FilePath, text: str) -> _Rows:
    first = next((line for line in lines(text) if _words(line)), None)
    if first is None:
        raise file_error(source, None, "the file holds no edges")
    body = text[first.start :]
    if "{" in body:
        body = body.replace(" {}\n", "\n")
    if "#" in body or "%" in body:
        body = re.sub(r"\n[#%].*", "", body)
    if (values := plain_pairs(body)) is not None:
        return _Rows(source, text, first, values, None)
    positions: dict[str, int] = {}
    ends = []
    for line in lines(text, first.start):
        words = _words(line)
        if len(words) not in (0, 2):
            cause = (
                f"expected an edge, as two vertices with a space or tab between them, not {line.quoted}; "
                "weights, CSV, METIS, matrices and graph6 are not read"
            )
            raise file_error(source, line.number, cause)
        if not "".join(words).isprintable():
            cause = f"{line.quoted} holds an invisible character or is not UTF-8; save the file as UTF-8"
            raise file_error(source, line.number, cause)
        ends += [positions.setdefault(word, len(positions)) for word in words]
    values = np.array(ends, np.int64).reshape(-1, 2)
    if all(map(_is_plain, positions)):
        return _Rows(source, text, first, np.array(list(map(int, positions)))[values], None)
    return _Rows(source, text, first, values, list(positions))


def _counted(rows: _Rows) -> GraphFile | str:
    """The graph under a header `n m`, or why the header does not fit."""
    if rows.counts is None:
        return "it is not two whole numbers"
    (n, m), body = rows.counts, rows.values[1:]
    if len(body) != m:
        return f"it counts {m:,} edges and {len(body):,} follow" + (
            ", as if the file were cut short" if len(body) < m else ""
        )
    bases = [base for base in (1, 0) if rows.names is None and within(body, base, base + n - 1)]
    if bases:
        ids = range(bases[0], bases[0] + vertex_count(rows.source, rows.first, str(n)))
        notes = [f"numbered the vertices from 1, as neither 0 nor {n} has an edge"] if n and bases[1:] else []
        return GraphFile(ids, body - ids.start, notes + cut_number_notes(rows.text, ids.stop - 1))
    graph = rows.graph(skip=1)
    if len(graph.ids) == n:
        return graph
    return f"it counts {n:,} vertices and the edges name {len(graph.ids):,}, not all in 0..n-1 or in 1..n"


def _may_have_header(rows: _Rows) -> bool:
    """Whether either count of the first line fits the rest. Only a file where both fit is then read."""
    if rows.counts is None:
        return False
    (n, m), body = rows.counts, rows.values[1:]
    names_fit = within(body, 0, n) if rows.names is None else len(rows.graph(skip=1).ids) <= n
    if names_fit and len(body) == m:
        return True
    return 0 < m <= n * (n - 1) and (names_fit or len(body) == m)


def _is_metis(rows: _Rows) -> bool:
    """Whether line i lists the neighbours of vertex i. For a union of cycles, the same header fits that."""
    body = rows.values[1:]
    if rows.names is not None or not body.size or not within(body, 1, rows.values[0, 0]):
        return False
    if not np.all(np.isin(np.bincount(body.ravel()), (0, 2))):
        return False
    listed = [line for line in rows.text[rows.first.end :].split("\n") if not line.startswith("%")]
    arcs = {(str(vertex), word) for vertex, line in enumerate(listed, 1) for word in line.split()}
    return all(u != v and (v, u) in arcs for u, v in arcs)


def _refuse_other_tables(rows: _Rows) -> None:
    def refuse(name: str, cause: str) -> None:
        line = next(line for line in lines(rows.text) if name in _words(line))
        raise file_error(rows.source, line.number, f"{cause}; if not, {_AS_EDGES}")

    if rows.names is None:
        if len(rows.values) == 2 and within(rows.values, 0, 1):
            refuse(rows.first_words[0], "this looks like an adjacency matrix, which is not read")
        return
    spellings: dict[int, str] = {}
    for name in rows.names:
        if _NOT_A_NAME.search(name):
            refuse(name, f"{name!r} looks like a measurement or a piece of another format, not a vertex")
        if is_count(name) and spellings.setdefault(int(name), name) != name:
            refuse(name, f"{spellings[int(name)]!r} and {name!r} look like one vertex spelled in two ways")
    words = rows.first_words
    if len(rows.values) > 1 and not np.isin(rows.values[0], rows.values[1:]).any():
        above_numbers = len(spellings) >= len(rows.names) - len(set(words)) and not all(map(is_count, words))
        if above_numbers or all(map(_TITLE.fullmatch, words)):
            refuse(words[0], f"{rows.first.quoted} looks like a title, which needs a # before it")
    if len(spellings) > 2 * (len(rows.names) - len(spellings)) > 0:
        name = next(name for name in rows.names if not is_count(name))
        refuse(name, f"{name!r} looks like a slip among vertices that are numbers")
