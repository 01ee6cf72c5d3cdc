"""Open a graph file, whose content tells its format."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial

import numpy as np

from flowshop._util.files import ASSUMED_CODE_PAGE, FilePath, decode
from flowshop.errors import InputError, file_error
from flowshop.formats.graphs.dimacs import (
    looks_like_binary_dimacs,
    looks_like_dimacs,
    parse_binary_dimacs,
    parse_dimacs,
)
from flowshop.formats.graphs.edge_list.lines import edge_text
from flowshop.formats.graphs.edge_list.reader import (
    guess_edge_list,
    parse_counted_edge_list,
    parse_edge_list,
    parse_titled_edge_list,
)
from flowshop.formats.graphs.edge_list.rows import AS_EDGES
from flowshop.formats.graphs.gml import looks_like_gml, parse_gml
from flowshop.formats.graphs.graph6 import graph6_lines, looks_like_graph6, parse_graph6_line
from flowshop.formats.graphs.graph_text import GraphFile, Line, lines
from flowshop.formats.graphs.graphml import looks_like_xml, parse_graphml
from flowshop.formats.graphs.hcp import looks_like_hcp, parse_hcp
from flowshop.formats.graphs.matrix import looks_like_matrix, parse_matrix
from flowshop.formats.graphs.matrix_market import looks_like_matrix_market, parse_matrix_market
from flowshop.formats.graphs.metis import may_be_metis, metis_header, parse_metis
from flowshop.formats.jobs.benchmarks import benchmark_format
from flowshop.formats.jobs.workbook import looks_like_workbook
from flowshop.formats.options import GRAPH_FORMATS, Options
from flowshop.formats.text.cells import without_heading, without_separator_hint
from flowshop.formats.text.columns import has_full_header
from flowshop.graph.structures.edge_list import simple_edges

JSON_STANDS_ALONE = "a JSON instance names its own relation, so give it without --conflicts or --agreements"

_MARKED = {
    "mtx": looks_like_matrix_market,
    "graphml": looks_like_xml,
    "gml": looks_like_gml,
    "hcp": looks_like_hcp,
    "dimacs": looks_like_dimacs,
    "graph6": looks_like_graph6,
}
_PARSERS = {
    "dimacs": parse_dimacs,
    "hcp": parse_hcp,
    "matrix": parse_matrix,
    "metis": parse_metis,
    "mtx": parse_matrix_market,
    "gml": parse_gml,
    "graphml": parse_graphml,
}
_EDGE_LISTS = {
    "edgelist": parse_edge_list,
    "edgelist-header": parse_counted_edge_list,
    "edgelist-titles": parse_titled_edge_list,
}
# How files begin that an edge list's reader could mistake, or would refuse for the wrong reason.
_NOT_READ = {
    "Graphviz DOT": r"(strict\s+)?(di)?graph\b[^\n{]*\{(?!['}])",
    "Pajek": r"\*(Vertices|Network)",
    "digraph6": r">>digraph6<<|&[?-~]+\n",
    "a bipartite graph that numbers each side from 1": r"% bip\b",
}


def marked_graph_format(text: str) -> str | None:
    """The format of a graph that bears a mark of it, as edge lists, matrices and METIS do not."""
    return next((name for name, fits in _MARKED.items() if fits(text)), None)


def looks_like_json(text: str) -> bool:
    return bool(
        re.match(r"\s*(//.*\s*|```.*\s*)?(\{|\[\s*([\[\]{\"0-9]|\Z))", text)
    ) and not looks_like_graph6(text)


def open_graphs(
    source: FilePath, data: bytes, options: Options, known: Collection[str] = ()
) -> tuple[list[Callable[[], GraphFile]], str]:
    """A reader for each graph in the file, and the file's text. `known` holds the ids of the jobs."""
    format = options.format if options.format in GRAPH_FORMATS else None
    if format in (None, "dimacs") and looks_like_binary_dimacs(data):
        return [partial(parse_binary_dimacs, source, data)], ""
    if looks_like_workbook(data):
        raise file_error(source, None, "a graph is not read from a workbook or a zip file; save it as CSV")
    text, assumed = decode(source, data, options.encoding)
    text = without_separator_hint(text)
    format = format or marked_graph_format(text)
    if format in ("graph6", "sparse6"):
        if not (found := graph6_lines(text)):
            raise file_error(source, None, "the file holds no graph")
        return [partial(parse_graph6_line, source, line) for line in found], ""

    def read() -> GraphFile:
        if format in _PARSERS:
            graph = _PARSERS[format](source, text)
        elif format:
            graph = _EDGE_LISTS[format](edge_text(source, text, known))
        else:
            _refuse_other_files(source, text)
            body, notes = without_heading(text, known)
            graph = _unmarked(source, body, known)
            graph = replace(graph, notes=[*notes, *graph.notes])
        names = [*graph.ids, *filter(None, graph.labels)] if assumed and isinstance(graph.ids, list) else []
        return graph if "".join(names).isascii() else replace(graph, notes=[ASSUMED_CODE_PAGE, *graph.notes])

    return [read], text


