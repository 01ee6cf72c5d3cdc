"""Tell the column titles of an edge list from its first edge.

    source,target      clear titles, which no vertices are likely to be called
    job1,job2          doubtful titles, which are an edge if the other lines name such vertices as job3
    ,0,1               the titles that pandas gives unnamed columns, clear after its untitled index
    who,whom           any other words, which are titles only above numbers

The ids of known jobs are never guessed to be titles.
"""

import itertools
import re
from dataclasses import dataclass, replace

from flowshop._util.messages import quoted
from flowshop.errors import file_error
from flowshop.formats.doubts import as_format, doubt
from flowshop.formats.graphs.edge_list.layout import Layout
from flowshop.formats.graphs.edge_list.lines import EdgeText
from flowshop.formats.graphs.edge_list.rows import EdgeRows, edge_rows
from flowshop.formats.graphs.edge_list.title_words import CLEAR, DOUBTFUL, adjacent_titles, are_count_labels
from flowshop.formats.text.columns import plain_title
from flowshop.formats.text.lines import Line, is_count
from flowshop.formats.text.numerals import is_number

_WEIGHT_TITLES = ("weight", "value", "conflict", "edge")

_TITLES_WITHIN = 10  # lines. More would find titles below a longer heading, and slow down other files


@dataclass(frozen=True)
class Titles:
    """A line of column titles, and the layout of the edges below it."""

    line: Line
    words: tuple[str, str]  # the titles of the two ends
    layout: Layout
    are_clear: bool  # whether they were recognised beyond doubt, and so need no note


def stated_titles(file: EdgeText) -> Titles:
    """The titles that an option promises: usual ones, or else the first line of two cells or more."""
    if titles := _usual_titles(file):
        return replace(titles, layout=replace(titles.layout, trusted=True))
    for line, cells in file.lines():
        column = next(at for at, cell in enumerate(cells) if cell)  # pandas leaves its index without a title
        if len(cells) > column + 1:
            return _titles_at(line, cells, column, trusted=True)
    raise file_error(file.source, None, "no line has the titles of an edge's two ends")


def guess_titles(file: EdgeText, first: Line, cells: list[str]) -> tuple[Titles, EdgeRows] | None:
    """The titles and the edges below them, or None if the `first` line, with its `cells`, is no title."""
    titles = _usual_titles(file)
    if titles is None:
        if are_column_numbers(file, cells) and (numbered := _numbered_columns(file, first, cells)):
            return numbered
        _refuse_unknown_titles(file, first, cells)
        return _words_above_numbers(file, first, cells)
    rows = edge_rows(file, titles.layout)
    if not file.known and titles.layout.ends == (0, 1) and _may_be_edge(titles, rows):
        return None
    return titles, rows


def _usual_titles(file: EdgeText) -> Titles | None:
    """A row with a usual pair of titles. Above it may be a heading, but nothing that could be an edge."""
    for line, cells in itertools.islice(file.lines(), _TITLES_WITHIN):
        has_numbers = any(map(is_number, cells[:3]))  # among two ends and a weight
        titles = None if has_numbers else _usual_pair(file, line, cells)
        if titles:
            return titles
        filled = len(cells) - cells.count("")
        is_sentence = file.delimiter == " " and filled > 2 and not has_numbers
        if filled > 1 and not is_sentence:
            break
    return None


def _usual_pair(file: EdgeText, line: Line, cells: list[str]) -> Titles | None:
    """The first two adjacent cells that are clear titles, or else doubtful ones, and no ids of jobs."""
    pairs = adjacent_titles(cells)
    for pattern in (CLEAR, DOUBTFUL):
        for column, pair in enumerate(pairs):
            names_job = any(cell in file.known for cell in cells[column : column + 2])
            if pattern.fullmatch(pair) and not names_job:
                return _titles_at(line, cells, column, are_clear=pattern is CLEAR)
    return None


