"""Make a graph of a square matrix, with an edge for each entry other than 0."""

import math
from collections.abc import Sequence

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import file_error
from flowshop.formats.graphs.graph_file import GraphFile
from flowshop.formats.graphs.matrix.entries import entry
from flowshop.formats.graphs.matrix.grid import MatrixText, grid_of
from flowshop.formats.graphs.matrix.layout import MatrixLayout, is_renamed_by_r, matrix_layout
from flowshop.formats.text.lines import Line, miscount

_WEIGHTS = "read each entry other than 0 as an edge, and dropped the weights"
_DISTANCES = (
    "that joins every two vertices, so if these are distances, first set to 0 those that are no edges"
)


def parse_matrix(source: FilePath, text: str) -> GraphFile:
    """Read a square matrix. Each entry gives a pair, so a symmetric matrix lists each edge twice."""
    grid = grid_of(text)
    if grid is None:
        raise file_error(source, None, "the file holds no matrix")
    layout = matrix_layout(grid, list(grid.below()))
    _refuse_other_shapes(source, grid, layout)
    n = layout.n
    row_names = []
    neighbours = []  # of each row
    has_weights = False
    for line in layout.rows:
        cells = grid.cells(line)
        if layout.row_names is not None:
            row_names.append(cells.pop(0) if cells else "")
        columns, is_weighted = _edges_of_row(source, grid, layout, line, cells)
        neighbours.append(columns)
        has_weights |= is_weighted
    ids, vertex_of_row, notes = _vertices(source, layout, row_names)
    tails = np.repeat(np.array(vertex_of_row, np.int64), list(map(len, neighbours)))
    heads = np.concatenate([np.empty(0, np.int64), *neighbours])
    if grid.top.text[0] in "#%":
        notes.append(f"read {grid.top.quoted} as the names, and not as a comment")
    if has_weights:
        notes.append(_WEIGHTS)
        if n > 2 and np.count_nonzero(tails != heads) == n * (n - 1):
            notes.append(_DISTANCES)
    return GraphFile(ids, np.column_stack([tails, heads]), notes, mirrored=True)


def _refuse_other_shapes(source: FilePath, grid: MatrixText, layout: MatrixLayout) -> None:
    n, rows, _, names, _ = layout
    if names and len(set(names) - {""}) < len(names):
        raise file_error(source, grid.top.number, "a name in the matrix's header is empty or repeated")
    if len(rows) != n:
        cause = f"a matrix of {n:,} columns has as many rows, and this has {len(rows):,}"
        if len(rows) < n:
            cause += "; it looks cut short"
        raise file_error(source, grid.top.number, cause)


def _edges_of_row(
    source: FilePath, grid: MatrixText, layout: MatrixLayout, line: Line, cells: list[str]
) -> tuple[Ints, bool]:
    """The columns in which a row is not 0, and whether any is not 1. Each spelling is parsed once."""
    n = layout.n
    # A spreadsheet writes a delimiter for each empty cell, which tells such a row from one that is cut.
    is_delimited = grid.delimiter != " " and line.untrimmed(grid.text).count(grid.delimiter) >= n
    empty_is_zero = layout.row_names is not None and is_delimited
    if len(cells) > n or (len(cells) < n and not empty_is_zero):
        raise file_error(source, line.number, miscount(n, len(cells), "column") + " in this row")
    is_edge = {}
    is_weighted = False
    for cell in dict.fromkeys(cells):
        value = entry(cell)
        if value is None or (cell == "" and not empty_is_zero):
            raise file_error(source, line.number, f"a matrix holds numbers, not {quoted(cell)}")
        if math.isnan(value):
            cause = f"the entry {quoted(cell)} is no finite number; write 0 where there is no edge"
            raise file_error(source, line.number, cause)
        is_edge[cell] = value != 0
        is_weighted |= value not in (0, 1)
    return np.flatnonzero(np.fromiter(map(is_edge.__getitem__, cells), np.bool_)), is_weighted


def _vertices(
    source: FilePath, layout: MatrixLayout, row_names: list[str]
) -> tuple[list[str] | range, Sequence[int], list[str]]:
    """The ids, the vertex of each row, and the notes."""
    n, rows, top_rows, names, _ = layout
    if names is None:
        return range(1, n + 1), range(n), []
    if not row_names:
        return names, range(n), []
    whole = layout._replace(row_names=row_names)
    if not whole.has_rows_named_as_columns and len(set(row_names)) == n:
        if all(map(is_renamed_by_r, row_names, names)):
            return (
                range(1, n + 1) if row_names == list(map(str, range(1, n + 1))) else row_names,
                range(n),
                [],
            )
        # A table of edges has numbered rows too, so the entries must show a graph.
        if whole.has_numbered_rows and top_rows.is_symmetric and (n > 3 or top_rows.has_zero_diagonal):
            return names, range(n), ["took the numbered rows in the order of the columns"]
    without_row = {name: vertex for vertex, name in enumerate(names)}
    vertex_of_row = []
    for line, name in zip(rows, row_names, strict=True):
        if name not in without_row:
            raise file_error(source, line.number, f"the row {quoted(name)} is repeated or has no column")
        vertex_of_row.append(without_row.pop(name))
    return names, vertex_of_row, []
