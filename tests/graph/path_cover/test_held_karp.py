"""Held and Karp's bound, against brute force."""

import numpy as np

from flowshop.graph.path_cover.held_karp import HeldKarpBound
from flowshop.graph.path_cover.reduced_graph import maximum_two_matching
from flowshop.graph.path_cover.reductions import reduce
from flowshop.graph.structures.edge_list import NO_EDGES


def test_the_bound_is_sound_and_passes_the_2_matching_bound(solved):
    stronger, rng = 0, np.random.default_rng(0)
    for instance, fewest in solved:
        reduced, _, _, finished = reduce(instance.n, instance.agreements())
        # The aim is too high on purpose: the bound must hold whatever the prices become.
        bound = HeldKarpBound(reduced, rng.random(reduced.n)).improve(300, fewest - finished + 1)
        assert bound + finished <= fewest
        stronger += bound > np.count_nonzero(maximum_two_matching(reduced, NO_EDGES, rng)[0] < 0) // 2
    assert stronger > 50
