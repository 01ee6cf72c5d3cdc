"""The public path-cover functions, against brute force, networkx and their own certificates."""

import json
import random
from importlib.resources import files

import networkx as nx
import pytest

import flowshop
from flowshop.graph import PathCover, fewest_short_paths, fewest_singletons, maximum_2_matching, verify_cover
from tests import oracles

CASES = [
    json.loads(line)
    for line in (files("flowshop") / "studies/claims/algorithm_b_cases.jsonl").read_text().splitlines()
]


def count(cover, size):
    return sum(len(path) <= size for path in cover.paths)


def random_2_matching(graph, rng):
    chosen = nx.empty_graph(graph.nodes)
    for u, v in rng.sample(list(graph.edges), graph.number_of_edges()):
        if max(chosen.degree[u], chosen.degree[v]) < 2:
            chosen.add_edge(u, v)
    return list(chosen.edges)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_cases_that_defeat_the_printed_search(case):
    graph = nx.Graph(case["agreements"])
    for seed in range(20):
        cover = fewest_short_paths(graph, start=case["start"], seed=seed)
        verify_cover(graph, cover)
        assert (count(cover, 2), count(cover, 1)) == (case["fewest_short_paths"], case["fewest_singletons"])


@pytest.mark.parametrize("batch", range(4))
def test_sun_rich_graphs_match_brute_force_from_many_starts(batch):
    rng = random.Random(batch)
    for seed in range(500 * batch, 500 * batch + 500):
        graph = oracles.graph_of(flowshop.generate("sun-rich", n=8 + seed % 17, seed=seed))
        singletons, short = oracles.fewest_singletons(graph), oracles.fewest_short_paths(graph)
        for attempt in range(4):
            start = random_2_matching(graph, rng) if attempt else None
            assert count(fewest_singletons(graph, seed=attempt, start=start), 1) == singletons
            cover = fewest_short_paths(graph, seed=attempt, start=start)
            assert (count(cover, 1), count(cover, 2)) == (singletons, short)
        verify_cover(graph, cover)


def test_nested_suns_meet_their_certificates():
    rng = random.Random(1)
    for seed in range(300):
        graph = nx.corona_product(nx.gnm_random_graph(41, rng.randint(42, 70), seed), nx.empty_graph(1))
        graph.remove_nodes_from(rng.sample(list(graph), rng.randint(0, 2)))
        graph.add_edges_from(rng.sample(list(graph), 2) for _ in range(rng.randint(0, 2)))
        verify_cover(graph, fewest_short_paths(graph, seed=seed, start=random_2_matching(graph, rng)))


def test_2_matchings_match_networkx_on_the_gadget():
    rng = random.Random(2)
    for seed in range(150):
        n = rng.randint(3, 24)
        graph = nx.gnm_random_graph(n, rng.randint(n, 2 * n), seed)
        matching = nx.Graph(maximum_2_matching(graph, seed=seed, start=random_2_matching(graph, rng)))
        assert all(graph.has_edge(*edge) for edge in matching.edges)
        assert max(degree for _, degree in matching.degree) <= 2
        assert matching.number_of_edges() == oracles.maximum_2_matching_size(graph)


def test_a_maximum_start_is_kept_and_seeds_vary_the_rest():
    graph = nx.complete_graph(6)
    start = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)]
    assert sorted(maximum_2_matching(graph, start=start)) == sorted(start)
    assert len({str(fewest_short_paths(graph, seed=seed).paths) for seed in range(10)}) > 5


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        ([("a", "b"), ("b", "a")], "repeated"),
        ([("b", "c")], "no edge"),
        ([("a", x) for x in "bcd"], "more than two"),
    ],
)
def test_a_start_that_is_no_2_matching_is_refused(start, cause):
    with pytest.raises(flowshop.InputError, match=cause):
        fewest_singletons(nx.star_graph("abcd"), start=start)


@pytest.mark.parametrize(
    ("cover", "cause"),
    [
        (PathCover([[0, 1, 2]], []), "exactly once"),
        (PathCover([[0, 2], [1, 3]], []), "no edge"),
        (PathCover([[0], [1, 2, 3]], [1]), "1 singletons"),
        (PathCover([[0, 1], [2, 3]], [], []), "2 short paths"),
    ],
)
def test_the_verifier_rejects_false_covers(cover, cause):
    with pytest.raises(flowshop.CheckFailed, match=cause):
        verify_cover(nx.path_graph(4), cover)


def test_the_corona_of_an_even_cycle_is_no_sun():
    graph = nx.Graph([*nx.cycle_graph(4).edges, *((v, v + 4) for v in range(4))])
    with pytest.raises(flowshop.CheckFailed, match="proves only 0"):
        verify_cover(graph, PathCover([[4, 0, 1, 2, 6], [5], [3, 7]], None, []))
