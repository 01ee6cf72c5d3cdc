"""What every solver owes, against brute force."""

import random

import pytest

from flowshop import (
    InputError,
    Instance,
    Schedule,
    UnsupportedInstance,
    check,
    generate,
    schedule_in_order,
    solve,
)
from flowshop.model import conflict_lookup
from flowshop.solvers.registry import SOLVERS
from tests import oracles


def small_instances():
    rng = random.Random(0)
    yield from (Instance.from_conflicts([], n) for n in (0, 1, 2))
    for seed in range(160):
        times = rng.choice([{}, {"min_time": 0, "max_time": 3}, {"min_time": 0, "max_time": 20}])
        family, parameters = rng.choice(
            [
                ("gnp", {"conflict_density": rng.choice([0, 0.3, 0.5, 0.7])}),
                ("gnp", {"conflict_density": 0.6}),
                ("balanced-cliques", {"split": rng.random()}),
                ("groups", {"groups": 3}),
            ]
        )
        yield generate(family, n=rng.randint(3, 5), seed=seed, **times, **parameters)


@pytest.fixture(scope="module")
def solved():
    return [(instance, oracles.optimum_of(instance)) for instance in small_instances()]


@pytest.mark.parametrize("spec", SOLVERS.values(), ids=SOLVERS)
def test_schedule_bound_and_ratio(spec, solved):
    taken = 0
    for instance, optimum in solved:
        try:
            result = solve(instance, spec.name, time_limit=0.05 if spec.name == "phases" else None)
        except UnsupportedInstance:
            continue
        taken += 1
        times, starts = (instance.p1, instance.p2), (result.schedule.start1, result.schedule.start2)
        assert oracles.is_feasible(*times, instance.conflicts().tolist(), *starts)
        assert result.lower_bound <= optimum <= result.makespan
        if spec.ratio:
            assert result.makespan <= spec.ratio * optimum
        if spec.name in ("cpsat", "auto", "johnson"):
            assert result.status == "optimal"
        if instance.is_unit:
            assert Schedule.from_paths(result.paths).start2.max(initial=-1) < result.makespan
    assert taken >= 10


@pytest.mark.parametrize("solver", ["cpsat", "auto"])
def test_the_machines_may_need_different_orders(solver):
    p1, p2 = zip((3, 8), (8, 2), (3, 3), (5, 5), (5, 5), (8, 5), strict=True)
    result = solve(Instance.from_conflicts([(0, 3), (1, 2), (1, 3), (2, 4), (3, 4)], p1=p1, p2=p2), solver)
    assert (result.makespan, result.status) == (34, "optimal")


@pytest.mark.parametrize(
    ("solver", "instance", "cause"),
    [
        (
            "algorithm-a",
            Instance.from_conflicts([], p1=[1, 4], ids=["a", "b"]),
            "job 'b' has the times 4 and 1",
        ),
        ("johnson", Instance.from_conflicts([(1, 2)], 3), "jobs '1' and '2' conflict"),
        ("algorithm-c", Instance.from_conflicts([], 3), "jobs '1' and '2' do not conflict, and neither"),
        (
            "algorithm-c",
            Instance.from_conflicts([(0, 1), (0, 2)], 3),
            "jobs '1' and '2' do not conflict, though",
        ),
        (
            "algorithm-c",
            Instance.from_conflicts([(0, 1), (1, 2)], 3),
            "jobs '0' and '2' do not conflict, though",
        ),
    ],
)
def test_a_refusal_names_the_jobs_and_the_solvers_that_fit(solver, instance, cause):
    with pytest.raises(UnsupportedInstance, match=cause) as refusal:
        solve(instance, solver)
    for name in str(refusal.value).split("fit: ")[1].split(", "):
        assert solve(instance, name).makespan > 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"solver": "cpsta"}, "did you mean 'cpsat'"),
        ({"thread": 2}, "did you mean 'threads'"),
        ({"time_limit": -1}, "above 0"),
        ({"time_limit": float("nan")}, "above 0"),
        ({"seed": -1}, "seed"),
        ({"solver": "absent.py:f"}, "cannot be read"),
    ],
)
def test_bad_arguments_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        solve(generate("tree", n=4), **arguments)


@pytest.mark.parametrize("build", [Instance.from_conflicts, Instance.from_agreements])
def test_lists_and_bits_give_the_same_schedule_and_bound(build, monkeypatch):
    drawn = generate("gnp", n=200, conflict_density=0.05, min_time=0, max_time=9)
    instance = build(
        drawn.conflicts(), p1=drawn.p1, p2=drawn.p2, groups=[j % 7 // 5 or None for j in range(200)]
    )
    answers = []
    for most in (4096, 0):
        monkeypatch.setattr(conflict_lookup, "_MOST_JOBS_AS_BITS", most)
        answers.append((schedule_in_order(instance, range(200)), solve(instance, "serial").lower_bound))
    assert answers[0] == answers[1]
    assert check(instance, answers[0][0]) >= answers[0][1]
