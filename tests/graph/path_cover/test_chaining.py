"""Joining paths at random, against networkx and known optima."""

import networkx as nx
import numpy as np
import pytest

from flowshop import Instance, generate
from flowshop.graph.path_cover.chaining import chain_paths
from flowshop.graph.structures.paths import Paths
from tests import oracles


def chained_singletons(instance, seed):
    """With the bound 1, so that it goes on for as long as it gains."""
    alone = Paths(np.arange(instance.n), np.arange(instance.n + 1))
    cover = chain_paths(instance.agreement_graph, alone, 1, np.random.default_rng(seed), lambda: True)
    graph = oracles.graph_of(instance)
    assert sorted(cover.vertices.tolist()) == list(graph)
    assert all(nx.is_path(graph, path) for path in cover.as_lists())
    return cover.size


@pytest.mark.parametrize("density", [0.1, 0.5, 0.9, 1])
def test_chaining_joins_paths_by_edges_alone(density):
    for n in range(1, 40):
        assert 1 <= chained_singletons(generate("gnp", n=n, conflict_density=density, seed=n), n) <= n


@pytest.mark.parametrize("sizes", [(100, 50, 50), (90, 90, 20), (120, 60, 20), (2,) * 100])
def test_chaining_reaches_the_fewest_paths_of_groups(sizes):
    instance = Instance.from_groups(np.repeat(np.arange(len(sizes)), sizes))
    # Only the other jobs can stand between two of the largest group.
    assert chained_singletons(instance, 0) == max(1, 2 * max(sizes) - instance.n)
