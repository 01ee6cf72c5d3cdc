"""Random graphs in the form that the matching's kernels take."""

import numpy as np

from flowshop.graph.structures.adjacency import adjacency
from flowshop.graph.structures.edge_list import simple_edges


def random_graph(n, degree, seed):
    rng = np.random.default_rng(seed)
    edges = simple_edges(rng.integers(0, n, (n * degree // 2, 2)), n)
    return edges, adjacency(n, edges, rng), rng.permutation(n)
