"""`auto` and `phases`: sound bounds, good schedules, and the same answer for the same work."""

import random

import networkx as nx
import pytest

from flowshop import Instance, UnsupportedInstance, generate, known_optimum, solve
from flowshop.solvers.heuristics import cover_search
from tests import oracles

TIMES = {"min_time": 1, "max_time": 99}


def test_auto_proves_the_optimum_of_small_unit_instances():
    for seed in range(400):
        family = ("gnp", "geometric", "power-law")[seed % 3]
        instance = generate(family, n=12, agreement_degree=1.5 + seed % 7 / 2, seed=seed)
        result = solve(instance, seed=seed)
        assert result.lower_bound == result.makespan == 12 + oracles.fewest_paths(oracles.graph_of(instance))


@pytest.mark.parametrize("family", ["sun-rich", "geometric"])
def test_auto_and_cpsat_prove_the_same_optimum(family):
    for seed in range(15):
        instance = generate(
            family, n=70, seed=seed, **({} if family == "sun-rich" else {"agreement_degree": 4})
        )
        ours, exact = (solve(instance, name, work_limit=20) for name in ("auto", "cpsat"))
        assert ours.lower_bound == ours.makespan == exact.lower_bound == exact.makespan


@pytest.mark.parametrize(
    ("family", "parameters"),
    [
        ("triangle-chain", {"k": 3000}),
        ("planted-path", {"n": 3000, "agreement_degree": 3}),
        ("grid", {"rows": 30, "columns": 31}),
        ("clique-independent", {"n": 5000, "split": 0.7}),
        ("balanced-cliques", {"n": 5001, "split": 0.3}),
    ],
)
def test_auto_reaches_what_the_family_proves(family, parameters):
    result = solve(generate(family, **parameters), work_limit=10)
    assert result.lower_bound == result.makespan == known_optimum(family, **parameters)


def test_the_bound_of_a_sampled_dense_graph_is_not_taken_for_the_graphs(monkeypatch):
    monkeypatch.setattr(cover_search, "_MOST_TO_LIST", 0)
    cliques = nx.ring_of_cliques(4, 80)
    result = solve(Instance.from_conflicts(nx.complement(cliques)), work_limit=1)
    assert result.lower_bound == 321 <= result.makespan <= 324


@pytest.mark.parametrize("n", [2, 4, 10, 1000, 100_000])
def test_phases_closes_the_papers_bad_case(n):
    assert solve(generate("balanced-cliques", n=n), "phases", work_limit=1).makespan == n + 1


def test_phases_meets_brute_force_with_skewed_and_zero_times():
    rng = random.Random(0)
    for _ in range(120):
        n = rng.randint(3, 5)
        p1, p2 = (
            [int(rng.paretovariate(1) * scale) - 1 for _ in range(n)] for scale in rng.sample([1, 3, 9], 2)
        )
        instance = Instance.from_groups([rng.choice("ab") for _ in range(n)], p1=p1, p2=p2)
        result = solve(instance, "phases", work_limit=0.02)
        assert result.lower_bound <= oracles.optimum_of(instance) == result.makespan


@pytest.mark.parametrize("n", [50, 2000])
def test_phases_comes_within_one_percent_of_the_bound(n):
    for seed in range(5):
        assert solve(generate("balanced-cliques", n=n, seed=seed, **TIMES), "phases", work_limit=1).gap < 0.01


@pytest.mark.parametrize(
    ("paper", "family", "parameters"),
    [
        ("algorithm-b", "geometric", {"agreement_degree": 5}),
        ("algorithm-b", "sun-rich", {}),
        ("algorithm-c", "balanced-cliques", TIMES),
        ("serial", "gnp", {"conflict_density": 0.9, **TIMES}),
    ],
)
def test_auto_is_no_worse_than_the_paper_even_with_no_time(paper, family, parameters):
    for seed in range(20):
        instance = generate(family, n=10 + 20 * seed, seed=seed, **parameters)
        assert (
            solve(instance, time_limit=1e-9, seed=seed).makespan <= solve(instance, paper, seed=seed).makespan
        )


@pytest.mark.parametrize(
    ("solver", "family", "parameters"),
    [
        ("auto", "geometric", {"n": 3000, "agreement_degree": 7}),
        ("auto", "gnp", {"n": 25, "conflict_density": 0.8, **TIMES}),
        ("phases", "balanced-cliques", {"n": 14, **TIMES}),
        ("cpsat", "gnp", {"n": 15, "conflict_density": 0.7, **TIMES}),
    ],
)
def test_a_work_limit_makes_a_search_repeatable(solver, family, parameters):
    first, second = (solve(generate(family, **parameters), solver, work_limit=0.1) for _ in range(2))
    assert (first.schedule, first.lower_bound) == (second.schedule, second.lower_bound)


@pytest.mark.parametrize(
    "instance",
    [
        lambda: generate("gnp", n=3000, conflict_density=0.9, **TIMES),
        lambda: generate("gnp", n=3000, conflict_density=0.5),
    ],
    ids=["times", "unit"],
)
def test_a_model_too_large_to_build_is_refused(instance):
    with pytest.raises(UnsupportedInstance, match=r"builds no model of more than.*auto"):
        solve(instance(), "cpsat")
