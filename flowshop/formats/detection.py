"""Tell a file's format by its content."""

import re
from collections.abc import Callable

from flowshop.errors import file_error
from flowshop.formats.dimacs import looks_like_dimacs, parse_dimacs
from flowshop.formats.edge_list import guess_edge_list, parse_counted_edge_list, parse_edge_list
from flowshop.formats.files import FilePath
from flowshop.formats.graph_text import GraphFile
from flowshop.formats.hcp import looks_like_hcp, parse_hcp

GraphParser = Callable[[FilePath, str], GraphFile]

GRAPH_PARSERS: dict[str, GraphParser] = {
    "dimacs": parse_dimacs,
    "hcp": parse_hcp,
    "edgelist": parse_edge_list,
    "edgelist-header": parse_counted_edge_list,
}
FORMATS = ("json", *GRAPH_PARSERS)

# How files begin that an edge list's reader could mistake, or would refuse for the wrong reason.
_NOT_READ = {
    "Matrix Market": r"%+MatrixMarket",
    "GraphML or other XML": r"<[?!a-z]",
    "GML": r'graph\s*\[|Creator\s+"',
    "Graphviz DOT": r"(strict\s+)?(di)?graph\b[^\n{]*\{(?!['}])",
    "Pajek": r"\*(Vertices|Network)",
    "binary DIMACS": r"[0-9]+\n[cp] ",
    "graph6 or sparse6": r">>(graph|sparse)6<<",
}


def looks_like_json(text: str) -> bool:
    return bool(re.match(r"\s*[{\[](?![?-~]+\n)", text))  # a line of graph6 may start with a bracket too


def graph_parser(source: FilePath, text: str) -> GraphParser:
    """The parser for a graph file. An edge list has no mark of its own, so it is what remains."""
    for name, start in _NOT_READ.items():
        if re.match(rf"\s*(?:{start})", text, re.IGNORECASE):
            cause = f"this looks like {name}, which is not read; convert it to DIMACS text or an edge list"
            raise file_error(source, None, cause)
    if looks_like_hcp(text):
        return parse_hcp
    return parse_dimacs if looks_like_dimacs(text) else guess_edge_list
