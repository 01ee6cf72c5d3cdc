"""The radix sort against Python's own."""

import numpy as np

from flowshop._util.radix_sort import sorted_by_bits


def test_sorting_by_bits_is_stable_and_ignores_the_others():
    keys = np.random.default_rng(0).integers(0, 2**40, 5000)
    expected = sorted(keys.tolist(), key=lambda key: (key >> 37, key >> 4 & 0x1FFF))
    assert sorted_by_bits(keys, range(4, 17), range(37, 40)).tolist() == expected
