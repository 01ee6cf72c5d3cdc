"""Matrix Market files, whose non-zero entries are the edges.

    %%MatrixMarket matrix coordinate real symmetric
    % a comment
    4 4 2          ROWS COLUMNS ENTRIES
    2 1 0.5        a row and a column, counted from 1, and the value
    3 2 7

In place of `real`, `pattern` has no value and `complex` has two. In place of `coordinate`, `array` has
neither ENTRIES nor indices, and lists the values column by column. Values may have Fortran's exponents.
Without the banner, the widths of the first two lines stand in for it.

SciPy's reader stops at a number's first stray character: it takes the index `2.5` for 2, and `0,5` for 0.
"""

import io
import itertools
import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop._util.messages import counted
from flowshop.errors import file_error
from flowshop.formats.graphs.graph_file import GraphFile, cut_number_notes, vertex_count, within
from flowshop.formats.text.fortran import with_plain_exponents
from flowshop.formats.text.lines import Line, is_count, lines, miscount
from flowshop.formats.text.scanner import number_rows

_BANNER = re.compile(
    r"%+\s*matrixmarket\s+matrix\s+(?P<layout>coordinate|array)"
    r"\s+(?P<field>pattern|real|double|(?:unsigned-)?integer|complex)"
    r"\s+(?P<symmetry>general|symmetric|skew-symmetric|hermitian)"
)
_VALUES_PER_ENTRY = {"pattern": 0, "complex": 2}  # any other field has one
_UNSTATED = "unstated"  # the symmetry of a list of entries without a banner


class _Banner(NamedTuple):
    is_sparse: bool
    values_per_entry: int
    symmetry: str

    @property
    def indices_per_entry(self) -> int:
        return 2 if self.is_sparse else 0


def looks_like_matrix_market(text: str) -> bool:
    """Whether the text begins as the banner does."""
    return bool(re.match(r"\s*%+\s*MatrixMarket", text, re.IGNORECASE))


def parse_matrix_market(source: FilePath, text: str) -> GraphFile:
    """Read a square matrix that has as many entries as its size asks for."""
    has_banner = looks_like_matrix_market(text)
    banner = _read_banner(source, text) if has_banner else _implied_banner(source, text)
    size_line, n, count = _read_size(source, text, banner)
    arcs, values = _read_entries(source, text, size_line, banner)
    if len(arcs) != count:
        raise file_error(source, size_line.number, miscount(count, len(arcs), "value"))
    if banner.is_sparse:
        _refuse_outside(source, text, size_line, arcs, n)
        arcs = arcs - 1
    else:
        arcs = _array_places(n, banner.symmetry)
    notes = [] if has_banner else [f"read {size_line.quoted} as the size of a matrix that lacks its banner"]
    if banner.values_per_entry == 0:
        notes += cut_number_notes(text, n)
    else:
        if not values.all():
            arcs = arcs[values.any(axis=1)]
        if banner.is_sparse and len(arcs) < count:
            notes.append(f"read {counted(count - len(arcs), 'stored zero')} as no edge")
        if np.any((values != 0) & (values != 1)):
            notes.append("ignored the weights")
    return GraphFile(range(1, n + 1), arcs, notes, mirrored=_is_mirrored(arcs, banner))


def _is_mirrored(arcs: Ints, banner: _Banner) -> bool:
    """Whether the file is meant to hold both triangles of the matrix."""
    if banner.symmetry != _UNSTATED:
        return banner.symmetry == "general"
    rows, columns = arcs.T
    return bool(np.count_nonzero(rows < columns) == np.count_nonzero(rows > columns))


def _read_banner(source: FilePath, text: str) -> _Banner:
    first = next(lines(text), None)
    words = _BANNER.fullmatch(first.text.lower()) if first else None
    if not words or words.group("layout", "field") == ("array", "pattern"):
        cause = "expected a banner such as '%%MatrixMarket matrix coordinate pattern symmetric'"
        raise file_error(source, first.number if first else None, cause)
    values_per_entry = _VALUES_PER_ENTRY.get(words["field"], 1)
    return _Banner(words["layout"] == "coordinate", values_per_entry, words["symmetry"])


def _implied_banner(source: FilePath, text: str) -> _Banner:
    """What a banner would say, by the widths of the line with the size and of the first entry."""
    head = list(itertools.islice((line for line in lines(text) if line.text[0] != "%"), 2))
    size = head[0].text.split() if head else []
    if len(size) not in (2, 3) or not all(map(is_count, size)):
        cause = "expected a banner that begins '%%MatrixMarket', or else 'ROWS COLUMNS ENTRIES'"
        raise file_error(source, head[0].number if head else None, cause)
    if len(size) == 2:
        return _Banner(is_sparse=False, values_per_entry=1, symmetry="general")
    width = len(head[-1].text.split())
    return _Banner(is_sparse=True, values_per_entry={2: 0, 4: 2}.get(width, 1), symmetry=_UNSTATED)


