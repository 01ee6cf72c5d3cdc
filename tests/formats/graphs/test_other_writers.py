"""What other libraries write is read as the graph that they were given."""

import warnings

import networkx as nx
import numpy as np
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

from flowshop import InputError, read_instance


def metis(graph, path):
    rows = [" ".join(str(v + 1) for v in graph[u]) for u in graph]
    path.write_text("\n".join([f"{len(graph)} {graph.size()} 0", *rows, ""]))


def binary_dimacs(graph, path):
    preamble = f"p edge {len(graph)} {graph.size()}\n".encode()
    rows = (np.packbits([graph.has_edge(u, v) for v in range(u + 1)]).tobytes() for u in graph)
    path.write_bytes(b"%d\n" % len(preamble) + preamble + b"".join(rows))


def market(convert, symmetry, **options):
    def write(graph, path):
        with path.open("wb") as file:
            scipy.io.mmwrite(file, convert(graph, dtype=float), symmetry=symmetry, **options)

    return write


WRITERS = {
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "graph6": lambda graph, path: nx.write_graph6(graph, path, header=False),
    "sparse6": lambda graph, path: nx.write_sparse6(graph, path, header=False),
    "metis": metis,
    "binary dimacs": binary_dimacs,
    "mtx pattern": market(nx.to_scipy_sparse_array, "symmetric", field="pattern"),
    "mtx general": market(nx.to_scipy_sparse_array, "general"),
    "mtx array": market(nx.to_numpy_array, "general"),
    "mtx triangle": market(nx.to_numpy_array, "symmetric"),
    "savetxt": lambda graph, path: np.savetxt(path, nx.to_numpy_array(graph)),
    "pandas": lambda graph, path: nx.to_pandas_adjacency(graph, dtype=int).to_csv(path),
    "pandas without index": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path, index=False),
}
graphs = st.builds(
    nx.gnp_random_graph, st.integers(3, 70), st.sampled_from([0, 0.03, 0.3, 1]), st.integers(0, 99)
)


def read(write, graph, folder):
    write(graph, folder / "graph")
    with warnings.catch_warnings(action="ignore"):
        return read_instance(agreements=folder / "graph")


@pytest.mark.parametrize("name", WRITERS)
@given(graph=graphs)
@settings(deadline=None, derandomize=True, max_examples=15)
def test_formats_that_keep_every_vertex(tmp_path_factory, name, graph):
    instance = read(WRITERS[name], graph, tmp_path_factory.getbasetemp())
    assert (instance.n, instance.agreements().tolist()) == (len(graph), sorted(map(sorted, graph.edges)))


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize("index", [False, True])
def test_pandas_edge_lists(tmp_path, delimiter, index):
    graph = nx.florentine_families_graph()
    nx.set_edge_attributes(graph, 1.5, "weight")
    instance = read(
        lambda g, path: nx.to_pandas_edgelist(g).to_csv(path, sep=delimiter, index=index), graph, tmp_path
    )
    edges = {frozenset(instance.ids[end] for end in pair) for pair in instance.agreements()}
    assert edges == set(map(frozenset, graph.edges))


@given(
    pairs=st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=9),
    names=st.sampled_from(["0123456", "abcduvx", ["job1", "job2", "Ana", "p", "e", "NA", "id"]]),
    line=st.sampled_from(["{} {}\n", "{},{}\n", "{}\t{}\n", "{};{};2\n", "{} {} 1\n"]),
)
@settings(deadline=None, derandomize=True, max_examples=400)
def test_a_small_edge_list_is_never_silently_another_graph(tmp_path_factory, pairs, names, line):
    path = tmp_path_factory.getbasetemp() / "edges"
    path.write_text("".join(line.format(names[u], names[v]) for u, v in pairs))
    with warnings.catch_warnings(record=True, action="always") as notices:
        try:
            instance = read_instance(agreements=path)
        except InputError as error:
            assert "--format edgelist" in str(error) or "put the titles" in str(error)
            instance = read_instance(agreements=path, format="edgelist")
    found = {frozenset(instance.ids[end] for end in pair) for pair in instance.agreements()}
    is_same = found == {frozenset((names[u], names[v])) for u, v in pairs if u != v}
    assert is_same or "--format edgelist" in "".join(str(notice.message) for notice in notices)
