"""Decide whether the first line of an edge list is a header of counts, or an edge.

    6 5          6 5
    1 2 1        1 2
    ...          ...

On the left, its width sets the header apart. On the right only its fit does, so that reading has a note.
"""

from dataclasses import replace

from flowshop.errors import InputError
from flowshop.formats.doubts import as_format, doubt
from flowshop.formats.graphs.edge_list.counts import Misfit, has_room, under_counts
from flowshop.formats.graphs.edge_list.rows import EdgeRows
from flowshop.formats.graphs.edge_list.stated_counts import Header
from flowshop.formats.graphs.graph_file import GraphFile

_AS_EDGE = as_format("edgelist", "if the first line is an edge")


def is_meant_as_header(header: Header, below: EdgeRows) -> bool:
    """Whether the line likely holds counts, be they right or not. `below` are the other rows.

    A line like an edge does if both counts fit. It also does if one fits and n vertices could have m > 0
    arcs, unless the jobs are known and do not number n.
    """
    listed = len(below.values)
    if not header.is_like_edge:
        return (listed > 1 and listed in header.numbers) or has_room(below, header.numbers[0])
    first, second, *others = header.numbers
    if others and (first != second or len(others) > 1):
        return False
    n, m = first, header.numbers[-1]
    vertices_fit, edges_fit = has_room(below, n), listed == m
    if vertices_fit and edges_fit:
        return True
    known = below.file.known
    if known and n != len(known):
        return False
    if others:  # a weighted loop, unless the counts say otherwise
        is_cut_matrix = below.file.delimiter.isspace() and vertices_fit and listed < m <= n * n
        return edges_fit or is_cut_matrix
    return 0 < m <= n * (n - 1) and (vertices_fit or edges_fit)


def under_header(header: Header, below: EdgeRows) -> GraphFile | Misfit:
    """The graph under the first reading of the header that fits, or why the likeliest does not."""
    if len(header.numbers) == 1:
        return _under_one_count(header, below)
    misfits = []
    for counts in header.readings:
        outcome = under_counts(below, counts)
        if isinstance(outcome, GraphFile):
            return outcome
        misfits.append(outcome)
    return misfits[0]


def _under_one_count(header: Header, below: EdgeRows) -> GraphFile | Misfit:
    """A single number counts the vertices or the edges. If both fit, they must give one graph."""
    as_n, as_m = (under_counts(below, counts) for counts in header.readings)
    if isinstance(as_n, Misfit) or isinstance(as_m, Misfit):
        return as_n if isinstance(as_m, Misfit) else as_m
    if len(as_n.ids) == len(as_m.ids):
        return as_n
    return Misfit(
        "it may count the vertices or the edges; write both numbers there, the vertices first", True
    )


def under_guessed_header(header: Header, below: EdgeRows) -> GraphFile:
    """The graph with a note. A header that fits only in part is refused, since the file may be cut short."""
    outcome = under_header(header, below)
    if isinstance(outcome, Misfit):
        raise _misfit_error(header, below, outcome)
    numbers = " ".join(map(str, header.numbers))
    note = f"read '{numbers}' as the numbers of vertices and edges"
    if len(header.numbers) == 1:
        note = (
            f"read '{numbers}' as the number of {'vertices' if len(outcome.ids) == int(numbers) else 'edges'}"
        )
    if not header.is_like_edge:
        return replace(outcome, notes=[note, *outcome.notes], format="edgelist-header")
    notes = [f"{note} (if it is an edge, --format edgelist)", *outcome.notes]
    return replace(outcome, notes=notes, format="edgelist-header", alternatives=[_AS_EDGE])


def _misfit_error(header: Header, below: EdgeRows, misfit: Misfit) -> InputError:
    """No option is offered for a file that may be cut short, since it would read a part as the whole."""
    file, line = below.file, header.readings[0].line
    cause = f"{line.quoted} looks like a header 'n m', but {misfit.cause}"
    if not header.is_like_edge:
        return doubt(file.source, line.number, cause, [])
    titles = file.delimiter.join(["source", "target", "weight"][: len(header.numbers)])
    otherwise = f"if it is an edge, put the titles {titles!r} on a line above it"
    return doubt(file.source, line.number, cause, [] if misfit.may_lack_lines else [_AS_EDGE], otherwise)


def near_header_notes(header: Header, below: EdgeRows) -> list[str]:
    """A note on a first line that was read as an edge, although it fits as counts of a rarer kind."""
    first, second, *flags = header.numbers
    line = header.readings[0].line
    listed = len(below.values)
    if below.names is not None or not listed:
        return []
    if flags and second == listed and has_room(below, first):
        return [f"read {line.quoted} as an edge (if it counts vertices and edges, --format edgelist-header)"]
    if not flags and first == listed and second == 2:
        return [
            f"read {line.quoted} as an edge (if it counts jobs and machines, give the file as the instance)"
        ]
    if not flags and first == listed and second - int(below.values.max()) in (0, 1):
        return [f"read {line.quoted} as an edge (if it counts edges and vertices, swap its two numbers)"]
    return []
