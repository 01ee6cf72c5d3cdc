"""A networkx graph as numbered vertices and edges."""

from collections.abc import Hashable
from typing import Any

from flowshop._util.arrays import Edges
from flowshop.graph.structures.edge_list import simple_edges, vertex_pairs


def is_networkx(graph: object) -> bool:
    """Whether this looks like a networkx graph. Asking for its class would need a slow import."""
    return hasattr(graph, "nodes") and hasattr(graph, "edges")


def numbered(graph: Any) -> tuple[list[Hashable], Edges]:
    """A networkx graph's nodes, and its edges as positions among them.

    Nodes 0..n-1 keep their numbers. Any others come in the graph's own order. The edges are those of
    `simple_edges`, so directions, loops and repeats are dropped.
    """
    nodes: list[Hashable] = list(graph.nodes)
    if set(nodes) == set(range(len(nodes))):
        nodes = list(range(len(nodes)))
    position = {node: index for index, node in enumerate(nodes)}
    pairs = [(position[u], position[v]) for u, v in graph.edges()]
    return nodes, simple_edges(vertex_pairs(pairs, "edges"), len(nodes))
