"""2-matchings of reduced graphs, against an oracle."""

import networkx as nx
import numpy as np

from flowshop.graph.path_cover.reduced_graph import ReducedGraph, maximum_two_matching
from flowshop.graph.structures.edge_list import NO_EDGES
from tests import oracles


def test_a_reduced_graph_without_forced_edges_is_its_graph():
    graph = nx.petersen_graph()
    reduced = ReducedGraph(np.array(graph.edges, np.int32), np.full(10, -1, np.int32))
    links = maximum_two_matching(reduced, NO_EDGES, np.random.default_rng(0))[0]
    assert len(reduced.open_edges_in(links)) == oracles.maximum_2_matching_size(graph)
