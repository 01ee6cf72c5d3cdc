"""The rotation search, against brute force and networkx."""

import networkx as nx
import numpy as np

from flowshop.graph.path_cover.reduced_graph import maximum_two_matching, without_cycles
from flowshop.graph.path_cover.reductions import reduce
from flowshop.graph.path_cover.rotation_search import RotationSearch
from flowshop.graph.structures.edge_list import NO_EDGES
from flowshop.graph.structures.links import edges_of


def test_rotations_keep_forced_edges_and_reach_the_optimum(solved):
    rng = np.random.default_rng(0)
    for instance, fewest in solved:
        reduced, _, _, finished = reduce(instance.n, instance.agreements())
        search = RotationSearch(
            reduced, without_cycles(reduced, maximum_two_matching(reduced, NO_EDGES, rng)[0])[0], rng
        )
        search.run(100_000, fewest - finished)
        used = set(map(tuple, edges_of(search.links).tolist()))
        forced, allowed = (
            set(map(tuple, edges.tolist())) for edges in (reduced.forced_edges, reduced.open_edges)
        )
        assert forced <= used <= forced | allowed
        cover = nx.empty_graph(reduced.n)
        cover.add_edges_from(used)
        assert nx.number_connected_components(cover) == search.pieces == fewest - finished
