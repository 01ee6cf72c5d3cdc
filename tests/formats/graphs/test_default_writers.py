"""Random graphs with awkward ids and isolated vertices, as pandas, networkx and SciPy write them unasked."""

import json
import random
import warnings

import networkx as nx
import numpy as np
import pytest
import scipy.io

from flowshop import InputError, read_instance

GRAPHS = 30  # for each writer
WORDS = [
    "#1",
    "Job #2",
    "%",
    "a b",
    "Li, Ana",
    'q"r',
    "x;y",
    "Zoë",
    "NA",
    "007",
    "7",
    "1.5",
    "x",
    "e",
    "p",
    "c",
]
WORDS += ["true", "0", "1", "-3", "[", "a&amp;b", "<i>", "'", "nodes", "jobs", "=1", "中"]


def random_graph(seed, smallest):
    rng = random.Random(seed)
    n = rng.choice([size for size in (0, 1, 2, 3, 3, 4, 5, 8, 9, 12) if size >= smallest])
    pool = rng.choice([range(n), range(1, n + 1), range(99), WORDS, WORDS, [(k, "a") for k in range(n)]])
    graph = nx.Graph()
    graph.add_nodes_from(rng.sample(pool, n) if rng.random() < 0.7 else pool[:n])
    density, weights = rng.choice([0, 0.2, 0.5, 1]), rng.choice([[1], [1, 2, 3], [0.5, -2, 1e-9, 1e30]])
    for u, v in nx.complete_graph(list(graph)).edges:
        if rng.random() < density:
            graph.add_edge(u, v, weight=rng.choice(weights))
    return graph


def as_json(convert, **options):
    return lambda graph, path: path.write_text(json.dumps(convert(graph, **options)))


def market(convert):
    def write(graph, path):
        with path.open("wb") as file:
            scipy.io.mmwrite(file, convert(graph))

    return write


def skew(graph):
    upper = np.triu(nx.to_numpy_array(graph))
    return upper - upper.T


def with_stored_zeros(graph):
    dense = nx.to_numpy_array(graph)
    return scipy.sparse.coo_array((dense.ravel(), np.indices(dense.shape).reshape(2, -1)))


def by_name(graph):
    return list(map(str, graph))


def from_zero(graph):
    return list(map(str, range(len(graph))))


def from_one(graph):
    return list(map(str, range(1, len(graph) + 1)))


# How to write, what the file calls the vertices, and the fewest vertices that show its format.
WRITERS = {
    "pandas": (lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path), by_name, 1),
    "pandas, no index": (lambda g, path: nx.to_pandas_adjacency(g).to_csv(path, index=False), by_name, 2),
    "savetxt": (lambda graph, path: np.savetxt(path, nx.to_numpy_array(graph)), from_one, 3),
    "node-link": (as_json(nx.node_link_data), by_name, 0),
    "node-link, links": (as_json(nx.node_link_data, edges="links"), by_name, 0),
    "adjacency": (as_json(nx.adjacency_data), by_name, 0),
    "cytoscape": (as_json(nx.cytoscape_data), by_name, 0),
    "gml": (nx.write_gml, from_zero, 0),
    "graphml": (nx.write_graphml, by_name, 0),
    "graph6": (nx.write_graph6, from_zero, 0),
    "sparse6": (lambda g, path: nx.write_sparse6(nx.convert_node_labels_to_integers(g), path), from_zero, 0),
    "mtx sparse": (market(nx.to_scipy_sparse_array), from_one, 1),
    "mtx dense": (market(nx.to_numpy_array), from_one, 1),
    "mtx unsigned": (market(lambda graph: (nx.to_numpy_array(graph) != 0).astype(np.uint32)), from_one, 1),
    "mtx skew": (market(skew), from_one, 1),
    "mtx hermitian": (market(lambda graph: 1j * skew(graph)), from_one, 1),
    "mtx zeros": (market(with_stored_zeros), from_one, 1),
}


def read(path, **options):
    with warnings.catch_warnings(action="ignore"):
        return read_instance(agreements=path, **options)


@pytest.mark.parametrize("name", WRITERS)
def test_each_file_reads_back_as_what_it_holds(tmp_path, name):
    write, ids_of, smallest = WRITERS[name]
    for seed in range(GRAPHS):
        graph = random_graph(seed, smallest)
        if name.startswith("pandas"):
            graph = nx.relabel_nodes(graph, str) if any(type(v) is tuple for v in graph) else graph
        write(graph, tmp_path / "graph")
        instance = read(tmp_path / "graph")
        edges = sorted(map(sorted, nx.convert_node_labels_to_integers(graph).edges))
        assert (list(instance.ids), instance.agreements().tolist()) == (ids_of(graph), edges), seed


def test_gml_keeps_the_names_in_labels(tmp_path):
    graph = nx.path_graph([*WORDS, "a\nb", "a\x01", "a\x02"])
    nx.write_gml(graph, tmp_path / "graph")
    assert list(read(tmp_path / "graph", match="label").ids) == list(graph)


def test_numbers_that_gml_keeps_in_labels_give_a_notice(read_graph):
    text = "\n".join(nx.generate_gml(nx.path_graph([2, 0, 1])))
    assert "job '0' is the node with the label '2' (--match label" in read_graph(text).notice
    assert read_graph(text, match="label") == ("2 0 1", "2-0 0-1", "")


@pytest.mark.parametrize("name", ["pandas", "node-link", "graphml"])
def test_ids_that_differ_only_in_type_are_refused(tmp_path, name):
    WRITERS[name][0](nx.path_graph([1, "1", 2]), tmp_path / "graph")
    with pytest.raises(InputError, match=r"repeated|more than one node"):
        read(tmp_path / "graph")
