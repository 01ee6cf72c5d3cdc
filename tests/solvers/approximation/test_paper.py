"""The paper's algorithms against published totals and closed forms."""

import networkx as nx
import pytest

from flowshop import Instance, UnsupportedInstance, generate, solve
from flowshop.graph import PathCover, verify_cover

# By the number of vertices: Hamiltonian graphs, and the sums of the fewest paths, singletons and short paths.
TOTALS = {4: (5, 20, 9, 12), 5: (18, 60, 22, 29), 6: (91, 253, 62, 84), 7: (734, 1489, 250, 311)}


@pytest.mark.parametrize("n", TOTALS)
def test_totals_over_all_graphs(n):
    instances = [Instance.from_agreements(graph) for graph in nx.graph_atlas_g() if len(graph) == n]
    exact, a, b = ([solve(i, name) for i in instances] for name in ("cpsat", "algorithm-a", "algorithm-b"))

    def total(results, size):
        return sum(len(path) <= size for result in results for path in result.paths)

    assert all(result.status == "optimal" for result in exact)
    assert (
        sum(result.makespan == n + 1 for result in exact),
        total(exact, n),
        total(a, 1),
        total(b, 2),
    ) == TOTALS[n]
    assert total(b, 1) == total(a, 1)


@pytest.mark.parametrize("k", [1, 2, 7, 300])
def test_a_and_b_never_join_the_triangles_of_a_chain(k):
    for seed in range(5):
        instance = generate("triangle-chain", k=k, seed=seed)
        assert [solve(instance, f"algorithm-{x}", seed=seed).makespan for x in "ab"] == [4 * k] * 2
    assert k > 10 or solve(instance, "cpsat").makespan == 3 * k + 1


def test_c_takes_half_as_long_again_on_balanced_cliques():
    groups = generate("balanced-cliques", n=400)
    for instance in (
        groups,
        Instance.from_conflicts(groups.conflicts(), 400),
        Instance.from_agreements(groups.agreements(), 400),
    ):
        result = solve(instance, "algorithm-c")
        assert (result.makespan, result.lower_bound) == (600, 401)


def test_a_result_carries_its_certificate():
    graph = nx.star_graph(5)
    result = solve(Instance.from_agreements(graph), "algorithm-b", start=[(0, 4), (0, 5)])
    assert result.certificate.separator == [0]
    assert {4, 0, 5} in map(set, result.paths)
    verify_cover(
        graph, PathCover(result.paths, result.certificate.singleton_separator, result.certificate.separator)
    )


def test_cpsat_out_of_time_still_gives_a_schedule_and_a_bound():
    for instance in (
        generate("gnp", n=150, conflict_density=0.5, max_time=99),
        generate("triangle-chain", k=500),
    ):
        result = solve(instance, "cpsat", time_limit=0.01)
        assert result.status == "feasible"
        assert instance.p1.sum() < result.lower_bound < result.makespan


def test_a_model_too_large_is_refused_and_auto_goes_without():
    instance = generate("groups", n=5000, groups=3, max_time=9)
    with pytest.raises(UnsupportedInstance, match="2,000 jobs"):
        solve(instance, "cpsat")
    assert solve(instance, time_limit=0.5).makespan < solve(instance, "serial").makespan
