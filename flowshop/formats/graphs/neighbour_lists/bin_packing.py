"""Bin packing with conflicts (BPPC), whose benchmarks are conflict graphs with a weight for each item.

    4 100          the number of items, and the capacity of a bin
    1 40 3 4       an item, its weight, and the items that it conflicts with
    2 35
    3 60 4
    4 20

Only the graph is read. The weights are sizes, and no processing times.
"""

import itertools
from collections.abc import Iterator
from dataclasses import replace

from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.formats.graphs.graph_file import GraphFile, cut_number_notes, vertex_count
from flowshop.formats.graphs.neighbour_lists.rows import NeighbourRow, graph_of
from flowshop.formats.text.lines import Line, is_count, last_line, lines, miscount

_SAMPLE = 50  # lines that tell the format
_FEWEST_LONE_ITEMS = 10  # Fewer items without any conflict may by chance be the lines of an edge list.


def looks_like_bin_packing(text: str) -> bool:
    """Whether the first lines are items, and are too uneven or too heavy to be edges below a header."""
    header, *items = _first_items(text) or [[]]
    return bool(items) and (len(set(map(len, items))) > 1 or any(item[1] > header[0] for item in items))


def has_only_lone_items(text: str) -> bool:
    """Whether it is a whole benchmark without any conflict, whose lines would pass for edges."""
    if not _first_items(text):
        return False
    header = next(_content(text))
    n, capacity = map(int, header.text.split())
    if n < _FEWEST_LONE_ITEMS or n == capacity or last_line(text) - header.number != n:
        return False
    return all(len(line.text.split()) == 2 for line in _content(text))


def _first_items(text: str) -> list[list[int]] | None:
    """The header and the first lines, if these count up, each with a fitting weight and later items."""
    head = [line.text.split() for line in itertools.islice(_content(text), _SAMPLE)]
    if len(head) < 2 or len(head[0]) != 2 or not all(map(is_count, itertools.chain(*head))):
        return None
    numbers = [list(map(int, words)) for words in head]
    (n, capacity), *items = numbers
    first = items[0][0]
    for expected, (item, *rest) in enumerate(items, first):
        if item != expected or not rest or rest[0] > capacity:
            return None
        if not all(item < other < first + n for other in rest[1:]):
            return None
    return numbers if first in (0, 1) and len(items) <= n else None


def parse_bin_packing(source: FilePath, text: str) -> GraphFile:
    """Read a line for each of the n items, which count up from 1 or from 0."""
    header, *item_lines = list(_content(text)) or [Line(1, "", 0, 0)]
    words = header.text.split()
    if len(words) != 2 or not is_count(words[1]):
        cause = f"expected the number of items and a bin's capacity, not {header.quoted}"
        raise file_error(source, header.number, cause)
    n = vertex_count(source, header, words[0])
    first = 0 if item_lines and item_lines[0].text.split()[0] == "0" else 1
    items = range(first, first + n)
    if len(item_lines) != n:
        raise file_error(source, header.number, miscount(n, len(item_lines), "bin-packing item"))
    rows = [_row(source, line, item, items) for item, line in zip(items, item_lines, strict=True)]
    notes = ["read bin packing with conflicts, and ignored the weights and the capacity"]
    return replace(graph_of(rows, notes + cut_number_notes(text, n)), ids=items)


def _content(text: str) -> Iterator[Line]:
    return (line for line in lines(text) if line.text[0] not in "#%")


def _row(source: FilePath, line: Line, item: int, items: range) -> NeighbourRow:
    words = line.text.split()
    if len(words) < 2 or not all(map(is_count, words)) or int(words[0]) != item:
        raise file_error(
            source, line.number, f"expected item {item}, its weight and conflicts, not {line.quoted}"
        )
    others = list(map(int, words[2:]))
    for other in others:
        if other not in items:
            raise file_error(source, line.number, f"item {other} lies outside {items[0]}..{items[-1]}")
    return NeighbourRow(line, str(item), list(map(str, others)))
