import itertools
import re

import numpy as np
import pytest

from flowshop import InputNotice, read_instance
from flowshop.formats.graphs.edge_list.names import numbered_names
from flowshop.formats.graphs.edge_list.ranks import ranks
from flowshop.formats.text.scanner import number_rows, plain_pairs


def test_array_speed_reading_agrees_with_splitting_on_every_short_text():
    for size in range(7):
        for text in map("".join, itertools.product("01 \n", repeat=size)):
            rows = [line.split() for line in text.split("\n") if line.strip()]
            plain = all(len(row) == 2 and all(word == str(int(word)) for word in row) for row in rows)
            pairs = plain_pairs(text)
            found = None if pairs is None else pairs.astype(str).tolist()
            assert found == (rows if plain else None), repr(text)


@pytest.mark.parametrize(
    ("options", "line"), [({"mark": "e"}, "e( +1+)+"), ({"separator": ","}, "1+( *, *1+)*")]
)
def test_marks_separators_and_comments_agree_with_a_pattern(options, line):
    for size in range(6):
        for text in map("".join, itertools.product("1e,# \n", repeat=size)):
            lines = [x.strip() for x in text.splitlines()]
            valid = all(re.fullmatch(f"|#.*|{line}", x) for x in lines)
            widths = [-1 if x.startswith("#") else len(re.findall("1+", x)) for x in lines]
            rows = number_rows(text, comments="#", **options)
            assert (rows and rows.widths.tolist()) == (widths if valid else None), repr(text)


def test_weights_are_told_from_zero_and_from_other_words():
    for size in range(1, 6):
        for word in map("".join, itertools.product("01.e-", repeat=size)):
            rows = number_rows(f"7 8 {word}", weighted=True)
            if re.fullmatch(r"0[01]+", word) or not re.fullmatch(
                r"-?([01]+\.?[01]*|\.[01]+)(e-?[01]+)?", word
            ):
                assert rows is None, word
            else:
                assert (rows.widths.tolist(), rows.values[2] == 0) == ([3], float(word) == 0), word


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
