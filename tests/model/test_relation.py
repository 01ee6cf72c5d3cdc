"""What an instance tells a solver of its graph, in each form in which it stores it."""

import itertools
import pickle

import networkx as nx
import numpy as np
import pytest

from flowshop import InputError, Instance


@pytest.mark.parametrize("n", [1, 7, 150, 1700])
@pytest.mark.parametrize("build", [Instance.from_conflicts, Instance.from_agreements])
@pytest.mark.parametrize("density", [0.02, 0.9])
@pytest.mark.parametrize("groups", [1, 9])
def test_neighbours_and_counts_match_a_plain_matrix(n, build, density, groups):
    rng = np.random.default_rng(n)
    above = np.triu(rng.random((n, n)) < density, 1)
    group = rng.integers(0, groups, n)  # 0 is no group
    instance = build(np.argwhere(above), groups=[g or None for g in group.tolist()])
    others = ~np.eye(n, dtype=bool)
    conflict = (above | above.T) == (build is Instance.from_conflicts)
    conflict = others & (conflict | ((group[:, None] == group) & (group > 0)))
    agree = others & ~conflict

    for job in {0, n - 1, *rng.integers(0, n, 20)}:
        assert instance.conflicting_jobs(job).tolist() == np.flatnonzero(conflict[job]).tolist()
        assert instance.agreeing_jobs(job).tolist() == np.flatnonzero(agree[job]).tolist()
    assert instance.agreement_graph.degrees().tolist() == agree.sum(axis=1).tolist()
    assert (instance.agreement_count, instance.conflict_count) == (agree.sum() / 2, conflict.sum() / 2)
    assert np.array_equal(instance.listed_pairs(), np.argwhere(above))
    assert instance.listed_count == above.sum()


def test_a_solver_cannot_change_an_instance_through_a_list_of_neighbours():
    instance = Instance.from_agreements([(0, 1), (0, 2)], n=3)
    instance.agreeing_jobs(0)[:] = 0
    assert instance.agreeing_jobs(0).tolist() == [1, 2]


def test_an_index_of_the_neighbours_does_not_travel_to_a_worker():
    instance = Instance.from_agreements(nx.path_graph(1000))
    before = pickle.dumps(instance)
    instance.agreeing_jobs(0)
    assert pickle.dumps(instance) == before


@pytest.mark.parametrize("job", [-1, 3, 1.0, "0", [0]])
@pytest.mark.parametrize("door", [Instance.agreeing_jobs, Instance.conflicting_jobs, Instance.id_of])
def test_a_number_that_is_no_job_is_refused(door, job):
    with pytest.raises(InputError, match="job numbers run from 0 to 2"):
        door(Instance.from_conflicts([(0, 1)], n=3), job)


def test_two_cliques_are_found_in_exactly_the_graphs_that_have_them():
    for graph in nx.graph_atlas_g()[:209]:  # all with up to six vertices
        parts = sorted(map(sorted, nx.connected_components(graph)))
        are_cliques = all(graph.has_edge(*pair) for part in parts for pair in itertools.combinations(part, 2))
        expected = [*parts, [], []][:2] if are_cliques and len(parts) <= 2 else None
        for instance in (Instance.from_conflicts(graph), Instance.from_agreements(nx.complement(graph))):
            found = instance.two_cliques()
            assert (found and [jobs.tolist() for jobs in found]) == expected
