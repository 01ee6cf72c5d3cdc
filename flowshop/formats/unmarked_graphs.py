"""Read a graph that bears no mark of its format: a matrix, METIS, an edge list or a list of neighbours.

All may be nothing but rows of numbers, so they are told apart by the shape of the rows. A text that is a
likely graph in two formats is refused, with both readings.
"""

import itertools
import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from flowshop._util.files import FilePath
from flowshop.errors import InputError
from flowshop.formats.doubts import as_format, doubt, with_remedies
from flowshop.formats.graphs.edge_list.lines import EdgeText
from flowshop.formats.graphs.edge_list.marked_names import edge_text
from flowshop.formats.graphs.edge_list.reader import guess_edge_list
from flowshop.formats.graphs.edge_list.stated_counts import commented_counts, has_konect_banner
from flowshop.formats.graphs.graph_file import GraphFile
from flowshop.formats.graphs.matrix import looks_like_matrix, parse_matrix
from flowshop.formats.graphs.metis import may_be_metis, metis_header, parse_metis
from flowshop.formats.graphs.neighbour_lists.adjacency import Guess, guess_adjacency_list
from flowshop.formats.graphs.neighbour_lists.bin_packing import (
    has_only_lone_items,
    looks_like_bin_packing,
    parse_bin_packing,
)
from flowshop.formats.other_files import refuse_other_files
from flowshop.formats.text.cells import without_heading
from flowshop.formats.text.lines import Line, lines
from flowshop.graph.structures.edge_list import simple_edges

_AS_ADJACENCY_LIST = as_format("adjlist", "if each line is a vertex and its neighbours")
_EDGE_WIDTH = 2  # the words in a line of an edge list
_WEIGHTED_EDGE_WIDTH = 3

# These numbers are judgements. Each looks at enough of a file to tell its kind, at a cost that does not
# grow with the number of its lines.
_SAMPLED_LINES = 200  # whose widths tell METIS from an edge list
_FEWEST_TELLING_LINES = 3  # among fewer, one faulty line of an edge list would decide for METIS


def read_unmarked_graph(source: FilePath, text: str, job_ids: Collection[str]) -> GraphFile:
    """The graph in the format that its shape suggests. `job_ids` are those of the jobs that it is for."""
    refuse_other_files(source, text)
    body, notes = without_heading(text, job_ids)
    if has_konect_banner(body):
        graph = guess_edge_list(edge_text(source, body, job_ids))
    elif looks_like_matrix(body):
        graph = _matrix(source, body)
    else:
        graph = _lists(source, body, job_ids)
    return replace(graph, notes=[*notes, *graph.notes])


def _matrix(source: FilePath, text: str) -> GraphFile:
    as_edges = as_format("edgelist", "if the lines are edges with weights")
    try:
        graph = replace(parse_matrix(source, text), format="matrix")
    except InputError as error:
        adjacency = _adjacency_list(source, text)
        if isinstance(adjacency, Guess) and adjacency.is_sure:
            return adjacency.graph
        widths = {
            len(re.split(r"[\s,;]+", line.text)) for line in itertools.islice(lines(text), _SAMPLED_LINES)
        }
        remedies = [as_edges] if widths == {_WEIGHTED_EDGE_WIDTH} else []
        raise with_remedies(source, error, remedies, "it was taken for a matrix by its shape") from None
    # Three columns with a 1 on the diagonal may as well be edges with weights.
    if len(graph.ids) <= _WEIGHTED_EDGE_WIDTH and np.any(graph.pairs[:, 0] == graph.pairs[:, 1]):
        return replace(
            graph, notes=[f"read a matrix ({as_edges.condition}, --format edgelist)", *graph.notes]
        )
    return graph


def _lists(source: FilePath, text: str, job_ids: Collection[str]) -> GraphFile:
    """Of edges or of neighbours. METIS is tried first, since few other files have its symmetry."""
    header = metis_header(text)
    widths = _line_widths(text)
    metis = _metis(source, text) if header and may_be_metis(text, header) else None
    if header and isinstance(metis, GraphFile) and _fits_any_comment(source, text, metis):
        may_be_edges = set(widths) <= {len(header.text.split())}
        return _metis_unless_edges(source, text, job_ids, metis, header) if may_be_edges else metis
    if has_only_lone_items(text):
        return _bin_packing(source, text)
    try:
        edges = guess_edge_list(edge_text(source, text, job_ids))
    except InputError as error:
        return _neighbour_lists(source, text, widths, error)
    are_numbered_triples = set(widths) == {_WEIGHTED_EDGE_WIDTH} and not isinstance(edges.ids, list)
    if are_numbered_triples and len(edges.pairs) == len(edges.ids):
        _refuse_cycles(source, text, edges)
    return edges


