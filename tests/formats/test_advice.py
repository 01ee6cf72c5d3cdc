"""Random graphs in the layouts of public collections, whole and cut short, with any advice followed."""

import random

import networkx as nx
import pytest

from flowshop import InputError, read_instance
from tests.formats.advice import followed

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")


def edge_lines(graph, rng):
    weight = rng.choice(["", " 1", " {whole}", " {fraction:.1f}"])
    return [
        f"{u} {v}" + weight.format(whole=rng.randint(1, 9), fraction=rng.random()) for u, v in graph.edges
    ]


def joined(rows):
    return [" ".join(map(str, row)) for row in rows]


# By name: the lines above the graph, and its own lines. Vertices are 1..n.
LAYOUTS = {
    "gset": ("{n} {m}", edge_lines),
    "counts on two lines": ("{n}\n{m}", edge_lines),
    "matrix size": ("{n} {n} {m}", edge_lines),
    "snap": ("# Nodes: {n} Edges: {m}", edge_lines),
    "konect": ("% sym positive\n% {m} {n} {n}", edge_lines),
    "pace": ("p tw {n} {m}", lambda graph, rng: joined(graph.edges)),
    "metis": ("{n} {m}", lambda graph, rng: joined(graph[u] for u in graph)),
    "adjacency": ("{n} {m}", lambda graph, rng: joined([u, *graph[u]] for u in graph)),
    "bin packing": (
        "{n} 150",
        lambda graph, rng: joined([u, rng.randint(20, 100), *(v for v in graph[u] if v > u)] for u in graph),
    ),
}


def graphs(rng):
    for n in range(5, 14):
        yield from (nx.path_graph(n), nx.cycle_graph(n), nx.star_graph(n), nx.complete_graph(n))
        yield nx.gnm_random_graph(n, rng.randint(4, 2 * n), seed=n)


def holds(instance, graph):
    edges = {frozenset(int(instance.ids[end]) for end in pair) for pair in instance.agreements()}
    return instance.n == len(graph) and edges == set(map(frozenset, graph.edges))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_whole_file_is_reached_and_a_cut_one_is_not(saved, layout):
    rng = random.Random(layout)
    head, lines_of = LAYOUTS[layout]
    for graph in graphs(rng):
        graph = nx.convert_node_labels_to_integers(graph, 1)
        lines = [head.format(n=len(graph), m=graph.size()), *lines_of(graph, rng)]
        path = saved("\n".join([*lines, ""]))
        try:
            assert holds(read_instance(agreements=path), graph), lines
        except InputError as error:
            # Only a text that is valid in two formats may have a second reading, and then it says so.
            are_right = [holds(instance, graph) for instance in followed(str(error), agreements=path)]
            assert any(are_right), (lines, error)
            assert all(are_right) or "valid both" in str(error) or "may mean" in str(error), (lines, error)

        path = saved("\n".join([*lines[: len(lines) // 2 + 1], ""]))
        try:
            assert holds(read_instance(agreements=path), graph), (
                lines
            )  # only isolated vertices' lines were cut
        except InputError as error:
            assert not list(followed(str(error), agreements=path)), (lines, error)
