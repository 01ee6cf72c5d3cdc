"""The invariants that the repair search states, on the trees that it keeps, against networkx."""

import networkx as nx
import numpy as np
import pytest

from flowshop import generate
from flowshop.graph.matching.two_matching import TwoMatching
from flowshop.graph.path_cover import repair
from tests import oracles


def kept_trees(instance, size, seed, monkeypatch):
    """The repaired 2-matching as a graph, the search's labels, and its obstruction."""
    trees = []
    tree_type = repair._Tree

    def remembered_tree(**fields):
        trees.append(tree_type(**fields))
        return trees[-1]

    matching = TwoMatching(instance.agreement_graph, seed)
    with monkeypatch.context() as patch:
        patch.setattr(repair, "_Tree", remembered_tree)
        obstruction = repair.save_objects(matching.lists, matching.links, size, matching.order)
    matched = nx.empty_graph(instance.n)
    matched.add_edges_from((v, w) for v, row in enumerate(matching.links.tolist()) for w in row if w >= 0)
    return matched, trees[0], obstruction


def objects_of(matched, size):
    return [piece for piece in nx.connected_components(matched) if len(piece) <= size]


@pytest.mark.parametrize("size", [1, 2])
def test_the_labels_spell_out_a_swap_that_frees_each_outer_vertex(size, monkeypatch):
    turned_outer = 0
    for seed in range(400):
        instance = generate("sun-rich", n=10 + seed % 40, seed=seed)
        graph = oracles.graph_of(instance)
        matched, tree, (separator, sun) = kept_trees(instance, size, seed, monkeypatch)
        object_count = len(objects_of(matched, size))
        outer = np.flatnonzero(sun >= 0).tolist()
        assert len(set(sun[outer])) - 2 * separator.sum() == object_count
        for v in outer:
            length = repair._trace_swap(tree, v, -1, 0)
            trail = nx.empty_graph(instance.n)
            trail.add_edges_from(tree.trail[:length].tolist())
            swapped = nx.symmetric_difference(matched, trail)
            assert trail.size() == length
            assert all(graph.has_edge(*edge) for edge in trail.edges)
            assert swapped.size() == matched.size()
            assert max(degree for _, degree in swapped.degree) <= 2
            objects = objects_of(swapped, size)
            assert len(objects) == object_count
            assert any(v in piece for piece in objects)
            assert (swapped.degree[v] == 0) == tree.came_alone[v]
            turned_outer += tree.near[v] >= 0
    # Only Algorithm B's search meets cycles.
    assert turned_outer > 20 if size == 2 else turned_outer == 0
