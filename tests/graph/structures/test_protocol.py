"""What a user's solver may ask of `Instance.agreement_graph`: each form against networkx, and bad input."""

import networkx as nx
import numpy as np
import pytest

from flowshop import InputError
from flowshop.graph.structures.bit_matrix import BitGraph
from flowshop.graph.structures.complement import Complement
from flowshop.graph.structures.edge_list import ListedGraph, simple_edges


def edges_of(graph):
    return simple_edges(np.array(graph.edges, np.int64).reshape(-1, 2), len(graph))


def as_list(graph):
    return ListedGraph(len(graph), edges_of(graph))


def as_bits(graph):
    return BitGraph.of(len(graph), edges_of(graph))


def as_complement(graph):
    """The classes of a proper colouring are the groups, and the other missing pairs are listed."""
    colour = nx.greedy_color(graph)
    absent = nx.complement(graph)
    absent.remove_edges_from([(u, v) for u, v in absent.edges if colour[u] == colour[v]])
    return Complement(as_list(absent), np.array([colour[v] for v in range(len(graph))], np.int64))


@pytest.fixture(params=[as_list, as_bits, as_complement])
def stored(request):
    return request.param


def random_graphs():
    for n in (0, 1, 2, 7, 8, 9, 40):  # a row of bits ends within a byte, or with one
        for density in (0, 0.05, 0.3, 0.9, 1):
            yield nx.gnp_random_graph(n, density, seed=n)


def assert_answers_match(graph, expected, *keep):
    degrees = [expected.degree[v] if v in expected else 0 for v in range(graph.n)]
    assert graph.degrees(*keep).tolist() == degrees
    assert graph.edges_within(*keep).tolist() == sorted(map(sorted, expected.edges))
    labels = graph.components(*keep)
    assert len(labels) == graph.n
    for v in range(graph.n):
        component = nx.node_connected_component(expected, v) if v in expected else {v}
        assert set(np.flatnonzero(labels == labels[v]).tolist()) == component
        assert labels[v] in component


def test_neighbours_match_networkx(stored):
    for expected in random_graphs():
        graph = stored(expected)
        assert graph.n == len(expected)
        for v in expected:
            assert graph.neighbours(v).tolist() == sorted(expected[v])


def test_a_vertex_may_be_a_narrow_numpy_integer(stored):
    assert stored(nx.path_graph(200)).neighbours(np.int8(127)).tolist() == [126, 128]


def test_all_vertices_are_kept_by_default(stored):
    for expected in random_graphs():
        assert_answers_match(stored(expected), expected)
        assert_answers_match(stored(expected), expected, None)


@pytest.mark.parametrize("share", [0, 0.6, 1])
def test_keep_selects_an_induced_subgraph(stored, share):
    rng = np.random.default_rng(0)
    for whole in random_graphs():
        keep = rng.random(len(whole)) < share
        before = keep.copy()
        assert_answers_match(stored(whole), whole.subgraph(np.flatnonzero(keep).tolist()), keep)
        assert np.array_equal(keep, before)


@pytest.mark.parametrize("method", ["degrees", "components", "edges_within"])
@pytest.mark.parametrize(
    ("keep", "given"),
    [
        (np.ones(3, np.bool_), r"an array of bool with shape \(3,\)"),
        (np.ones(5, np.bool_), r"an array of bool with shape \(5,\)"),
        (np.ones((4, 1), np.bool_), r"an array of bool with shape \(4, 1\)"),
        (np.arange(4, dtype=np.int64), r"an array of int64 with shape \(4,\)"),
        ([True, True, False, True], "list"),
        (True, "bool"),
    ],
    ids=["short", "long", "column", "vertex numbers", "list", "scalar"],
)
def test_a_keep_that_is_no_mask_of_the_vertices_is_refused(stored, method, keep, given):
    query = getattr(stored(nx.path_graph(4)), method)
    with pytest.raises(InputError, match=f"keep must be a boolean NumPy array of length 4, not {given}"):
        query(keep)


@pytest.mark.parametrize(("n", "v"), [(4, -1), (4, 4), (4, 2**70), (0, 0)])
def test_a_vertex_out_of_range_is_refused(stored, n, v):
    with pytest.raises(InputError, match=f"vertex {v} is out of range: .* below n = {n}"):
        stored(nx.path_graph(n)).neighbours(v)


@pytest.mark.parametrize("v", [1.0, "1", None, np.array([0, 1])], ids=["float", "text", "none", "array"])
def test_a_vertex_that_is_no_integer_is_refused(stored, v):
    with pytest.raises(InputError, match="a vertex must be an integer"):
        stored(nx.path_graph(4)).neighbours(v)
