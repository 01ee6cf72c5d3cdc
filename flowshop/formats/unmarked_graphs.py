"""Read a graph that bears no mark of its format: an adjacency matrix, METIS or an edge list.

All three may be nothing but rows of numbers, so they are told apart by the shape of the rows. A text that is
one graph in METIS and another as an edge list is refused.
"""

import itertools
import re
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

import numpy as np

from flowshop._util.files import FilePath
from flowshop.errors import InputError, file_error
from flowshop.formats.graphs.edge_list.lines import edge_text
from flowshop.formats.graphs.edge_list.reader import guess_edge_list
from flowshop.formats.graphs.edge_list.rows import AS_EDGES
from flowshop.formats.graphs.graph_file import GraphFile
from flowshop.formats.graphs.matrix import looks_like_matrix, parse_matrix
from flowshop.formats.graphs.metis import may_be_metis, metis_header, parse_metis
from flowshop.formats.jobs.jobs_file import JSON_STANDS_ALONE
from flowshop.formats.registry import JOBS_RECORDS, marked_format
from flowshop.formats.text.cells import without_heading
from flowshop.formats.text.columns import has_full_header
from flowshop.formats.text.lines import Line, lines
from flowshop.graph.structures.edge_list import simple_edges

# How files begin that an edge list's reader could mistake, or would refuse for the wrong reason.
_NOT_READ = {
    "Graphviz DOT": r"(strict\s+)?(di)?graph\b[^\n{]*\{(?!['}])",
    "Pajek": r"\*(Vertices|Network)",
    "digraph6": r">>digraph6<<|&[?-~]+\n",
    "a bipartite graph that numbers each side from 1": r"% bip\b",
}
_EDGE_WIDTH = 2  # the words in a line of an edge list
_WEIGHTED_EDGE_WIDTH = 3

# These numbers are judgements. Each looks at enough of a file to tell its kind, at a cost that does not
# grow with the number of its lines.
_TABLE_HEADER_LINES = 5  # in which a jobs table's header is sought: room for a few lines of title above it
_SAMPLED_LINES = 200  # whose widths tell METIS from an edge list
_FEWEST_TELLING_LINES = 3  # among fewer, one faulty line of an edge list would decide for METIS


def read_unmarked_graph(source: FilePath, text: str, job_ids: Collection[str]) -> GraphFile:
    """The graph in the format that its shape suggests. `job_ids` are those of the jobs that it is for."""
    _refuse_other_files(source, text)
    body, notes = without_heading(text, job_ids)
    if looks_like_matrix(body):
        graph = _matrix(source, body)
    elif header := metis_header(body):
        graph = _metis_or_edges(source, body, job_ids, header)
    else:
        graph = guess_edge_list(edge_text(source, body, job_ids))
    return replace(graph, notes=[*notes, *graph.notes])


def _refuse_other_files(source: FilePath, text: str) -> None:
    """Almost any lines of words can pass for an edge list, so known files of other kinds are named first."""
    jobs_format = marked_format(JOBS_RECORDS, text)
    if jobs_format and jobs_format.lists_pairs:
        raise file_error(source, None, JSON_STANDS_ALONE)
    for name, start in _NOT_READ.items():
        if re.match(rf"\s*(?:{start})", text, re.IGNORECASE):
            cause = f"this looks like {name}, which is not read; convert it to DIMACS or an edge list"
            raise file_error(source, None, cause)
    if jobs_format and jobs_format.resembles_metis and metis_header(text):
        jobs_format = None
    head = "\n".join(line.text for line in itertools.islice(lines(text), _TABLE_HEADER_LINES))
    if jobs_format or has_full_header(head, {}):
        cause = (
            "this holds jobs and their times, so give it as the instance, not as --conflicts or --agreements"
        )
        raise file_error(source, None, cause)


@contextmanager
def _guessing(kind: str) -> Iterator[None]:
    """Add to any refusal that the format was a guess."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{error}. If this is not {kind}, give --format") from None


def _matrix(source: FilePath, text: str) -> GraphFile:
    with _guessing("an adjacency matrix"):
        graph = parse_matrix(source, text)
    # Three columns with a 1 on the diagonal may as well be edges with weights.
    if len(graph.ids) <= _WEIGHTED_EDGE_WIDTH and np.any(graph.pairs[:, 0] == graph.pairs[:, 1]):
        return replace(graph, notes=[f"read a matrix ({AS_EDGES})"])
    return graph


def _metis_or_edges(source: FilePath, text: str, job_ids: Collection[str], header: Line) -> GraphFile:
    """Both start with whole numbers. Unless the widths of the lines decide, each reading is tried."""
    widths = _line_widths(text, header)
    if _is_too_ragged_for_edges(widths):
        with _guessing("METIS"):
            return parse_metis(source, text)

    metis = None
    if may_be_metis(text, header):
        with suppress(InputError):
            metis = parse_metis(source, text)
    try:
        edges = guess_edge_list(edge_text(source, text, job_ids))
    except InputError as error:
        if metis:
            return metis
        has_other_widths = any(width != _EDGE_WIDTH for width in widths)
        hint = ". If this is METIS, --format metis shows its fault" if has_other_widths else ""
        raise InputError(f"{error}{hint}") from None
    if not metis:
        return edges
    if _is_same_graph(edges, metis):
        return replace(metis, notes=edges.notes)
    cause = "this is valid both as METIS and as an edge list; give --format metis or --format edgelist-header"
    raise file_error(source, header.number, cause)


def _line_widths(text: str, header: Line) -> Counter[int]:
    """How many of the first lines below the header have each number of words, less comments and `{...}`."""
    widths: Counter[int] = Counter()
    for line in itertools.islice(lines(text, header.end), _SAMPLED_LINES):
        if line.text[0] not in "#%":
            content = re.split("[#%{]", line.text)[0]
            widths[len(content.split())] += 1
    return widths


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
