"""Paths and cycles under changing edges, against networkx."""

import random

import networkx as nx

from flowshop.graph.structures import dynamic_paths


def test_pieces_are_counted_as_edges_come_and_go():
    rng, graph, state, pieces = random.Random(0), nx.empty_graph(14), dynamic_paths.no_paths(14), 14
    for _ in range(5000):
        u, v = rng.sample(range(14), 2)
        if graph.has_edge(u, v):
            graph.remove_edge(u, v)
            pieces += dynamic_paths.remove(state, u, v)
        elif max(graph.degree[u], graph.degree[v]) < 2:
            graph.add_edge(u, v)
            pieces += dynamic_paths.add(state, u, v)
        assert pieces == nx.number_connected_components(graph)
