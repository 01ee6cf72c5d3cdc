"""The two vertices in each line of an edge list."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.messages import counted, quoted
from flowshop.errors import file_error
from flowshop.formats.graphs.edge_list.lines import EdgeText
from flowshop.formats.graphs.edge_list.names import numbered_names
from flowshop.formats.graphs.edge_list.ranks import ranks
from flowshop.formats.graphs.graph_text import GraphFile, Line, cut_number_notes, is_count
from flowshop.formats.text.cells import SHEET_ERROR, split_line
from flowshop.formats.text.numerals import is_number
from flowshop.formats.text.scanner import number_rows, without_weights

AS_EDGES = "--format edgelist reads the first two columns of every line as an edge"
AS_TITLES = "--format edgelist-titles takes the first line for titles and every other for an edge"

_MORE_COLUMNS = "ignored all columns but the edges' two ends"
_NO = re.compile(r"[-+]?0*[.,]?0+(e[-+]?0+)?|false|no|n", re.IGNORECASE)
_FLOAT = re.compile(r"0|[1-9][0-9]{0,14}(\.00?)?|0\.00?|[0-9](\.[0-9]{1,20})?[eE]\+[0-9]{1,2}")


@dataclass(frozen=True)
class Layout:
    """Where the edges start, and which columns they take."""

    start: int = 0
    ends: tuple[int, int] = (0, 1)
    width: int | None = None  # that of the titles, if there are any
    weight: int = 2  # the column in which a 0 may deny the edge
    trusted: bool = False  # whether an option said that every line is an edge


@dataclass(frozen=True)
class EdgeRows:
    """The edges of a file. `values` holds the vertex numbers themselves, or positions in `names`."""

    file: EdgeText
    values: Ints
    names: list[str] | None
    notes: list[str] = field(default_factory=list)

    def graph(self, skip: int = 0) -> GraphFile:
        """The vertices that the lines after the first `skip` name: numbers ascending, names as they come."""
        ids, pairs = ranks(self.values[skip:])
        if self.names is None:
            notes = cut_number_notes(self.file.text, int(ids.max(initial=0)))
            return GraphFile(ids, pairs, self.notes + notes)
        names = [self.names[position] for position in ids.tolist()]
        return GraphFile(names, pairs, self.notes + _cut_name_notes(self.file.text, names, pairs))


def is_plain(word: str) -> bool:
    return is_count(word) and word == str(int(word))


def edge_rows(file: EdgeText, layout: Layout) -> EdgeRows:
    notes = _edges_in_comments(file, layout.start)
    rows = _numbered_rows(file, layout) or _named_rows(file, layout) or _any_rows(file, layout)
    rows = rows if layout.trusted else _whole_numbers(rows)
    return replace(rows, notes=rows.notes + notes)


def _edges_in_comments(file: EdgeText, start: int) -> list[str]:
    """A name that starts with # would hide its edge."""
    hidden = []
    at = file.text.find("#", start)
    while at >= 0:
        end = file.text.find("\n", at) + 1 or len(file.text)
        if at == 0 or file.text[at - 1] == "\n":
            cells = split_line(file.text[at:end], file.delimiter)
            if SHEET_ERROR.fullmatch(cells[0]) or cells[0] == "#N/A":
                cause = f"{cells[0]} is a spreadsheet's error, and not a vertex"
                raise file_error(file.source, file.text.count("\n", 0, at) + 1, cause)
            if len(cells) == 2 and re.match(r"#\w", cells[0]) and cells[0] not in file.known:
                hidden.append(file.text[at:end].strip())
        at = file.text.find("#", end)
    return [f"took {counted(len(hidden), 'line')} such as {quoted(x)} for comments" for x in hidden[:1]]


def _whole_numbers(rows: EdgeRows) -> EdgeRows:
    """NumPy and pandas write the vertex 7 as 7.000e+00 or 7.0 once an array holds floats."""
    names = rows.names or []
    if not names or not all(_FLOAT.fullmatch(name) and name not in rows.file.known for name in names):
        return rows
    numbers = list(map(Decimal, names))
    if any(number != int(number) or number >= 10**15 for number in numbers):
        return rows
    values = np.array(list(map(int, numbers)), np.int64)[rows.values]
    return EdgeRows(rows.file, values, None, [*rows.notes, "read the vertices as whole numbers"])


