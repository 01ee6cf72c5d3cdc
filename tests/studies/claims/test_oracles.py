import pytest

from flowshop import check, generate, solve
from flowshop.families.small_graphs import all_graphs
from flowshop.studies.claims import cover_oracles, schedule_oracles
from tests import oracles


@pytest.mark.parametrize("most_by_subsets", [0, 14])
def test_cover_oracles_match_brute_force(most_by_subsets, monkeypatch):
    monkeypatch.setattr(cover_oracles, "_MOST_JOBS_BY_SUBSETS", most_by_subsets)
    for seed in range(30):
        instance = generate("sun-rich", n=3 + seed % 9, seed=seed)
        found = [
            sum(len(path) <= size for path in solve(instance, oracle).paths)
            for oracle, size in (
                (cover_oracles.paths, 99),
                (cover_oracles.singletons, 1),
                (cover_oracles.short_paths, 2),
            )
        ]
        graph = oracles.graph_of(instance)
        assert found == [
            f(graph) for f in (oracles.fewest_paths, oracles.fewest_singletons, oracles.fewest_short_paths)
        ]


@pytest.mark.parametrize(
    ("oracle", "times"),
    [(schedule_oracles.time_steps, {}), (schedule_oracles.intervals, {"min_time": 0, "max_time": 6})],
)
def test_schedule_oracles_match_brute_force(oracle, times):
    for seed in range(30):
        instance = generate("gnp", n=1 + seed % 5, conflict_density=0.6, seed=seed, **times)
        assert check(instance, oracle(instance).schedule) == oracles.optimum_of(instance)


def test_the_graphs_on_up_to_eight_vertices_are_all_there():
    assert [len(set(all_graphs(n))) for n in range(4, 9)] == [11, 34, 156, 1044, 12346]
