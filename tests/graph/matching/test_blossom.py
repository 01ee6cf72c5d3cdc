"""The blossom search: its invariant, and graphs large enough for it to leave out a lone root."""

from itertools import product

import networkx as nx
import numpy as np
import pytest

from flowshop.graph.matching.blossom import INNER, OUTER, _allocate_forest, _trace, _try_to_augment, maximise
from flowshop.graph.structures.links import edges_of, links_of
from tests.graph.matching.support import random_graph


def tutte_bound(graph, capacity, inner, outer):
    rest = graph.subgraph(set(graph) - inner - outer)
    pieces = (
        capacity * len(part) + nx.cut_size(graph, part, outer) for part in nx.connected_components(rest)
    )
    return capacity * len(inner) + graph.subgraph(outer).size() + sum(piece // 2 for piece in pieces)


@pytest.mark.parametrize("capacity", [1, 2])
def test_a_search_that_leaves_out_a_root_still_proves_the_maximum(capacity):
    spared = 0
    for seed in range(40):
        n = 1000 + seed
        edges, lists, order = random_graph(n, 4 + seed % 4, seed)
        (graph := nx.empty_graph(n)).add_edges_from(edges.tolist())
        states = maximise(lists, links := links_of(n), capacity, order).states
        matching = nx.Graph(edges_of(links).tolist())
        assert all(graph.has_edge(*edge) for edge in matching.edges)
        assert max(degree for _, degree in matching.degree) <= capacity
        inner, outer = (set(np.flatnonzero(states == state).tolist()) for state in (INNER, OUTER))
        assert matching.size() == tutte_bound(graph, capacity, inner, outer)
        whole = maximise(lists, links, capacity, order, reach_all=True).states
        assert whole[links[:, capacity - 1] < 0].all()
        spared += np.count_nonzero(whole) > 2 * np.count_nonzero(states)
    assert spared >= 5


@pytest.mark.parametrize("capacity", [1, 2])
def test_the_labels_spell_out_a_trail_to_each_state(capacity):
    second_states = 0
    for seed in range(200):
        n = 5 + seed % 40
        edges, lists, order = random_graph(n, 2 + seed % 3, seed)
        maximise(lists, links := links_of(n), capacity, order)
        forest = _allocate_forest(n)
        roots = np.flatnonzero(links[:, capacity - 1] < 0)
        assert not _try_to_augment(lists, links, capacity, roots, forest, True)
        graph = set(map(frozenset, edges.tolist()))
        matched = set(map(frozenset, edges_of(links).tolist()))
        for v, state in product(range(n), (OUTER, INNER)):
            if not forest.states[v] & state:
                continue
            length = _trace(links, forest, v, state, 0)
            trail = set(map(frozenset, forest.trail[:length].tolist()))
            assert len(trail) == length and trail <= graph
            # The edges alternate, so swapping them would change a degree only at the trail's two ends.
            change = np.zeros(n, int)
            for edge in trail:
                change[list(edge)] += -1 if edge in matched else 1
            change[forest.root[v]] -= 1
            change[v] -= 1 if state == INNER else -1
            assert not change.any()
            second_states += state != forest.first_state[v]
    assert second_states > 300
