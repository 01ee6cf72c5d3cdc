"""All graphs of a given size, up to isomorphism, as graph6 codes."""

from collections import defaultdict
from functools import cache
from itertools import combinations

import networkx as nx

MOST_VERTICES = 8


def code_of(graph: nx.Graph) -> str:
    return nx.to_graph6_bytes(graph, header=False).decode().strip()


@cache
def all_graphs(n: int) -> list[str]:
    """Up to 7 vertices from the atlas. A graph on 8 is one of those with a vertex of least degree added.

    >>> len(all_graphs(5))
    34
    """
    if n < MOST_VERTICES:
        return [code_of(graph) for graph in _atlas() if len(graph) == n]
    alike: dict[object, list[nx.Graph]] = defaultdict(list)
    for smaller in (graph for graph in _atlas() if len(graph) == n - 1):
        for degree in range(min(d for _, d in smaller.degree) + 2):
            for neighbours in combinations(smaller, degree):
                if any(d + (v in neighbours) < degree for v, d in smaller.degree):
                    continue
                graph = smaller.copy()
                graph.add_node(n - 1)
                graph.add_edges_from((v, n - 1) for v in neighbours)
                known = alike[_invariant(graph)]
                if not any(nx.is_isomorphic(graph, other) for other in known):
                    known.append(graph)
    return [code_of(graph) for known in alike.values() for graph in known]


_atlas = cache(nx.graph_atlas_g)


def _invariant(graph: nx.Graph) -> object:
    own = {v: (graph.degree[v], triangles) for v, triangles in nx.triangles(graph).items()}
    return tuple(sorted((own[v], *sorted(own[w] for w in graph[v])) for v in graph))
