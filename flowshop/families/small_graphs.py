"""All graphs of a given size, up to isomorphism, as graph6 codes.

Those on up to 7 vertices are Read and Wilson's Atlas of Graphs, which ships with networkx. Those on 8 are
built here, since networkx has none and nauty's `geng` would be a program to install.
"""

from functools import cache

import networkx as nx
import numpy as np

_ATLAS_VERTICES = 7
_MOST_VERTICES = _ATLAS_VERTICES + 1
_REFINEMENTS = 3  # enough to tell all the graphs on 8 vertices apart

# A multiplicative hash by 2^64 over the golden ratio, with a shift that folds high bits into the low ones.
_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)
_HASH_SHIFT = np.uint64(29)

_atlas = cache(nx.graph_atlas_g)


@cache
def all_graphs(n: int) -> list[str]:
    """One code for each graph on n vertices, for n up to 8.

    >>> len(all_graphs(5))
    34
    """
    graphs = _one_vertex_past_the_atlas() if n == _MOST_VERTICES else _from_atlas(n)
    return [nx.to_graph6_bytes(graph, header=False).decode().strip() for graph in graphs]


def _from_atlas(n: int) -> list[nx.Graph]:
    return [graph for graph in _atlas() if len(graph) == n]


def _one_vertex_past_the_atlas() -> list[nx.Graph]:
    """Add a vertex to each graph on 7 in every way, and keep one graph for each value of an invariant.

    The invariant takes 12,346 values. That is the number of graphs on 8 vertices, so none is lost.
    """
    added = _ATLAS_VERTICES  # the new vertex, which is also the number of the old ones
    smaller = np.array([nx.to_numpy_array(graph) for graph in _from_atlas(_ATLAS_VERTICES)])
    neighbourhoods = (np.arange(2**added)[:, None] >> np.arange(added)) & 1  # every subset, as a row of bits
    grown = np.zeros((len(smaller), len(neighbourhoods), _MOST_VERTICES, _MOST_VERTICES), np.uint8)
    grown[:, :, :added, :added] = smaller[:, None]
    grown[:, :, added, :added] = neighbourhoods
    grown[:, :, :added, added] = neighbourhoods
    matrices = grown.reshape(-1, _MOST_VERTICES, _MOST_VERTICES)

    # Only a vertex of least degree needs to be the added one.
    degrees = matrices.sum(axis=2)
    matrices = matrices[degrees[:, added] == degrees.min(axis=1)]
    _, representatives = np.unique(_invariant(matrices), return_index=True)
    return [nx.from_numpy_array(matrix) for matrix in matrices[representatives]]


def _invariant(matrices: np.ndarray) -> np.ndarray:
    """For each adjacency matrix, a number that isomorphic graphs share.

    This is the two-dimensional Weisfeiler-Leman refinement, with hashes for colours. A pair of vertices
    starts as a non-edge, an edge or one vertex twice. It is then recoloured by the colours of all the
    two-step routes between its ends, which a matrix product adds up.
    """
    colours = matrices + 2 * np.eye(_MOST_VERTICES, dtype=np.uint64) + 1
    for _ in range(_REFINEMENTS):
        routes = _hashed(colours) @ _hashed(~colours)  # two different hashes, so the steps' order counts
        colours = _hashed(colours + routes)
    return colours.sum(axis=(1, 2))


def _hashed(numbers: np.ndarray) -> np.ndarray:
    product = numbers * _HASH_FACTOR
    return product ^ (product >> _HASH_SHIFT)
