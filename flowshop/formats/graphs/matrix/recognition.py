"""Tell an adjacency matrix from other tables of numbers, by its first rows.

Zeros and ones are a matrix. With other entries a table must be square and show more, since three weighted
edges are a square too:

    0 2 0       1 2 5
    2 0 5       2 3 1
    0 5 0       1 3 2       edges, for the diagonal is not 0

The narrower the table, the more is asked of it.
"""

import itertools

from flowshop.formats.graphs.matrix.entries import are_bits, are_entries
from flowshop.formats.graphs.matrix.grid import SAMPLE, grid_of
from flowshop.formats.graphs.matrix.layout import MatrixLayout, matrix_layout
from flowshop.formats.text.lines import is_count

_WEIGHTED_EDGE_WIDTH = 3
_EDGE_TITLES = ({"source", "target"}, {"from", "to"})
# A directed graph with loops shows nothing but its zeros. These numbers are judgements: lists of neighbours
# have at most one zero in a row, and edge lists seldom have so many columns.
_WIDE = 5
_SHARE_OF_ZEROS = 0.25


def looks_like_matrix(text: str) -> bool:
    """Whether the text is a matrix, or one that was cut short."""
    grid = grid_of(text)
    if grid is None:
        return False
    first = grid.cells(grid.top)
    # One line more than a matrix of this width has, so a long edge list costs no more than a short one.
    most_lines = max(len(first) + 1, SAMPLE)
    below = list(itertools.islice(grid.below(), most_lines))
    if not below:
        return False
    layout = matrix_layout(grid, below)
    is_weighted_row = layout.rows[0] is grid.top and not are_bits(first)
    are_bit_rows = (_is_row_of_bits(grid.cells(line)) for line in below[: SAMPLE - 1])
    if len(below) >= 2 and not is_weighted_row and all(are_bit_rows):
        return True
    has_empty_corner = first[:1] == [""]
    # Words that head both a row and a column show a matrix, whatever else is wrong with it.
    shared_words = {name for name in layout.row_names or () if name in first and not is_count(name)} - {""}
    if has_empty_corner and len(shared_words) >= 2:
        return True
    holds_entries = all(map(are_entries, layout.top_rows.rows))
    is_named = layout.has_rows_named_as_columns and holds_entries
    if is_named and _names_show_a_matrix(layout, has_empty_corner):
        return True
    if layout.n < _WEIGHTED_EDGE_WIDTH and len(first) > layout.n and not has_empty_corner:
        return False  # with a word in the corner, these are the first lines of an edge list
    return holds_entries and _entries_show_a_matrix(layout)


def _is_row_of_bits(cells: list[str]) -> bool:
    """Whether a row has three bits or more, perhaps after a name, and no empty cell."""
    entries = cells[1:] if len(cells) > 3 else cells
    return len(entries) >= 3 and all(cells) and are_bits(entries)


def _names_show_a_matrix(layout: MatrixLayout, has_empty_corner: bool) -> bool:
    """For rows that are named as the columns are."""
    n, rows, top_rows, names, _ = layout
    # Any two edges could look like a matrix with two names, so that needs an empty cell in its corner.
    if n < _WEIGHTED_EDGE_WIDTH and not has_empty_corner:
        return False
    if n > _WEIGHTED_EDGE_WIDTH and has_empty_corner:
        return True
    if len(rows) > n or (len(rows) < n and not has_empty_corner):
        return False
    if len(rows) == n and all(map(are_bits, top_rows.rows)):
        return True
    # Numbers may fit by chance, and pandas numbers both the rows and the columns of a bare list of edges.
    if all(map(is_count, names or ())) and (layout.has_numbered_rows or not has_empty_corner):
        return len(rows) == n and _are_no_edges(layout)
    return True


def _are_no_edges(layout: MatrixLayout) -> bool:
    """For a square with numbers as names. The edges `5 6` and `6 7` of a path are symmetric by chance."""
    top_rows = layout.top_rows
    if top_rows.is_symmetric and (layout.n > _WEIGHTED_EDGE_WIDTH or top_rows.are_fractions):
        return True
    return top_rows.has_zero_diagonal and (layout.n >= _WEIGHTED_EDGE_WIDTH or top_rows.is_symmetric)


def _entries_show_a_matrix(layout: MatrixLayout) -> bool:
    n, rows, top_rows, names, _ = layout
    # The last row may be cut. One row too many is left to other readers, unless the rest is beyond doubt.
    if any(len(row) != n for row in top_rows.rows[:-1]) or len(top_rows.rows[-1]) > n:
        return False
    if n >= _WIDE and len(top_rows.rows) >= _WIDE and top_rows.is_simple_graph:
        return True
    titles = {name.lower() for name in names or ()}
    if len(rows) > n or any(titles >= ends for ends in _EDGE_TITLES):
        return False
    if n <= _WEIGHTED_EDGE_WIDTH:
        return len(rows) == n == len(top_rows.rows[-1]) and _is_narrow_matrix(layout)
    if len(rows) < _WEIGHTED_EDGE_WIDTH:
        return False
    if top_rows.has_zero_diagonal or (top_rows.is_symmetric and len(rows) > _WEIGHTED_EDGE_WIDTH):
        return True
    return n >= _WIDE and len(rows) == n and top_rows.share_of_zeros > _SHARE_OF_ZEROS


def _is_narrow_matrix(layout: MatrixLayout) -> bool:
    """For a square that is no wider than a weighted edge."""
    top_rows = layout.top_rows
    if layout.n == _WEIGHTED_EDGE_WIDTH:
        return top_rows.is_simple_graph if layout.names else top_rows.has_zero_diagonal
    is_marked = top_rows.are_fractions or layout.has_columns_renamed_by_r
    return bool(layout.names) and is_marked and top_rows.is_simple_graph
