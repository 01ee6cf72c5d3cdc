"""What a solver's record says of its seed and its certificate is true of the solver."""

import networkx as nx
import pytest

from flowshop import Instance, generate, solve
from flowshop.model.recognition import objection
from flowshop.solvers.registry import SOLVERS
from tests import oracles

each_record = pytest.mark.parametrize("record", SOLVERS.values(), ids=SOLVERS)


def run(record, instance, seed):
    """Under a work limit, the clock cannot be the cause of a difference."""
    options = {"work_limit": 0.01} if record.searches else {}
    return solve(instance, record.name, seed=seed, **options)


def taken_by(record, instances):
    taken = [instance for instance in instances if objection(instance, record.takes) is None]
    assert taken
    return taken


@each_record
def test_the_seed_changes_a_schedule_exactly_if_the_record_says_so(record):
    # Each class has an instance here with many schedules that are equally good, or nearly so.
    instances = [
        generate("gnp", n=12, conflict_density=0),
        generate("gnp", n=12, conflict_density=0, max_time=9),
        generate("gnp", n=12, conflict_density=0.5),
        generate("gnp", n=8, conflict_density=0.7, max_time=99),
        generate("balanced-cliques", n=12),
        generate("balanced-cliques", n=12, max_time=99),
    ]
    varies = False
    for instance in taken_by(record, instances):
        first, again, *others = (run(record, instance, seed).schedule for seed in (0, 0, 1, 2, 3))
        assert first == again
        varies |= any(other != first for other in others)
    assert varies == record.uses_seed


def is_sun(graph):
    """Of a connected graph: one vertex, one edge, or a factor-critical core with a pendant at each vertex."""
    if len(graph) <= 2:
        return True
    pendants = [v for v in graph if graph.degree(v) == 1]
    core = set(graph) - set(pendants)
    if sorted(u for v in pendants for u in graph[v]) != sorted(core):
        return False
    return all(2 * len(nx.max_weight_matching(graph.subgraph(core - {v}))) == len(core) - 1 for v in core)


def proved_by(graph, separator, size):
    """The number of paths of at most `size` vertices that no cover can go below."""
    rest = graph.subgraph(set(graph) - set(separator))
    components = [rest.subgraph(vertices) for vertices in nx.connected_components(rest)]
    obstacles = {1: lambda component: len(component) == 1, 2: is_sun}[size]
    return sum(map(obstacles, components)) - 2 * len(separator)


@each_record
def test_a_certificate_proves_the_minimum_for_each_certified_size(record):
    instances = [generate(family, n=12, seed=seed) for family in ("sun-rich", "tree") for seed in range(25)]
    instances += [Instance.from_conflicts([], 3), Instance.from_groups(list("aaaaab"))]
    brute_force = {1: oracles.fewest_singletons, 2: oracles.fewest_short_paths}
    for instance in taken_by(record, instances):
        result = run(record, instance, seed=0)
        assert (result.certificate is not None) == bool(record.certified_sizes)
        graph = oracles.graph_of(instance)
        for size in record.certified_sizes:
            fewest = brute_force[size](graph)
            assert sum(len(path) <= size for path in result.paths) == fewest
            if size == 1:
                assert proved_by(graph, result.certificate.singleton_separator, size) == fewest
            if size == max(record.certified_sizes):
                assert proved_by(graph, result.certificate.separator, size) == fewest
