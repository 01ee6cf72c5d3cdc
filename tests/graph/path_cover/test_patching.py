import random

import networkx as nx
import numpy as np
import pytest

from flowshop import Instance, generate, solve
from flowshop.graph.matching.two_matching import TwoMatching
from flowshop.graph.path_cover.patching import patch
from flowshop.graph.structures.links import edges_of
from tests import oracles


def loosely_tied_cycles(rng, n):
    """Short cycles and paths with few edges between them, and the 2-matching that they form."""
    graph = nx.empty_graph(0)
    while len(graph) < n:
        piece = nx.cycle_graph(rng.choice([3, 3, 3, 3, 4, 5])) if rng.random() < 0.9 else nx.path_graph(3)
        graph = nx.disjoint_union(graph, piece)
    start = list(graph.edges)
    hubs = rng.sample(list(graph), rng.randint(2, len(graph)))
    graph.add_edges_from((rng.randrange(len(graph)), rng.choice(hubs)) for _ in range(rng.randint(0, n)))
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph, start


def paths_and_unmatched_cycles(graph, two_matching):
    """The proof's p and c, from networkx's bipartite matching."""
    chosen = nx.empty_graph(len(graph))
    chosen.add_edges_from(two_matching.tolist())
    pieces = [frozenset(piece) for piece in nx.connected_components(chosen)]
    cycles = [piece for piece in pieces if all(chosen.degree[v] == 2 for v in piece)]
    choices = nx.empty_graph(cycles)
    choices.add_edges_from((cycle, v) for cycle in cycles for v in nx.node_boundary(graph, cycle))
    matched = len(nx.bipartite.maximum_matching(choices, cycles)) // 2
    return len(pieces) - len(cycles), len(cycles) - matched


@pytest.mark.parametrize("as_conflicts", [False, True])
def test_the_counting_inequality_holds_on_each_run(as_conflicts):
    rng = random.Random(0)
    for seed in range(150 if as_conflicts else 1500):
        graph, start = loosely_tied_cycles(rng, rng.randint(6, 60))
        instance = Instance.from_agreements(graph)
        if as_conflicts:
            instance = Instance.from_conflicts(instance.conflicts(), instance.n)
        matching = TwoMatching(instance.agreement_graph, seed, np.array(start))
        p, c = paths_and_unmatched_cycles(graph, edges_of(matching.links))
        paths = patch(matching).as_lists()
        assert sorted(v for path in paths for v in path) == sorted(graph)
        assert all(nx.is_path(graph, path) for path in paths)
        assert 9 * len(paths) <= 2 * len(graph) + 7 * p + 3 * c


def test_no_cover_has_fewer_paths_than_p_or_c():
    rng = random.Random(1)
    for seed in range(200):
        graph, start = loosely_tied_cycles(rng, rng.randint(6, 10))
        instance, fewest = Instance.from_agreements(graph), oracles.fewest_paths(graph)
        matching = TwoMatching(instance.agreement_graph, seed, np.array(start))
        assert fewest >= max(paths_and_unmatched_cycles(graph, edges_of(matching.links)))
        assert 9 * solve(instance, "patch", seed=seed, start=start).makespan <= 11 * (len(graph) + fewest)


def test_the_triangle_chain_is_no_longer_a_bad_case():
    instance = generate("triangle-chain", k=1000)
    assert solve(instance, "algorithm-b").makespan == 4000
    assert 9 * solve(instance, "patch").makespan <= 11 * 3001
