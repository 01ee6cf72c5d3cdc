"""The implicit forms of a graph answer as its list of edges does."""

import networkx as nx
import numpy as np
import pytest

from flowshop.graph.path_cover.repaired_cover import repaired_cover
from flowshop.graph.structures.bit_matrix import BitGraph
from flowshop.graph.structures.complement import Complement
from flowshop.graph.structures.edge_list import ListedGraph, simple_edges


def forms(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(1, 45))
    colour = np.where(rng.random(n) < rng.random(), 0, rng.integers(0, rng.integers(1, 2 * n + 1), n))
    pairs = np.column_stack(np.triu_indices(n, 1))
    pairs = pairs[colour[pairs[:, 0]] != colour[pairs[:, 1]]]
    present = rng.random(len(pairs)) < rng.choice([0.05, 0.1, 0.3, 0.9, 1])
    edges = simple_edges(pairs[present], n)
    absent = ListedGraph(n, simple_edges(pairs[~present], n))
    return ListedGraph(n, edges), {"bits": BitGraph.of(n, edges), "complement": Complement(absent, colour)}


@pytest.mark.parametrize("form", ["bits", "complement"])
def test_queries_match_networkx(form):
    for seed in range(100):
        listed, others = forms(seed)
        graph, n = others[form], listed.n
        keep = np.random.default_rng(seed).random(n) < 0.8
        whole = nx.empty_graph(n)
        whole.add_edges_from(listed.edges.tolist())
        part = whole.subgraph(np.flatnonzero(keep).tolist())
        assert graph.degrees(keep).tolist() == [part.degree[v] if keep[v] else 0 for v in range(n)]
        assert graph.edges_within(keep).tolist() == sorted(map(sorted, part.edges))
        labels = graph.components(keep)
        found = {frozenset(np.flatnonzero(labels == labels[v]).tolist()) for v in part}
        assert found == set(map(frozenset, nx.connected_components(part)))
        pairs = np.column_stack(np.triu_indices(n, 1)).astype(np.int32)
        for view in (graph, listed):
            assert view.has_edges(pairs).tolist() == [whole.has_edge(u, v) for u, v in pairs.tolist()]


@pytest.mark.parametrize("form", ["bits", "complement"])
def test_covers_reach_the_minima_of_the_listed_graph(form):
    for seed in range(300):
        listed, others = forms(seed)
        expected, found = (repaired_cover(graph, 2, seed) for graph in (listed, others[form]))
        assert found.fewest_paths == expected.fewest_paths
        assert [found.paths.count_up_to(k) for k in (1, 2)] == [expected.paths.count_up_to(k) for k in (1, 2)]
