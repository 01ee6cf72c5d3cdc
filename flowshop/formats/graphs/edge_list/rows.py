"""Take the two vertices from each line of an edge list.

Three readers are tried in turn, from the quickest to the most general: the compiled scanner for whole
numbers, one pattern over the whole text for plain names, and a loop in Python. The first two give up on
whatever is in doubt, and only the last one names a fault.
"""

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
from flowshop.formats.graphs.graph_file import GraphFile, cut_number_notes
from flowshop.formats.text.cells import SHEET_ERROR, split_line
from flowshop.formats.text.lines import Line, is_count
from flowshop.formats.text.numerals import is_number
from flowshop.formats.text.scanner import number_rows, without_weights

# The advice with which a refusal or a note ends.
AS_EDGES = "--format edgelist reads the first two columns of every line as an edge"
AS_TITLES = "--format edgelist-titles takes the first line for titles and every other for an edge"

_MORE_COLUMNS = "ignored all columns but the edges' two ends"
_NO_EDGE = re.compile(r"[-+]?0*[.,]?0+(e[-+]?0+)?|false|no|n", re.IGNORECASE)  # as a weight
_PLAIN_NAME = r"[!$&-+\--:<-z]++"  # printable ASCII without the space and "#%,;{|}~
# 7, 7.0, 7.00 or 7.000e+00, but not 7.000, which may mean seven thousand.
_FLOAT = re.compile(r"0|[1-9][0-9]{0,14}(\.00?)?|0\.00?|[0-9](\.[0-9]{1,20})?[eE]\+[0-9]{1,2}")
_EXACT_BELOW = 10**15  # a float holds any number of 15 digits, and may have rounded a longer one


@dataclass(frozen=True)
class Layout:
    """Where the edges start, and which columns they take."""

    start: int = 0  # a position in the text
    ends: tuple[int, int] = (0, 1)
    width: int | None = None  # that of the titles, if there are any
    weight: int = 2  # the column in which a 0 may deny the edge
    trusted: bool = False  # whether an option said that every line is an edge


@dataclass(frozen=True)
class EdgeRows:
    """The ends of each line of a file. The first row may yet turn out to be a header `n m`."""

    file: EdgeText
    values: Ints  # shape (m, 2): positions in `names`, or without those the vertices' own numbers
    names: list[str] | None  # in the order in which they appear, or None if all are plain numbers
    notes: list[str] = field(default_factory=list)

    def graph(self, skip: int = 0) -> GraphFile:
        """The graph of the rows after the first `skip`, on the vertices that those name.

        Numbers are put in ascending order, and names keep the order of the file.
        """
        ids, pairs = ranks(self.values[skip:])
        if self.names is None:
            notes = cut_number_notes(self.file.text, int(ids.max(initial=0)))
            return GraphFile(ids, pairs, self.notes + notes)
        names = [self.names[position] for position in ids.tolist()]
        return GraphFile(names, pairs, self.notes + _cut_name_notes(self.file.text, names, pairs))


def is_plain_number(word: str) -> bool:
    """Whether a word can be stored as a number and written the same again, as 007 cannot."""
    return is_count(word) and word == str(int(word))


def edge_rows(file: EdgeText, layout: Layout) -> EdgeRows:
    """Read the lines from `layout.start` on. Unless the layout is trusted, doubtful columns are refused."""
    comment_notes = _hidden_edge_notes(file, layout.start)
    rows = _rows_of_numbers(file, layout) or _rows_of_names(file, layout) or _rows_line_by_line(file, layout)
    if not layout.trusted:
        rows = _floats_as_whole_numbers(rows)
    return replace(rows, notes=rows.notes + comment_notes)


def _rows_of_numbers(file: EdgeText, layout: Layout) -> EdgeRows | None:
    """The quickest case: two whole numbers to a line, and perhaps a weight."""
    may_hide_job = file.known and "#" in file.text  # the scanner would take the id #7 for a comment
    if layout.ends != (0, 1) or may_hide_job:
        return None
    text = file.text
    if "{" in text:  # networkx ends an edge without attributes in {}
        text = text[: layout.start] + text[layout.start :].replace(" {}\n", "\n")
    rows = number_rows(text, layout.start, separator=file.delimiter.strip(), comments="#%", weighted=True)
    if rows is None:
        return None
    pairs = rows.table(2)
    if pairs is not None:
        return EdgeRows(file, pairs, None)
    triples = rows.table(3)
    if triples is None or layout.width not in (None, 3):
        return None
    if not layout.trusted and not _are_surely_weighted(triples, layout):
        return None
    return EdgeRows(file, without_weights(rows.values), None, [_MORE_COLUMNS])


def _are_surely_weighted(triples: Ints, layout: Layout) -> bool:
    """Whether the third column holds weights other than 0. If not, the slowest reader is to judge it."""
    firsts, _, thirds = triples.T
    if not thirds.all():
        return False
    if layout.width:
        return True
    may_start_with_size = thirds[0] == len(triples) - 1
    # A vertex with two neighbours to a line: the thirds are whole and vary, and no first is repeated.
    may_list_neighbours = 0 <= thirds.min() < thirds.max() and np.diff(np.sort(firsts)).all()
    return not (may_start_with_size or may_list_neighbours)


def _rows_of_names(file: EdgeText, layout: Layout) -> EdgeRows | None:
    """The next quickest: two plain names to a line, and nothing else."""
    line = rf"{_PLAIN_NAME}{re.escape(file.delimiter)}{_PLAIN_NAME}\n"
    body = file.text[layout.start :]
    if layout.ends != (0, 1) or not re.fullmatch(f"(?:{line})*+", body):
        return None
    return _rows_from_words(file, body.replace(file.delimiter, "\n"), [])


