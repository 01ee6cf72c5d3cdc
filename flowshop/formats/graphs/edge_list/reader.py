"""Edge lists, with or without column titles or stated counts. Vertices are numbers or names.

    edgelist            edgelist-header      edgelist-titles

    # a comment         4 2                  source,target,weight
    10 20               0 1                  Ana,Bo,2
    20 35               1 2                  Bo,Cy,0.5

Almost any text of two columns passes for an edge list. So `guess_edge_list` refuses what has a second
likely reading, and the parsers that `--format` names take the file at its word.
"""

from dataclasses import replace

import numpy as np

from flowshop.errors import file_error
from flowshop.formats.doubts import as_format, doubt
from flowshop.formats.graphs.edge_list.counts import Misfit, under_counts
from flowshop.formats.graphs.edge_list.headers import (
    is_meant_as_header,
    near_header_notes,
    under_guessed_header,
    under_header,
)
from flowshop.formats.graphs.edge_list.layout import Layout
from flowshop.formats.graphs.edge_list.lines import ATTRIBUTES, EdgeText
from flowshop.formats.graphs.edge_list.plausibility import refuse_other_tables
from flowshop.formats.graphs.edge_list.rows import EdgeRows, edge_rows
from flowshop.formats.graphs.edge_list.stated_counts import (
    Counts,
    Header,
    bare_counts,
    commented_counts,
    has_konect_banner,
    possible_header,
)
from flowshop.formats.graphs.edge_list.titles import are_column_numbers, guess_titles, stated_titles
from flowshop.formats.graphs.graph_file import GraphFile
from flowshop.formats.text.lines import Line

_AS_TITLES = as_format("edgelist-titles", "if the first line holds titles")


def parse_edge_list(file: EdgeText) -> GraphFile:
    """Read every line as an edge. Only a first line that is a header by its width and its fit is refused."""
    header = possible_header(file, is_stated=True)
    if header and not header.is_like_edge:
        below = edge_rows(file, Layout(header.end, trusted=True))
        if isinstance(under_header(header, below), GraphFile):
            line = header.readings[0].line
            cause = f"{line.quoted} is no edge: it counts the vertices and the edges below it"
            raise doubt(file.source, line.number, cause, [as_format("edgelist-header")])
    rows = edge_rows(file, Layout(trusted=True))
    comment = commented_counts(file)
    graph = _despite_comment(rows, comment)
    if not header or not _leaves_room_for_header(comment, header, rows):
        return graph
    if not _is_overruled(header, rows.without_first()):
        return graph
    note = f"read {header.readings[0].line.quoted} as an edge, although it looks like a header 'n m'"
    notes = graph.notes if header.is_like_edge else [*graph.notes, note]
    return replace(graph, notes=notes, overrules_counts=True)


def parse_titled_edge_list(file: EdgeText) -> GraphFile:
    """Read a line of column titles, and every line below it as an edge."""
    return _despite_comment(edge_rows(file, stated_titles(file).layout), commented_counts(file))


def parse_counted_edge_list(file: EdgeText) -> GraphFile:
    """Read a first line `n m`, and every other line as an edge. Both counts must fit."""
    first, _ = _first_line(file)
    header = possible_header(file, is_stated=True)
    outcome: GraphFile | Misfit = Misfit("it is not two whole numbers")
    if header:
        outcome = under_header(header, edge_rows(file, Layout(header.end, trusted=True)))
    if isinstance(outcome, Misfit):
        raise file_error(file.source, first.number, f"{first.quoted} is no header 'n m': {outcome.cause}")
    return outcome


def guess_edge_list(file: EdgeText) -> GraphFile:
    """Work out what stands above the edges: titles, counts in a comment or in a header, or else nothing."""
    comment = commented_counts(file)
    if comment and not file.sample():
        return replace(_under_comment(edge_rows(file, Layout()), comment), format="edgelist")
    first, cells = _first_line(file)
    if titled := guess_titles(file, first, cells):
        titles, rows = titled
        refuse_other_tables(rows, titles.layout, titles.are_clear)
        if not titles.are_clear:
            note = f"read {titles.line.quoted} as column titles"
            if titles.layout.ends == (0, 1) and titles.line == first:
                note += " (if it is an edge, --format edgelist)"
            rows = replace(rows, notes=[note, *rows.notes])
        return replace(_under_comment(rows, comment), format="edgelist-titles")
    header = None if has_konect_banner(file.text) else possible_header(file)
    if header and not header.is_like_edge:
        layout = Layout(header.end, is_counted=True)
        below = edge_rows(file, layout)
        if is_meant_as_header(header, below):
            refuse_other_tables(below, layout)
            return under_guessed_header(header, below)
        header = None
    return _guess_from_all_rows(file, header, comment)


