"""The steps behind `auto` for unit jobs, each against brute force or networkx."""

import random

import networkx as nx
import numpy as np
import pytest

from flowshop import Instance, generate
from flowshop.graph.path_cover.chaining import chained
from flowshop.graph.path_cover.held_karp import ForestBound
from flowshop.graph.path_cover.reduced_graph import ReducedGraph, maximum_links, without_cycles
from flowshop.graph.path_cover.reductions import reduce
from flowshop.graph.path_cover.rotation_search import Walker
from flowshop.graph.structures import dynamic_paths
from flowshop.graph.structures.edge_list import NO_EDGES
from flowshop.graph.structures.links import edges_of
from flowshop.graph.structures.paths import Paths
from tests import oracles


@pytest.fixture(scope="module")
def solved():
    cases = []
    for seed in range(600):
        family = ("gnp", "geometric", "power-law", "sun-rich")[seed % 4]
        degree = {} if family == "sun-rich" else {"agreement_degree": 1.5 + seed % 5 / 2}
        instance = generate(family, n=7 + seed % 6, seed=seed, **degree)
        cases.append((instance, oracles.fewest_paths(oracles.graph_of(instance))))
    return cases


def fewest_paths_of(core):
    """Try every set of open edges that keeps the forced ones a union of paths."""
    edges = core.edges.tolist()

    def most(i, other, room):
        if i == len(edges):
            return 0
        (u, v), without = edges[i], most(i + 1, other, room)
        if not room[u] or not room[v] or other[u] == v:
            return without
        joined = other | {other[u]: other[v], other[v]: other[u]}
        return max(without, 1 + most(i + 1, joined, room | {u: room[u] - 1, v: room[v] - 1}))

    mates = dict(enumerate(core.mate.tolist()))
    other = {v: v if mate < 0 else mate for v, mate in mates.items()}
    return core.n - len(core.forced) - most(0, other, {v: 1 + (mate < 0) for v, mate in mates.items()})


def test_reductions_keep_the_optimum(solved):
    left = 0
    for instance, fewest in solved:
        reduction = reduce(instance.n, instance.agreements())
        if len(reduction.core.edges) <= 15:
            assert fewest_paths_of(reduction.core) + reduction.finished == fewest
            left += reduction.core.n > 0
    assert left > 100


def test_reductions_solve_trees():
    for seed in range(20):
        assert reduce(2000, generate("tree", n=2000, seed=seed).agreements()).core.n == 0


def test_the_forest_bound_is_sound_and_passes_the_2_matching_bound(solved):
    stronger, rng = 0, np.random.default_rng(0)
    for instance, fewest in solved:
        core, _, _, finished = reduce(instance.n, instance.agreements())
        # The aim is too high on purpose: the bound must hold whatever the prices become.
        bound = ForestBound(core, rng.random(core.n)).improve(300, fewest - finished + 1)
        assert bound + finished <= fewest
        stronger += bound > np.count_nonzero(maximum_links(core, NO_EDGES, rng)[0] < 0) // 2
    assert stronger > 50


def test_walks_keep_forced_edges_and_reach_the_optimum(solved):
    rng = np.random.default_rng(0)
    for instance, fewest in solved:
        core, _, _, finished = reduce(instance.n, instance.agreements())
        walker = Walker(core, without_cycles(core, maximum_links(core, NO_EDGES, rng)[0])[0], rng)
        walker.walk(100_000, fewest - finished)
        used = set(map(tuple, edges_of(walker.links).tolist()))
        forced, allowed = (set(map(tuple, edges.tolist())) for edges in (core.forced, core.edges))
        assert forced <= used <= forced | allowed
        cover = nx.empty_graph(core.n)
        cover.add_edges_from(used)
        assert nx.number_connected_components(cover) == walker.pieces == fewest - finished


def test_strands_count_components_as_edges_come_and_go():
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


def test_a_core_without_forced_edges_is_its_graph():
    graph = nx.petersen_graph()
    core = ReducedGraph(np.array(graph.edges, np.int32), np.full(10, -1, np.int32))
    links = maximum_links(core, NO_EDGES, np.random.default_rng(0))[0]
    assert len(core.chosen(links)) == oracles.maximum_2_matching_size(graph)


def chained_singletons(instance, seed):
    """With the bound 1, so that it goes on for as long as it gains."""
    alone = Paths(np.arange(instance.n), np.arange(instance.n + 1))
    cover = chained(instance.agreement_graph, alone, 1, np.random.default_rng(seed), lambda: True)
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
