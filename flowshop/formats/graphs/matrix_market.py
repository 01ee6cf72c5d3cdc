"""Matrix Market files, whose non-zero entries are the edges.

SciPy's reader stops at a number's first stray character: it takes the index `2.5` for 2, and `0,5` for 0.
"""

import io
import itertools
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop._util.messages import counted
from flowshop.errors import file_error
from flowshop.formats.graphs.graph_text import (
    GraphFile,
    Line,
    cut_number_notes,
    is_count,
    lines,
    miscount,
    vertex_count,
    within,
)
from flowshop.formats.text.scanner import number_rows

_BANNER = re.compile(
    r"%+\s*matrixmarket\s+matrix\s+(coordinate|array)\s+(pattern|real|double|integer|complex)"
    r"\s+(general|symmetric|skew-symmetric|hermitian)"
)


def looks_like_matrix_market(text: str) -> bool:
    return bool(re.match(r"\s*%+\s*MatrixMarket", text, re.IGNORECASE))


def parse_matrix_market(source: FilePath, text: str) -> GraphFile:
    first = next(lines(text), None)
    banner = first and _BANNER.fullmatch(first.text.lower())
    if not first or not banner or banner.group(1, 2) == ("array", "pattern"):
        cause = "expected a banner such as '%%MatrixMarket matrix coordinate pattern symmetric'"
        raise file_error(source, first.number if first else None, cause)
    sparse, symmetry = banner[1] == "coordinate", banner[3]
    parts = {"pattern": 0, "complex": 2}.get(banner[2], 1)
    size, n, count = _size(source, text, sparse, symmetry)
    arcs, values = _entries(source, text, size, 2 * sparse, parts)
    if len(arcs) != count:
        raise file_error(source, size.number, miscount(count, len(arcs), "value"))
    if not sparse:  # by columns; of a symmetric matrix, the lower triangle alone
        above = {"general": -n, "skew-symmetric": 1}.get(symmetry, 0)
        arcs = np.column_stack(np.triu_indices(n, above))
    elif within(arcs, 1, n):
        arcs = arcs - 1
    else:
        index = int(((arcs < 1) | (arcs > n)).any(axis=1).argmax())
        line = next(itertools.islice((x for x in lines(text, size.end) if x.text[0] != "%"), index, None))
        raise file_error(source, line.number, f"the entry {line.quoted} lies outside 1..{n}")
    notes = [] if parts else cut_number_notes(text, n)
    if parts:
        arcs = arcs if values.all() else arcs[values.any(axis=1)]
        if sparse and len(arcs) < count:
            notes.append(f"read {counted(count - len(arcs), 'stored zero')} as no edge")
        if np.any((values != 0) & (values != 1)):
            notes.append("ignored the weights")
    return GraphFile(range(1, n + 1), arcs, notes, mirrored=symmetry == "general")


def _size(source: FilePath, text: str, sparse: bool, symmetry: str) -> tuple[Line, int, int]:
    """The line with the size, the number of vertices, and the number of entries."""
    line = next((line for line in lines(text) if line.text[0] != "%"), None)
    if line is None:
        raise file_error(source, None, "no line gives the matrix's size; the file looks cut short")
    words = line.text.split()
    if len(words) != 2 + sparse or not all(map(is_count, words)):
        raise file_error(
            source, line.number, f"expected 'ROWS COLUMNS{' ENTRIES' * sparse}', not {line.quoted}"
        )
    n = vertex_count(source, line, words[0])
    if int(words[1]) != n:
        raise file_error(source, line.number, f"a graph's matrix is square, not {n:,} by {int(words[1]):,}")
    dense = {"general": n * n, "skew-symmetric": n * (n - 1) // 2}.get(symmetry, n * (n + 1) // 2)
    return line, n, int(words[2]) if sparse else dense


def _entries(source: FilePath, text: str, size: Line, indices: int, parts: int) -> tuple[Ints, NDArray[Any]]:
    """The indices and the values, with a row for each entry. Of a value, only its being 0 or 1 is kept."""
    scanned = number_rows(text, size.end, comments="%", weighted=True) if indices and parts < 2 else None
    if scanned and (table := scanned.table(2 + parts)) is not None:
        return table[:, :2], table[:, 2:]
    kind = np.dtype([("at", np.int64, (indices,)), ("value", np.float64, (parts,))])

    def load(body: str) -> NDArray[Any] | None:
        try:  # the added row spares an empty body NumPy's warning
            rows = np.loadtxt(
                io.StringIO("1 " * (indices + parts) + "\n" + body), kind, comments="%", ndmin=1
            )
        except ValueError:
            return None
        return rows[1:] if np.isfinite(rows["value"]).all() else None

    if (rows := load(text[size.end :])) is not None:
        return rows["at"], rows["value"]
    suspects = list(lines(text, size.end))
    while len(suspects) > 1:
        half = suspects[: len(suspects) // 2]
        suspects = half if load("\n".join(line.text for line in half)) is None else suspects[len(half) :]
    wanted = " and ".join(
        ["a row, a column"] * bool(indices) + [counted(parts, "finite value")] * bool(parts)
    )
    line = (*suspects, size)[0]
    raise file_error(source, line.number, f"expected {wanted}, not {line.quoted}")
