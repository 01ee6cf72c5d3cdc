import csv

import networkx as nx
import numpy as np
import pytest

from flowshop import InputError, read_instance
from flowshop.formats.instances import read_every_instance
from flowshop.formats.options import Options
from flowshop.graph import fewest_short_paths, maximum_2_matching, verify_cover

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")


@pytest.mark.parametrize("folder", ["completion", "dimacs", "fhcp", "networks", "tsplib-hcp"])
def test_counts_and_optima_match_the_independent_ones(data, folder):
    rows = csv.DictReader((data / "expected.csv").read_text().splitlines())
    rows = [row for row in rows if row["file"].startswith(folder)]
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


def every(path=None, agreements=None, **options):
    return [instance for _, instance in read_every_instance(path, None, agreements, Options(**options))]


def test_the_other_graphs_load(data):
    listed = {row["file"] for row in csv.DictReader((data / "expected.csv").read_text().splitlines())}
    files = [path for path in data.glob("*/**/*") if path.is_file() and "taillard" not in path.parts]
    others = [path for path in files if path.relative_to(data).as_posix() not in listed]
    assert others
    assert all(read_instance(agreements=path).n for path in others)


@pytest.mark.parametrize(
    ("name", "twin"),
    [("dimacs/DSJC125.1.col.b", "dimacs/DSJC125.1.col"), ("networks/Kdl.gml", "networks/Kdl.graphml")],
)
def test_twins_in_two_formats_are_equal(data, name, twin):
    assert read_instance(agreements=data / name) == read_instance(agreements=data / twin)


def test_every_snark_is_cubic(data):
    for path in (data / "graph6").iterdir():
        snarks = every(agreements=path)
        assert len(snarks) == len(path.read_text().split())
        assert all(set(np.bincount(x.agreements().ravel(), minlength=x.n)) == {3} for x in snarks)


def test_taillards_times_are_those_of_his_generator(data):
    for path in [*(data / "taillard").glob("original/*"), *(data / "taillard").glob("single-fsp/*")]:
        lines = path.read_text().splitlines()
        headers = [lines[at + 1].split() for at, line in enumerate(lines) if line.startswith("number")]
        for (n, _, seed, *_), instance in zip(headers, every(path), strict=True):
            draws = [int(seed) * pow(16807, k + 1, 2**31 - 1) % (2**31 - 1) for k in range(2 * int(n))]
            assert [*instance.p1, *instance.p2] == [1 + 99 * draw // (2**31 - 1) for draw in draws]


def test_rows_of_jobs(data):
    orlib = data / "taillard/orlib/flowshop1.txt"
    assert len(every(orlib)) == 31
    car2 = read_instance(orlib, instance="car2", machines=(2, 4))
    assert (car2.n, car2.p1[:2].tolist(), car2.p2[:2].tolist()) == (13, [147, 520], [447, 702])
    assert [read_instance(path).n for path in sorted((data / "taillard/vrf").iterdir())] == [10, 60]


def test_no_benchmark_passes_for_a_graph(data):
    for path in (data / "taillard").glob("*/*"):
        with pytest.raises(InputError):
            read_instance(agreements=path)
