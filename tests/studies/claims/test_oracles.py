import pytest

from flowshop import check, generate, solve
from flowshop.families.small_graphs import all_graphs
from flowshop.studies.claims import oracles as exact
from flowshop.studies.claims import printed_search
from tests import oracles


@pytest.mark.parametrize("most_by_subsets", [0, 14])
def test_cover_oracles_match_brute_force(most_by_subsets, monkeypatch):
    monkeypatch.setattr(exact, "_MOST_JOBS_BY_SUBSETS", most_by_subsets)
    for seed in range(30):
        instance = generate("sun-rich", n=3 + seed % 9, seed=seed)
        found = [
            sum(len(path) <= size for path in solve(instance, oracle).paths)
            for oracle, size in ((exact.paths, 99), (exact.singletons, 1), (exact.short_paths, 2))
        ]
        graph = oracles.graph_of(instance)
        assert found == [
            f(graph) for f in (oracles.fewest_paths, oracles.fewest_singletons, oracles.fewest_short_paths)
        ]


@pytest.mark.parametrize(
    ("oracle", "times"), [(exact.time_steps, {}), (exact.intervals, {"min_time": 0, "max_time": 6})]
)
def test_schedule_oracles_match_brute_force(oracle, times):
    for seed in range(30):
        instance = generate("gnp", n=1 + seed % 5, conflict_density=0.6, seed=seed, **times)
        assert check(instance, oracle(instance).schedule) == oracles.optimum_of(instance)


def test_the_graphs_on_up_to_eight_vertices_are_all_there():
    assert [len(set(all_graphs(n))) for n in range(4, 9)] == [11, 34, 156, 1044, 12346]


def test_the_printed_search_succeeds_on_easy_cases_and_fails_on_odd_cycles():
    trials = {trial.name: trial for trial in printed_search.trials()}
    assert (trials["same-4-path"].after, trials["same-4-path"].fault) == (0, None)
    shown = printed_search.clearest(list(trials.values()))
    assert (shown.walk, shown.before, shown.fewest) == ([0, 1, 2, 3, 4, 2, 1, 10], 1, 1)