def _read_size(source: FilePath, text: str, banner: _Banner) -> tuple[Line, int, int]:
    """The line with the size, the number of vertices, and the number of entries."""
    line = next((line for line in lines(text) if line.text[0] != "%"), None)
    if line is None:
        raise file_error(source, None, "no line gives the matrix's size; the file looks cut short")
    form = "ROWS COLUMNS ENTRIES" if banner.is_sparse else "ROWS COLUMNS"
    words = line.text.split()
    if len(words) != len(form.split()) or not all(map(is_count, words)):
        raise file_error(source, line.number, f"expected '{form}', not {line.quoted}")
    n = vertex_count(source, line, words[0])
    columns = int(words[1])
    if columns != n:
        raise file_error(source, line.number, f"a graph's matrix is square, not {n:,} by {columns:,}")
    return line, n, int(words[2]) if banner.is_sparse else _array_length(n, banner.symmetry)


def _array_length(n: int, symmetry: str) -> int:
    """With a symmetry, an `array` stores the lower triangle. If that is skew, it leaves out the diagonal."""
    if symmetry == "general":
        return n * n
    return n * (n - 1) // 2 if symmetry == "skew-symmetric" else n * (n + 1) // 2


def _array_places(n: int, symmetry: str) -> Ints:
    """The column and the row of each value in an `array`.

    The lower triangle by columns is, transposed, the upper triangle by rows, which NumPy can list.
    """
    first_diagonal = {"general": -n, "skew-symmetric": 1}.get(symmetry, 0)
    return np.column_stack(np.triu_indices(n, first_diagonal))


def _refuse_outside(source: FilePath, text: str, size_line: Line, arcs: Ints, n: int) -> None:
    if within(arcs, 1, n):
        return
    first_outside = int(((arcs < 1) | (arcs > n)).any(axis=1).argmax())
    entries = (line for line in lines(text, size_line.end) if line.text[0] != "%")
    line = next(itertools.islice(entries, first_outside, None))
    raise file_error(source, line.number, f"the entry {line.quoted} lies outside 1..{n}")


def _read_entries(source: FilePath, text: str, size_line: Line, banner: _Banner) -> tuple[Ints, NDArray[Any]]:
    """The indices and the values, with a row for each entry.

    The scanner is tried first, which keeps of a value such as 0.5 or 1.0 only that it is not 0.
    """
    if banner.is_sparse and banner.values_per_entry <= 1:
        scanned = number_rows(text, size_line.end, comments="%", weighted=True)
        table = scanned.table(2 + banner.values_per_entry) if scanned else None
        if table is not None:
            return table[:, :2], table[:, 2:]
    body = text[size_line.end :]
    entries = _load(body, banner)
    if entries is None:
        entries = _load(with_plain_exponents(body), banner)
    if entries is not None:
        return entries["indices"], entries["values"]
    line = _first_faulty(list(lines(text, size_line.end)), banner) or size_line
    wanted = ["a row, a column"] if banner.is_sparse else []
    if banner.values_per_entry:
        wanted.append(counted(banner.values_per_entry, "finite value"))
    raise file_error(source, line.number, f"expected {' and '.join(wanted)}, not {line.quoted}")


def _load(body: str, banner: _Banner) -> NDArray[Any] | None:
    """The entries as NumPy reads them, or None if any is malformed or not finite."""
    indices, values = banner.indices_per_entry, banner.values_per_entry
    entry = np.dtype([("indices", np.int64, (indices,)), ("values", np.float64, (values,))])
    dummy = "1 " * (indices + values) + "\n"  # a first entry, since NumPy warns of an empty body
    try:
        entries = np.loadtxt(io.StringIO(dummy + body), entry, comments="%", ndmin=1)
    except ValueError:
        return None
    return entries[1:] if np.isfinite(entries["values"]).all() else None


def _first_faulty(suspects: list[Line], banner: _Banner) -> Line | None:
    """Find the first line that `_load` refuses, by bisection. It always stays among the suspects."""
    while len(suspects) > 1:
        half = suspects[: len(suspects) // 2]
        is_faulty = _load(with_plain_exponents("\n".join(line.text for line in half)), banner) is None
        suspects = half if is_faulty else suspects[len(half) :]
    return suspects[0] if suspects else None
