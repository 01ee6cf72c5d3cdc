"""The greedy start, on graphs large enough for it to make free choices early."""

import numpy as np
import pytest

import flowshop
from flowshop.graph.matching.karp_sipser import extend_greedily
from flowshop.graph.structures.adjacency import adjacency
from flowshop.graph.structures.links import edges_of, links_of
from tests.graph.matching.support import random_graph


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


def test_a_lattice_with_shuffled_labels_needs_few_augmentations():
    instance = flowshop.generate("grid", rows=100, columns=100)
    rng = np.random.default_rng(0)
    lists = adjacency(instance.n, instance.agreements(), rng)
    extend_greedily(lists, links := links_of(instance.n), 2, rng.permutation(instance.n))
    assert len(edges_of(links)) >= instance.n - 20  # choices in a random order leave about 100