def _rows_line_by_line(file: EdgeText, layout: Layout) -> EdgeRows:
    """The general case, with quotation marks, remarks, further columns and names in any script."""
    words: list[str] = []  # the two ends of each edge in turn
    thirds: list[str] = []
    first_of_width: dict[int, Line] = {}  # the first line with each number of cells
    for line, cells in file.lines(layout.start):
        ends = [cells[at] for at in layout.ends if at < len(cells) and cells[at]]
        first_of_width.setdefault(len(cells), line)
        if len(ends) < 2 or (layout.width and len(cells) > layout.width):
            raise file_error(file.source, line.number, f"expected an edge of two vertices, not {line.quoted}")
        if not "".join(ends).isprintable():
            raise file_error(file.source, line.number, f"{line.quoted} holds an invisible character")
        if not layout.trusted and len(cells) > 2:
            _refuse_further_cells(file, layout, line, cells)
            thirds.append(cells[2])
        words += ends
    if thirds and not layout.width:
        _refuse_neighbour_lists(file, first_of_width, words, thirds)
    notes = [_MORE_COLUMNS] if max(first_of_width, default=0) > 2 else []
    return _rows_from_words(file, "\n".join([*words, ""]), notes)


def _refuse_further_cells(file: EdgeText, layout: Layout, line: Line, cells: list[str]) -> None:
    """Without titles, only a number may follow the ends. With them or not, no weight may deny its edge."""
    if not layout.width and (len(cells) > 3 or not is_number(cells[2])):
        cause = f"expected an edge of two vertices and at most a weight, not {line.quoted}; {AS_EDGES}"
        raise file_error(file.source, line.number, cause)
    if layout.weight < len(cells) and _NO_EDGE.fullmatch(cells[layout.weight]):
        cause = f"the {cells[layout.weight]!r} in {line.quoted} may mean that this is no edge"
        advice = f"remove such lines, or {AS_TITLES if layout.width else AS_EDGES}"
        raise file_error(file.source, line.number, f"{cause}; {advice}")


def _refuse_neighbour_lists(
    file: EdgeText, first_of_width: dict[int, Line], words: list[str], thirds: list[str]
) -> None:
    """A third column without a title is a weight only where it cannot as well be a vertex or a count."""
    line_count = len(words) // 2
    _, top = next(file.lines())
    is_ragged = len(first_of_width) > 1
    # Matrix Market without its banner starts with `n n m`.
    starts_with_size = len(top) == 3 and top[0] == top[1] and top[2] == str(line_count - 1)
    are_firsts_distinct = len(set(words[::2])) == line_count
    are_vertices = are_firsts_distinct and len(set(thirds)) > 1 and set(thirds) <= set(words)
    if is_ragged or starts_with_size or are_vertices:
        line = max(first_of_width.values(), key=lambda line: line.number)
        cause = f"the third column may hold weights or vertices, as of {line.quoted}; {AS_EDGES}"
        raise file_error(file.source, line.number, cause)


def _rows_from_words(file: EdgeText, words: str, notes: list[str]) -> EdgeRows:
    """`words` has the ends of the edges, each on a line of its own."""
    positions, names = numbered_names(words)
    pairs = positions.reshape(-1, 2)
    if all(map(is_plain_number, names)):
        numbers = np.array(list(map(int, names)), np.int64)
        return EdgeRows(file, numbers[pairs], None, notes)
    return EdgeRows(file, pairs, names, notes)


def _floats_as_whole_numbers(rows: EdgeRows) -> EdgeRows:
    """NumPy and pandas write the vertex 7 as 7.000e+00 or 7.0 once an array holds floats."""
    names = rows.names or []
    if not names or not all(_FLOAT.fullmatch(name) and name not in rows.file.known for name in names):
        return rows
    numbers = list(map(Decimal, names))
    if any(number != int(number) or number >= _EXACT_BELOW for number in numbers):
        return rows
    values = np.array(list(map(int, numbers)), np.int64)[rows.values]
    return EdgeRows(rows.file, values, None, [*rows.notes, "read the vertices as whole numbers"])


def _hidden_edge_notes(file: EdgeText, start: int) -> list[str]:
    """A note on comments that look like edges, as `#c,a` does. A spreadsheet's error there is refused.

    The loop jumps from one line with a # to the next, so that a file without any costs one search.
    """
    text = file.text
    hidden = []
    at = text.find("#", start)
    while at >= 0:
        newline = text.find("\n", at)
        end = len(text) if newline < 0 else newline + 1
        if at == 0 or text[at - 1] == "\n":
            first, *others = split_line(text[at:end], file.delimiter)
            if SHEET_ERROR.fullmatch(first) or first == "#N/A":
                cause = f"{first} is a spreadsheet's error, and not a vertex"
                raise file_error(file.source, text.count("\n", 0, at) + 1, cause)
            if len(others) == 1 and re.match(r"#\w", first) and first not in file.known:
                hidden.append(text[at:end].strip())
        at = text.find("#", end)
    if not hidden:
        return []
    return [f"took {counted(len(hidden), 'line')} such as {quoted(hidden[0])} for comments"]


def _cut_name_notes(text: str, names: list[str], pairs: Ints) -> list[str]:
    """A note if the last name may be cut: no newline follows it, it occurs once, and it begins another."""
    if not len(pairs):
        return []
    vertex = pairs[-1, 1]
    last = names[vertex]
    if not text.endswith(last) or np.count_nonzero(pairs == vertex) > 1:
        return []
    if not any(name.startswith(last) and name != last for name in names):
        return []
    return [f"the file ends in {last!r} without a newline, so make sure that this name is complete"]
