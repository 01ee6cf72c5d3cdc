"""Vertices get their positions from their numbers or from their names."""

import numpy as np
import pytest

from flowshop import InputNotice, read_instance
from flowshop.formats.graphs.edge_list.names import numbered_names
from flowshop.formats.graphs.edge_list.ranks import ranks


@pytest.mark.parametrize("distinct", [10, 30_000, 10**9])
def test_ranks_are_those_of_numpy(distinct):
    values = np.random.default_rng(0).integers(0, distinct, (100_000, 2)) * 999_999_937
    assert all(map(np.array_equal, ranks(values), np.unique(values, return_inverse=True)))


def test_half_a_million_named_edges_keep_their_order(saved):
    pairs = np.random.default_rng(0).permutation(1000)[np.arange(1_000_000) % 1000].reshape(-1, 2)
    with pytest.warns(InputNotice, match="499,500 repeated edges"):
        instance = read_instance(agreements=saved("".join(map("n{},n{}\n".format, *pairs.T.tolist()))))
    assert instance.ids == tuple(f"n{vertex}" for vertex in pairs[:500].ravel())
    assert np.array_equal(instance.agreements(), np.arange(1000).reshape(-1, 2))


def test_a_million_edges_keep_their_scattered_ids(saved):
    n = 1_000_001
    instance = read_instance(agreements=saved("".join(f"{v}000 0\n" for v in range(n - 1, 0, -1))))
    assert (instance.ids[:3], instance.n) == (("0", "1000", "2000"), n)
    assert np.array_equal(instance.agreements(), np.column_stack([np.zeros(n - 1), np.arange(1, n)]))


@pytest.mark.parametrize("count", [0, 1, 2, 7, 8, 5000])
def test_names_are_numbered_as_by_a_dictionary(count):
    rng, seen = np.random.default_rng(count), {}
    words = ["".join(rng.choice(list("aé 患"), rng.integers(7))) for _ in range(count)]
    numbers, names = numbered_names("".join(f"{word}\n" for word in words))
    assert numbers.tolist() == [seen.setdefault(word, len(seen)) for word in words]
    assert names == list(seen)
