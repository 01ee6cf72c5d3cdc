"""The search on a graph that does not list its edges."""

import networkx as nx
import pytest

from flowshop import Instance, solve
from flowshop.solvers.heuristics import cover_search


@pytest.mark.parametrize(("largest_sample", "grows"), [(0, False), (10**6, True)])
def test_samples_give_a_cover_and_leave_the_bound_alone(largest_sample, grows, monkeypatch):
    # Three triangles hang from one vertex of a clique. That takes three paths. The 2-matching proves one.
    agreements = nx.disjoint_union_all([nx.complete_graph(size) for size in (300, 3, 3, 3)])
    agreements.add_edges_from([(0, 300), (0, 303), (0, 306)])
    sample_sizes = []
    search_edges = cover_search._search_edges

    def noted_search(n, edges, *rest):
        sample_sizes.append(len(edges))
        return search_edges(n, edges, *rest)

    monkeypatch.setattr(cover_search, "_search_edges", noted_search)
    monkeypatch.setattr(cover_search, "_MOST_TO_LIST", 0)
    monkeypatch.setattr(cover_search, "_LARGEST_SAMPLE", largest_sample)
    result = solve(Instance.from_conflicts(nx.complement(agreements)), work_limit=0.3)
    assert (result.lower_bound, result.makespan) == (309 + 1, 309 + 3)
    assert sample_sizes[0] < agreements.size()
    assert (sample_sizes[-1] > sample_sizes[0]) == grows