def _numbered_rows(file: EdgeText, layout: Layout) -> EdgeRows | None:
    """The quickest case: two whole numbers to a line, and perhaps a weight."""
    if layout.ends != (0, 1) or (file.known and "#" in file.text):
        return None
    text = file.text
    if "{" in text:
        text = text[: layout.start] + text[layout.start :].replace(" {}\n", "\n")
    rows = number_rows(text, layout.start, separator=file.delimiter.strip(), comments="#%", weighted=True)
    if rows is None:
        return None
    if (table := rows.table(2)) is not None:
        return EdgeRows(file, table, None)
    if (table := rows.table(3)) is None or layout.width not in (None, 3):
        return None
    # A weight of 0, or a third column that may hold vertices, is for the slower reader to judge.
    weights, pairs = table[:, 2], table[:, :2]
    is_doubtful = not layout.width and (weights[0] == len(table) - 1 or _may_be_vertices(pairs, weights))
    if not layout.trusted and (is_doubtful or not weights.all()):
        return None
    return EdgeRows(file, without_weights(rows.values), None, [_MORE_COLUMNS])


def _may_be_vertices(pairs: Ints, thirds: Ints) -> bool:
    """Whether the lines could each be a vertex with two neighbours."""
    return bool(0 <= thirds.min() < thirds.max() and np.diff(np.sort(pairs[:, 0])).all())


def _named_rows(file: EdgeText, layout: Layout) -> EdgeRows | None:
    """The next quickest: two bare words of ASCII to a line, and nothing else."""
    word, gap = r"[!$&-+\--:<-z]++", re.escape(file.delimiter)
    body = file.text[layout.start :]
    if layout.ends != (0, 1) or not re.fullmatch(rf"(?:{word}{gap}{word}\n)*+", body):
        return None
    return _from_words(file, body.replace(file.delimiter, "\n"), [])


def _any_rows(file: EdgeText, layout: Layout) -> EdgeRows:
    words: list[str] = []
    thirds: list[str] = []
    widths: dict[int, Line] = {}
    for line, cells in file.lines(layout.start):
        ends = [cells[at] for at in layout.ends if at < len(cells) and cells[at]]
        widths.setdefault(len(cells), line)
        if len(ends) < 2 or (layout.width and len(cells) > layout.width):
            raise file_error(file.source, line.number, f"expected an edge of two vertices, not {line.quoted}")
        if not "".join(ends).isprintable():
            raise file_error(file.source, line.number, f"{line.quoted} holds an invisible character")
        if not layout.trusted and len(cells) > 2:
            _refuse_further_cells(file, layout, line, cells)
            thirds.append(cells[2])
        words += ends
    if thirds and not layout.width:
        _refuse_neighbour_lists(file, widths, words, thirds)
    notes = [_MORE_COLUMNS] if max(widths, default=0) > 2 else []
    return _from_words(file, "\n".join([*words, ""]), notes)


def _refuse_further_cells(file: EdgeText, layout: Layout, line: Line, cells: list[str]) -> None:
    if not layout.width and (len(cells) > 3 or not is_number(cells[2])):
        cause = f"expected an edge of two vertices and at most a weight, not {line.quoted}; {AS_EDGES}"
        raise file_error(file.source, line.number, cause)
    if layout.weight < len(cells) and _NO.fullmatch(cells[layout.weight]):
        cause = (
            f"the {cells[layout.weight]!r} in {line.quoted} may mean that this is no edge; remove such lines"
        )
        raise file_error(file.source, line.number, f"{cause}, or {AS_TITLES if layout.width else AS_EDGES}")


def _refuse_neighbour_lists(
    file: EdgeText, widths: dict[int, Line], words: list[str], thirds: list[str]
) -> None:
    """A third column is a weight only where it cannot as well be a vertex."""
    count = len(words) // 2
    first, *_ = next(file.lines())[1:]
    is_size = len(first) == 3 and first[0] == first[1] and first[2] == str(count - 1)  # as in Matrix Market
    are_vertices = len(set(words[::2])) == count and len(set(thirds)) > 1 and set(thirds) <= set(words)
    if len(widths) > 1 or is_size or are_vertices:
        line = max(widths.values(), key=lambda line: line.number)
        cause = f"the third column may hold weights or vertices, as of {line.quoted}; {AS_EDGES}"
        raise file_error(file.source, line.number, cause)


def _from_words(file: EdgeText, words: str, notes: list[str]) -> EdgeRows:
    """`words` has the ends of the edges, each on a line of its own."""
    codes, names = numbered_names(words)
    if all(map(is_plain, names)):
        return EdgeRows(file, np.array(list(map(int, names)), np.int64)[codes.reshape(-1, 2)], None, notes)
    return EdgeRows(file, codes.reshape(-1, 2), names, notes)


def _cut_name_notes(text: str, names: list[str], pairs: Ints) -> list[str]:
    if not len(pairs) or not text.endswith(last := names[pairs[-1, 1]]):
        return []
    if np.count_nonzero(pairs == pairs[-1, 1]) > 1 or sum(name.startswith(last) for name in names) == 1:
        return []
    return [f"the file ends in {last!r} without a newline, so make sure that this name is complete"]
