"""The short cuts that only graphs of some size take."""

import networkx as nx
import numpy as np
import pytest

import flowshop
from flowshop._util.radix_sort import sorted_by_bits
from flowshop.graph.matching.blossom import INNER, OUTER, maximise
from flowshop.graph.matching.karp_sipser import extend_greedily
from flowshop.graph.structures.adjacency import adjacency
from flowshop.graph.structures.edge_list import simple_edges
from flowshop.graph.structures.links import edges_of, links_of
from flowshop.graph.structures.paths import break_cycles


def random_graph(n, degree, seed):
    rng = np.random.default_rng(seed)
    edges = simple_edges(rng.integers(0, n, (n * degree // 2, 2)), n)
    return edges, adjacency(n, edges, rng), rng.permutation(n)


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
@pytest.mark.parametrize("degree", [1, 3, 8])
def test_the_greedy_start_leaves_no_edge_that_fits(capacity, degree):
    n = 20_000
    edges, lists, order = random_graph(n, degree, 0)
    extend_greedily(lists, links := links_of(n, edges[:1]), capacity, order)
    taken = set(map(tuple, edges_of(links).tolist()))
    used = np.bincount(np.ravel(list(taken)), minlength=n)
    assert tuple(edges[0]) in taken and taken <= set(map(tuple, edges.tolist())) and used.max() == capacity
    assert all((u, v) in taken or capacity in (used[u], used[v]) for u, v in edges.tolist())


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


def test_sorting_by_bits_is_stable_and_ignores_the_others():
    keys = np.random.default_rng(0).integers(0, 2**40, 5000)
    expected = sorted(keys.tolist(), key=lambda key: (key >> 37, key >> 4 & 0x1FFF))
    assert sorted_by_bits(keys, range(4, 17), range(37, 40)).tolist() == expected


def test_a_lattice_with_shuffled_labels_needs_few_augmentations():
    instance = flowshop.generate("grid", rows=100, columns=100)
    rng = np.random.default_rng(0)
    lists = adjacency(instance.n, instance.agreements(), rng)
    extend_greedily(lists, links := links_of(instance.n), 2, rng.permutation(instance.n))
    assert len(edges_of(links)) >= instance.n - 20  # choices in a random order leave about 100
