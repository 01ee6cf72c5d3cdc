"""All graphs of a given size, up to isomorphism, as graph6 codes."""

from functools import cache

import networkx as nx
import numpy as np

_atlas = cache(nx.graph_atlas_g)


@cache
def all_graphs(n: int) -> list[str]:
    """Up to 7 vertices from the atlas. A graph on 8, the most, is one of those with a vertex added.

    >>> len(all_graphs(5))
    34
    """
    graphs = _on_eight_vertices() if n == 8 else [graph for graph in _atlas() if len(graph) == n]
    return [nx.to_graph6_bytes(graph, header=False).decode().strip() for graph in graphs]


def _on_eight_vertices() -> list[nx.Graph]:
    """One graph for each value of an invariant. It takes 12,346 values, so it tells all of them apart."""
    smaller = np.array([nx.to_numpy_array(graph) for graph in _atlas() if len(graph) == 7])
    grown = np.zeros((len(smaller), 128, 8, 8), np.uint8)
    grown[:, :, :7, :7] = smaller[:, None]
    grown[:, :, 7, :7] = grown[:, :, :7, 7] = np.arange(128)[:, None] >> np.arange(7) & 1
    matrices = grown.reshape(-1, 8, 8)
    # Only a vertex of least degree needs to be the added one.
    matrices = matrices[matrices[:, 7].sum(axis=1) == matrices.sum(axis=2).min(axis=1)]
    return list(map(nx.from_numpy_array, matrices[np.unique(_invariant(matrices), return_index=True)[1]]))


def _invariant(matrices: np.ndarray) -> np.ndarray:
    """Colour each pair of vertices by the colours of the two-step routes between them, a few times over."""
    colours = matrices + 2 * np.eye(8, dtype=np.uint64) + 1
    for _ in range(3):
        colours = _scrambled(colours + _scrambled(colours) @ _scrambled(~colours))
    return colours.sum(axis=(1, 2))


def _scrambled(numbers: np.ndarray) -> np.ndarray:
    product = numbers * np.uint64(0x9E3779B97F4A7C15)
    return product ^ product >> np.uint64(29)
