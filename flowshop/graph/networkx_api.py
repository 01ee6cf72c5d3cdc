"""The path-cover algorithms on networkx graphs, in the graphs' own node labels."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from flowshop._util.arrays import Ints, Mask
from flowshop.errors import CheckFailed, InputError
from flowshop.graph.matching.two_matching import TwoMatching
from flowshop.graph.path_cover.certificates import short_path_bound, singleton_bound
from flowshop.graph.path_cover.repaired_cover import repaired_cover
from flowshop.graph.structures.edge_list import ListedGraph, vertex_pairs
from flowshop.graph.structures.from_networkx import is_networkx, numbered
from flowshop.graph.structures.links import edges_of

Pairs = Iterable[tuple[Hashable, Hashable]]


@dataclass(frozen=True)
class PathCover:
    """Disjoint paths that hold every node, with the separators that prove the cover's minima."""

    paths: list[list[Hashable]]
    singleton_separator: list[Hashable]
    short_path_separator: list[Hashable] | None = None


class _Numbering:
    def __init__(self, graph: Any) -> None:
        if not is_networkx(graph):
            raise InputError(f"expected a networkx graph, not {type(graph).__name__}")
        self.nodes, edges = numbered(graph)
        self.graph = ListedGraph(len(self.nodes), edges)
        self._position = {node: index for index, node in enumerate(self.nodes)}

    def labels(self, vertices: Iterable[int]) -> list[Hashable]:
        return [self.nodes[v] for v in vertices]

    def vertices(self, nodes: Iterable[Hashable]) -> list[int]:
        try:
            return [self._position[node] for node in nodes]
        except KeyError as error:
            raise InputError(f"{error} is no node of the graph") from None

    def edges(self, pairs: Pairs | None) -> Ints | None:
        return None if pairs is None else vertex_pairs([self.vertices(pair) for pair in pairs], "start")

    def mask(self, nodes: Iterable[Hashable]) -> Mask:
        return np.isin(np.arange(self.graph.n), self.vertices(nodes))


def maximum_2_matching(
    graph: Any, *, seed: int = 0, start: Pairs | None = None
) -> list[tuple[Hashable, Hashable]]:
    """A largest set of edges that meets no node more than twice, grown from `start` if that is given.

    Directions, loops and repeated edges are ignored. The time is O(nm log n) at worst.

    >>> import networkx as nx
    >>> len(maximum_2_matching(nx.petersen_graph()))
    10
    """
    numbering = _Numbering(graph)
    links = TwoMatching(numbering.graph, seed, numbering.edges(start)).links
    return [(numbering.nodes[u], numbering.nodes[v]) for u, v in edges_of(links).tolist()]


def fewest_singletons(graph: Any, *, seed: int = 0, start: Pairs | None = None) -> PathCover:
    """Algorithm A of Cai et al.: a path cover with the fewest paths of one node, in O(nm log n) time.

    `seed` varies the tie-breaks. `start` is a 2-matching to begin from, which is first made maximum.

    >>> import networkx as nx
    >>> cover = fewest_singletons(nx.star_graph(4))
    >>> sorted(map(len, cover.paths)), cover.singleton_separator
    ([1, 1, 3], [0])
    """
    return _cover(graph, 1, seed, start)


def fewest_short_paths(graph: Any, *, seed: int = 0, start: Pairs | None = None) -> PathCover:
    """Algorithm B of Cai et al., repaired: the fewest paths of one or two nodes, in O(nm log n) time.

    The cover has the fewest singletons too. The arguments are those of `fewest_singletons`.

    >>> import networkx as nx
    >>> sun = nx.corona_product(nx.cycle_graph(3), nx.empty_graph(1))
    >>> sorted(map(len, fewest_short_paths(sun).paths))
    [2, 4]
    """
    return _cover(graph, 2, seed, start)


def _cover(graph: Any, size: int, seed: int, start: Pairs | None) -> PathCover:
    numbering = _Numbering(graph)
    cover = repaired_cover(numbering.graph, size, seed, numbering.edges(start))
    separators = [numbering.labels(cover.separators[limit]) for limit in range(1, size + 1)]
    return PathCover([numbering.labels(path) for path in cover.paths.as_lists()], *separators)


def verify_cover(graph: Any, cover: PathCover) -> None:
    """Raise `CheckFailed` unless the paths cover the graph and each separator proves its minimum."""
    uses = Counter(node for path in cover.paths for node in path)
    if uses != Counter(list(graph.nodes)) or not all(cover.paths):
        raise CheckFailed("the paths do not hold each node exactly once")
    for u, v in (pair for path in cover.paths for pair in pairwise(path)):
        if not (graph.has_edge(u, v) or graph.has_edge(v, u)):
            raise CheckFailed(f"a path steps from {u!r} to {v!r}, which is no edge")
    numbering = _Numbering(graph)
    for name, size, separator, bound in (
        ("singletons", 1, cover.singleton_separator, singleton_bound),
        ("short paths", 2, cover.short_path_separator, short_path_bound),
    ):
        if separator is not None:
            count = sum(len(path) <= size for path in cover.paths)
            proved = max(0, bound(numbering.graph, numbering.mask(separator)))
            if proved != count:
                raise CheckFailed(f"the cover has {count} {name}, and its separator proves only {proved}")
