"""Reading paths off a 2-matching, with fewer vertices than lanes and with more."""

import networkx as nx
import numpy as np
import pytest

from flowshop.graph.structures.links import links_of
from flowshop.graph.structures.paths import break_cycles


@pytest.mark.parametrize("n", [0, 1, 15, 16, 17, 3000])
def test_the_paths_are_the_pieces_of_the_2_matching(n):
    rng, pieces = np.random.default_rng(n), []
    graph = nx.empty_graph(n)
    for piece in np.split(rng.permutation(n), np.flatnonzero(rng.random(n) < 0.1)):
        pieces.append(set(piece := piece.tolist()))
        (nx.add_cycle if len(piece) > 2 and rng.random() < 0.5 else nx.add_path)(graph, piece)
    paths = break_cycles(links_of(n, np.reshape(graph.edges, (-1, 2))), rng.permutation(n)).as_lists()
    assert sorted(map(sorted, paths)) == sorted(map(sorted, filter(None, pieces)))
    assert all(nx.is_simple_path(graph, path) for path in paths)
