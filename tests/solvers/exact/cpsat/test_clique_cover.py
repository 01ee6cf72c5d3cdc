from itertools import combinations

import networkx as nx
import pytest

from flowshop import generate
from flowshop.solvers.exact.cpsat.clique_cover import clique_cover
from tests import oracles


@pytest.mark.parametrize(("n", "density"), [(1, 0), (9, 0), (9, 1), (17, 0.3), (17, 0.8), (70, 0.6)])
def test_the_cliques_are_maximal_and_hold_exactly_the_conflicts(n, density):
    instance = generate("gnp", n=n, conflict_density=density)
    conflicts = nx.complement(oracles.graph_of(instance))
    covered = set()
    for clique in clique_cover(instance):
        assert not set.intersection(*(set(conflicts[job]) for job in clique))
        covered.update(map(frozenset, combinations(clique, 2)))
    assert covered == set(map(frozenset, conflicts.edges))