def _refuse_cycles(source: FilePath, text: str, edges: GraphFile) -> None:
    """The adjacency list of cycles has as many lines as edges, so counts do not tell it from an edge list."""
    adjacency = _adjacency_list(source, text)
    if isinstance(adjacency, Guess) and adjacency.graph.mirrored:
        remedies = [_AS_ADJACENCY_LIST, as_format(edges.format, "if the third column holds weights")]
        raise doubt(source, None, "this is valid both as an adjacency list and as an edge list", remedies)


def _neighbour_lists(
    source: FilePath, text: str, widths: Counter[int], edge_list_error: InputError
) -> GraphFile:
    """A text that is no edge list, and no sound METIS. Its fault is named for the likeliest format."""
    adjacency = _adjacency_list(source, text)
    if isinstance(adjacency, Guess) and adjacency.is_sure:
        return adjacency.graph
    if looks_like_bin_packing(text):
        return _bin_packing(source, text)
    if isinstance(adjacency, Guess):
        raise with_remedies(source, edge_list_error, [_AS_ADJACENCY_LIST])
    if adjacency and len(widths) > 1:
        raise adjacency
    if metis_header(text) and _is_too_ragged_for_edges(widths):
        raise _metis_error(source, text)
    raise edge_list_error


def _metis(source: FilePath, text: str) -> GraphFile | InputError:
    try:
        return replace(parse_metis(source, text), format="metis")
    except InputError as error:
        return error


def _fits_any_comment(source: FilePath, text: str, graph: GraphFile) -> bool:
    comment = commented_counts(EdgeText(source, text))
    return comment is None or comment.n in (None, len(graph.ids))


def _metis_error(source: FilePath, text: str) -> InputError:
    return InputError(f"{_metis(source, text)}. It was taken for METIS by the shape of its lines")


def _adjacency_list(source: FilePath, text: str) -> Guess | InputError | None:
    try:
        guess = guess_adjacency_list(source, text)
    except InputError as error:
        return error
    if guess is None:
        return None
    notes = ["read each line as a vertex and its neighbours", *guess.graph.notes]
    return guess._replace(graph=replace(guess.graph, notes=notes, format="adjlist"))


def _bin_packing(source: FilePath, text: str) -> GraphFile:
    return replace(parse_bin_packing(source, text), format="bppc")


def _metis_unless_edges(
    source: FilePath, text: str, job_ids: Collection[str], metis: GraphFile, header: Line
) -> GraphFile:
    """The graph in METIS, unless the text is another one as an edge list."""
    try:
        edges = guess_edge_list(edge_text(source, text, job_ids))
    except InputError:
        return metis
    if _is_same_graph(edges, metis):
        return replace(metis, notes=edges.notes)
    remedies = [
        as_format("metis", "if line i lists the neighbours of vertex i"),
        as_format(edges.format, "if each line is an edge"),
    ]
    raise doubt(source, header.number, "this is valid both as METIS and as an edge list", remedies)


def _line_widths(text: str) -> Counter[int]:
    """How many of the first lines but one have each number of words, less comments and `{...}`."""
    content = (line.text for line in lines(text) if line.text[0] not in "#%")
    below_first = itertools.islice(content, 1, _SAMPLED_LINES)
    return Counter(len(re.split("[#%{]", line)[0].split()) for line in below_first)


def _is_too_ragged_for_edges(widths: Counter[int]) -> bool:
    """Whether neither width of an edge is that of two thirds of the lines.

    In METIS the widths vary with the degrees. The share is a judgement: it lets an edge list with some
    faulty lines be refused as an edge list.
    """
    edge_lines = max(widths[_EDGE_WIDTH], widths[_WEIGHTED_EDGE_WIDTH])
    return widths.total() >= _FEWEST_TELLING_LINES and 3 * edge_lines < 2 * widths.total()


def _is_same_graph(edges: GraphFile, metis: GraphFile) -> bool:
    if not isinstance(edges.ids, range) or edges.ids != metis.ids:
        return False
    n = len(metis.ids)
    return np.array_equal(simple_edges(edges.pairs, n), simple_edges(metis.pairs, n))
