"""Tell a file's format by its content."""

import re
from collections.abc import Callable

from flowshop.errors import InputError, file_error
from flowshop.formats.dimacs import looks_like_dimacs, parse_dimacs
from flowshop.formats.edge_list import guess_edge_list, parse_counted_edge_list, parse_edge_list
from flowshop.formats.files import FilePath
from flowshop.formats.gml import looks_like_gml, parse_gml
from flowshop.formats.graph6 import graph6_lines, looks_like_graph6, parse_graph6_line
from flowshop.formats.graph_text import GraphFile
from flowshop.formats.graphml import looks_like_xml, parse_graphml
from flowshop.formats.hcp import looks_like_hcp, parse_hcp
from flowshop.formats.matrix_market import looks_like_matrix_market, parse_matrix_market
from flowshop.formats.metis import metis_header, parse_metis

GraphParser = Callable[[FilePath, str], GraphFile]

GRAPH_PARSERS: dict[str, GraphParser] = {
    "dimacs": parse_dimacs,
    "hcp": parse_hcp,
    "edgelist": parse_edge_list,
    "edgelist-header": parse_counted_edge_list,
    "metis": parse_metis,
    "mtx": parse_matrix_market,
    "gml": parse_gml,
    "graphml": parse_graphml,
}
FORMATS = ("json", *GRAPH_PARSERS)


def looks_like_json(text: str) -> bool:
    return bool(re.match(r"\s*[{\[]", text)) and not looks_like_graph6(text)


def _first_graph6(source: FilePath, text: str) -> GraphFile:
    return parse_graph6_line(source, graph6_lines(text)[0])


def _metis_or_edges(source: FilePath, text: str) -> GraphFile:
    try:
        return guess_edge_list(source, text)
    except InputError as error:
        if "expected an edge" not in str(error) or not metis_header(text):
            raise
    return parse_metis(source, text)


def graph_parser(source: FilePath, text: str) -> GraphParser:
    """The parser for a graph file. An edge list has no mark of its own, so it is what remains."""
    marked = {
        looks_like_matrix_market: parse_matrix_market,
        looks_like_xml: parse_graphml,
        looks_like_gml: parse_gml,
        looks_like_hcp: parse_hcp,
        looks_like_dimacs: parse_dimacs,
        looks_like_graph6: _first_graph6,
    }
    return next((parser for fits, parser in marked.items() if fits(text)), _metis_or_edges)