@contextmanager
def _guessing(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{error}. If this is not {kind}, give --format") from None


def _unmarked(source: FilePath, text: str, known: Collection[str]) -> GraphFile:
    if looks_like_matrix(text):
        with _guessing("an adjacency matrix"):
            graph = parse_matrix(source, text)
        # Three columns with a 1 on the diagonal may as well be edges with weights.
        is_doubtful = len(graph.ids) <= 3 and np.any(graph.pairs[:, 0] == graph.pairs[:, 1])
        return replace(graph, notes=[f"read a matrix ({AS_EDGES})"]) if is_doubtful else graph
    if header := metis_header(text):
        return _metis_or_edges(source, text, known, header)
    return guess_edge_list(edge_text(source, text, known))


def _metis_or_edges(source: FilePath, text: str, known: Collection[str], header: Line) -> GraphFile:
    """Both start with whole numbers. Where the lines are of one width, each reading is tried."""
    head = (line.text for line in itertools.islice(lines(text, header.end), 200))
    widths = Counter(len(re.split("[#%{]", line)[0].split()) for line in head if line[0] not in "#%")
    if widths.total() > 2 and 3 * max(widths[2], widths[3]) < 2 * widths.total():
        with _guessing("METIS"):
            return parse_metis(source, text)
    metis = None
    if may_be_metis(text, header):
        with suppress(InputError):
            metis = parse_metis(source, text)
    try:
        edges = guess_edge_list(edge_text(source, text, known))
    except InputError as error:
        if metis:
            return metis
        hint = ". If this is METIS, --format metis shows its fault" if widths.keys() - {2} else ""
        raise InputError(f"{error}{hint}") from None
    if not metis:
        return edges
    if isinstance(edges.ids, range) and edges.ids == metis.ids:
        n = len(metis.ids)
        if np.array_equal(simple_edges(edges.pairs, n), simple_edges(metis.pairs, n)):
            return replace(metis, notes=edges.notes)
    cause = "this is valid both as METIS and as an edge list; give --format metis or --format edgelist-header"
    raise file_error(source, header.number, cause)


def _refuse_other_files(source: FilePath, text: str) -> None:
    if looks_like_json(text):
        raise file_error(source, None, JSON_STANDS_ALONE)
    for name, start in _NOT_READ.items():
        if re.match(rf"\s*(?:{start})", text, re.IGNORECASE):
            cause = f"this looks like {name}, which is not read; convert it to DIMACS or an edge list"
            raise file_error(source, None, cause)
    head = "\n".join(line.text for line in itertools.islice(lines(text), 5))
    benchmark = benchmark_format(text)  # Taillard's rows without their labels could be METIS
    if has_full_header(head, {}) or benchmark == "orlib" or (benchmark and not metis_header(text)):
        cause = (
            "this holds jobs and their times, so give it as the instance, not as --conflicts or --agreements"
        )
        raise file_error(source, None, cause)
