import csv

import networkx as nx
import pytest

from flowshop import InputError, read_instance
from flowshop.graph import fewest_short_paths, maximum_2_matching, verify_cover

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")

NOT_READ = (".gml", ".graphml", ".mtx", ".graph", ".b", ".g6", ".s6")


@pytest.mark.parametrize("folder", ["completion", "dimacs", "fhcp", "networks", "tsplib-hcp"])
def test_counts_and_optima_match_the_independent_ones(data, folder):
    rows = csv.DictReader((data / "expected.csv").read_text().splitlines())
    rows = [row for row in rows if row["file"].startswith(folder) and not row["file"].endswith(NOT_READ)]
    assert rows
    for row in rows:
        instance = read_instance(agreements=data / row["file"])
        graph = nx.empty_graph(instance.n)
        graph.add_edges_from(instance.agreements().tolist())
        cover = fewest_short_paths(graph)
        verify_cover(graph, cover)
        found = {
            "jobs": instance.n,
            "edges": graph.number_of_edges(),
            "max_2_matching": len(maximum_2_matching(graph)),
            "fewest_singletons": sum(len(path) == 1 for path in cover.paths),
            "fewest_short_paths": sum(len(path) <= 2 for path in cover.paths),
        }
        expected = {key: int(row[key]) for key in found if row[key]}
        assert {key: found[key] for key in expected} == expected, row["file"]


def test_other_formats_are_refused_and_not_misread(data):
    files = [path for path in data.rglob("*") if path.suffix in NOT_READ]
    files += [path for path in (data / "taillard").rglob("*") if path.is_file()]
    assert files
    for path in files:
        with pytest.raises(InputError):
            read_instance(agreements=path)