def _titles_at(
    line: Line, cells: list[str], column: int, *, are_clear: bool = False, trusted: bool = False
) -> Titles:
    """The titles of edges that have their ends in `column` and the next.

    The weight is in the first later column whose title says so, or else right after the ends.
    """
    after_ends = column + 2
    weights = (at for at in range(after_ends, len(cells)) if plain_title(cells[at]) in _WEIGHT_TITLES)
    layout = Layout(
        start=line.end,
        ends=(column, column + 1),
        width=len(cells),
        weight=next(weights, after_ends),
        trusted=trusted,
    )
    return Titles(line, (cells[column], cells[column + 1]), layout, are_clear)


def _may_be_edge(titles: Titles, rows: EdgeRows) -> bool:
    """Whether a title is a vertex of the `rows` below, or doubtful titles stand alone or resemble one."""
    names = rows.names or []
    if not set(titles.words).isdisjoint(names):
        return True
    if titles.are_clear:
        return False
    if len(rows.values) == 0:
        return True
    # job1 resembles job7 and job12, and a single letter resembles any other.
    stem = titles.words[0][:-1]
    alike = re.compile(re.escape(stem) + r"(\w|[0-9]+)" if stem else r"[^\W\d]")
    return any(map(alike.fullmatch, names))


def are_column_numbers(file: EdgeText, cells: list[str]) -> bool:
    """Whether the cells are what pandas calls columns without names: 0, 1 and so on."""
    titles = cells[1:] if cells[0] == "" else cells
    return file.delimiter != " " and len(titles) > 1 and titles == list(map(str, range(len(titles))))


def _numbered_columns(file: EdgeText, first: Line, cells: list[str]) -> tuple[Titles, EdgeRows] | None:
    """Numbers are titles after an untitled index, or above names of which none is a number."""
    has_index = cells[0] == ""
    below = [name for row in file.sample(first.end) for name in row[:2]]
    if not has_index and (not below or any(map(is_number, below)) or cells[0] in file.known):
        return None
    titles = _titles_at(first, cells, int(has_index), are_clear=has_index)
    return titles, edge_rows(file, titles.layout)


def _refuse_unknown_titles(file: EdgeText, first: Line, cells: list[str]) -> None:
    """Refuse a first line that is no likely edge, and yet does not tell which columns hold the ends."""
    has_third_title = len(cells) > 2 and not is_number(cells[2]) and file.delimiter != " "
    are_labels = are_count_labels(cells)
    if not (are_labels or has_third_title or cells[0] == ""):
        return
    below = file.sample(first.end)
    columns = list(zip(*below, strict=False))
    tops_numbers = any(
        not is_number(cell) and all(map(is_number, column))
        for cell, column in zip(cells, columns, strict=False)
    )
    remedies = [] if tops_numbers or cells[0] == "" else [as_format("edgelist", "if it is an edge")]
    if are_labels:
        cause = f"{first.quoted} looks like a label, which needs a # before it"
        raise doubt(file.source, first.number, cause, remedies)

    has_row_numbers = cells[0] != "" and bool(columns) and _are_row_numbers(columns[0])
    ends = [cell for cell in cells if cell][:2]
    names_vertex = any(end in row for row in below for end in ends)
    if len(ends) == 2 and not (has_row_numbers or names_vertex):
        condition = f"if {quoted(ends[0])} and {quoted(ends[1])} are their titles"
        remedies.insert(0, as_format("edgelist-titles", condition))
    cause = f"no usual titles in {first.quoted} tell the edges' ends; call those columns source and target"
    raise doubt(file.source, first.number, cause, remedies)


def _are_row_numbers(column: tuple[str, ...]) -> bool:
    return any(column == tuple(map(str, range(base, base + len(column)))) for base in (0, 1))


def _words_above_numbers(file: EdgeText, first: Line, cells: list[str]) -> tuple[Titles, EdgeRows] | None:
    """Any words are titles if all the vertices below them are numbers. The second line is a quick test."""
    _, second = next(file.lines(first.end), (None, []))
    are_words = len(cells) > 1 and not any(is_number(cell) or cell in file.known for cell in cells)
    if are_words and second and all(map(is_count, second[:2])):
        titles = _titles_at(first, cells, 0)
        rows = edge_rows(file, titles.layout)
        if all(map(is_count, rows.names or ())):
            return titles, rows
    return None
