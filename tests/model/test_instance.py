import itertools

import networkx as nx
import numpy as np
import pytest

from flowshop import InputError, Instance, Schedule, schedule_in_order


def test_nothing_can_be_changed():
    edges, times = np.array([[0, 1]]), np.array([4, 5])
    instance = Instance.from_conflicts(edges, p1=times)
    edges[0, 1], times[0] = 0, 9
    assert (instance.conflicts().tolist(), instance.p1.tolist()) == ([[0, 1]], [4, 5])
    with pytest.raises(ValueError, match="read-only"):
        instance.p1[0] = 1
    with pytest.raises(AttributeError):
        instance.p1 = times


def test_a_networkx_graph_gives_its_nodes_as_ids():
    instance = Instance.from_agreements(nx.MultiDiGraph([("x", "y"), ("y", "x"), ("z", "z")]))
    assert (instance.ids, instance.agreements().tolist()) == (("x", "y", "z"), [[0, 1]])


@pytest.mark.parametrize("n", [6, 150, 1700])
@pytest.mark.parametrize("build", [Instance.from_conflicts, Instance.from_agreements])
@pytest.mark.parametrize("density", [0.02, 0.9])
def test_conflicts_and_agreements_split_the_pairs(n, build, density):
    rng = np.random.default_rng(n)
    pairs = np.array(list(itertools.combinations(range(n), 2)))
    listed, group = rng.random(len(pairs)) < density, rng.integers(0, 9, n)
    instance = build(pairs[listed], groups=[g or None for g in group.tolist()])
    ends = group[pairs]
    conflict = (listed == (build is Instance.from_conflicts)) | (
        (ends[:, 0] == ends[:, 1]) & (ends[:, 0] > 0)
    )
    assert np.array_equal(instance.conflicts(), pairs[conflict])
    assert np.array_equal(instance.agreements(), pairs[~conflict])
    assert np.array_equal(instance.in_conflict(pairs[:, 1], pairs[:, 0]), conflict)


def test_a_huge_complement_is_refused_and_not_built():
    with pytest.raises(InputError, match="4,999,949,999 agreements"):
        Instance.from_conflicts([(0, 1)], n=100_000).agreements()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "give n"),
        ({"n": 1}, "outside 0..0"),
        ({"p1": [1, -2]}, "job 1 is -2"),
        ({"p1": [1, 2.5]}, "whole numbers"),
        ({"p1": [1, float("nan")]}, "whole numbers"),
        ({"p1": [2**52] * 2}, "add up"),
        ({"n": 3, "p1": [1, 2]}, "3 by n, 2 by p1"),
        ({"ids": [7, "7"]}, "more than one job"),
        ({"n": 10**12}, "0 to 50,000,000 jobs"),
    ],
)
def test_bad_arguments_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Instance.from_conflicts([(0, 1)], **arguments)


@pytest.mark.parametrize(
    ("jobs", "cause"),
    [([0, 1, 1], "job 1 is repeated"), ([2, 0], "job 1 is missing"), ([0, -1, 1], "-1 is none of them")],
)
def test_paths_and_orders_must_hold_each_job_once(jobs, cause):
    with pytest.raises(InputError, match=f"exactly once, but {cause}"):
        Schedule.from_paths([jobs[:1], jobs[1:]])
    with pytest.raises(InputError, match=f"0..2 exactly once, but {cause}"):
        schedule_in_order(Instance.from_conflicts([], n=3), jobs)


def test_an_instance_in_groups_does_not_claim_to_have_no_conflicts():
    assert repr(Instance.from_groups([1, 1, 2])) == "<Instance: 3 unit jobs, 2 groups>"
    assert repr(Instance.from_conflicts([], n=1)) == "<Instance: 1 unit job, 0 conflicts>"


@pytest.mark.parametrize("n", [700, 1024, 3_000_000])
def test_many_edges_come_back_sorted_and_once_each(n):
    pairs = np.random.default_rng(n).integers(0, n, (150_000, 2))
    expected = sorted({(min(pair), max(pair)) for pair in pairs.tolist() if pair[0] != pair[1]})
    assert list(map(tuple, Instance.from_agreements(pairs, n).agreements().tolist())) == expected