def _guess_from_all_rows(file: EdgeText, header: Header | None, comment: Counts | None) -> GraphFile:
    """Read the first line as an edge like the others, and then see whether it is a `header`."""
    first, cells = _first_line(file)
    starts_with_size = header is not None and len(cells) == 3 and cells[0] == cells[1]
    is_counted = starts_with_size or (comment is not None and comment.m is not None)
    layout = Layout(is_counted=is_counted, trusted=has_konect_banner(file.text))
    rows = edge_rows(file, layout)
    refuse_other_tables(rows, layout, is_surely_edge_list=bool(ATTRIBUTES.search(first.text) or comment))
    notes = _possible_titles_notes(rows, first, cells) + _bare_counts_notes(rows)
    if header and _leaves_room_for_header(comment, header, rows):
        below = rows.without_first()
        if is_meant_as_header(header, below):
            return under_guessed_header(header, below)
        notes += near_header_notes(header, below)
    graph = _under_comment(replace(rows, notes=notes + rows.notes), comment)
    may_be_titles = rows.names is not None and not any(cell in file.known for cell in cells)
    return replace(graph, format="edgelist", alternatives=[_AS_TITLES] if may_be_titles else [])


def _first_line(file: EdgeText) -> tuple[Line, list[str]]:
    if first := next(file.lines(), None):
        return first
    raise doubt(file.source, None, "the file holds no edges", [as_format("edgelist", "if that is meant")])


def _leaves_room_for_header(comment: Counts | None, header: Header, rows: EdgeRows) -> bool:
    """Below a comment that counts the edges, a first line is a header only if it repeats that count."""
    if comment is None or comment.m is None:
        return True
    return header.readings[0].m == comment.m == len(rows.values) - 1


def _under_comment(rows: EdgeRows, comment: Counts | None) -> GraphFile:
    if comment is None:
        return rows.graph()
    outcome = under_counts(rows, comment)
    if isinstance(outcome, Misfit):
        cause = f"the comment {comment.line.quoted} does not fit the edges: {outcome.cause}"
        raise file_error(rows.file.source, comment.line.number, cause)
    return outcome


def _despite_comment(rows: EdgeRows, comment: Counts | None) -> GraphFile:
    """The graph under any counts in a comment. An option was given, so a misfit gets only a note."""
    outcome = under_counts(rows, comment) if comment else rows.graph()
    if isinstance(outcome, GraphFile):
        return outcome
    graph = rows.graph()
    return replace(
        graph, notes=[*graph.notes, f"ignored a comment, as {outcome.cause}"], overrules_counts=True
    )


def _is_overruled(header: Header, below: EdgeRows) -> bool:
    """Whether to read the header as an edge is to ignore counts that may well be right."""
    if not is_meant_as_header(header, below):
        return False
    if not header.is_like_edge:
        return True
    known = below.file.known
    if known and len(known) != header.numbers[0]:
        return False
    outcome = under_header(header, below)
    return isinstance(outcome, GraphFile) or outcome.may_lack_lines


def _bare_counts_notes(rows: EdgeRows) -> list[str]:
    """A note on two numbers in a comment, if as counts they would add isolated vertices."""
    counts = bare_counts(rows.file)
    if counts is None or counts.m != len(rows.values):
        return []
    counted = under_counts(rows, counts)
    if isinstance(counted, Misfit) or len(counted.ids) == len(rows.graph().ids):
        return []
    mark = counts.line.text[0]
    return [f"took {counts.line.quoted} for a comment (if it counts vertices and edges, remove the {mark})"]


def _possible_titles_notes(rows: EdgeRows, first: Line, cells: list[str]) -> list[str]:
    """Titles of an unusual kind look like an edge: `0,1`, or one between two names that have no other."""
    if len(rows.values) < 2 or ATTRIBUTES.search(first.text):
        return []
    has_unknown_names = rows.names is not None and not rows.file.known
    is_lone = has_unknown_names and not np.isin(rows.values[0], rows.values[1:]).any()
    if is_lone or (rows.file.delimiter == "," and are_column_numbers(rows.file, cells)):
        return [f"read {first.quoted} as an edge (if it holds titles, --format edgelist-titles)"]
    return []
