"""How our own searches report their progress."""

import networkx as nx
import pytest

from flowshop import Instance, Schedule, check, generate, solve
from flowshop.solvers import progress as progress_module
from flowshop.solvers.progress import Progress
from flowshop.solvers.solve import attempt

TIMES = {"min_time": 0, "max_time": 99}


def two_cliques():
    times = generate("gnp", 1, n=14, conflict_density=0, **TIMES)
    return Instance.from_groups([0, 1] * 7, p1=times.p1, p2=times.p2)


def caves():
    return Instance.from_agreements(nx.relaxed_caveman_graph(30, 3, 0.25, seed=1))


SEARCHES = {
    "phases": ("phases", two_cliques),
    "sequences": ("auto", lambda: generate("gnp", n=60, conflict_density=0.9, **TIMES)),
    "sequences, then CP-SAT": ("auto", lambda: generate("gnp", n=12, conflict_density=0.7, **TIMES)),
    "cover": ("auto", lambda: Instance.from_agreements(nx.random_geometric_graph(400, 0.06, seed=1))),
    "intervals": ("cpsat", lambda: generate("gnp", n=9, conflict_density=0.6, **TIMES)),
    "circuits": ("cpsat", caves),
}


class Strict(Progress):
    """Builds each noted schedule as late as it may be built, and holds it to its stated makespan."""

    def __init__(self, instance):
        super().__init__(instance, lambda _: None)
        self.instance = instance
        self.noted = []

    def improved(self, build, makespan):
        if not self.noted or makespan < self.noted[-1][1]:
            self.noted.append((build, makespan))
        for its_build, its_makespan in (self.noted[0], self.noted[-1]):
            assert check(self.instance, its_build()) == its_makespan
        super().improved(build, makespan)


@pytest.mark.parametrize("search", SEARCHES)
def test_a_search_reports_true_steps_and_is_not_changed_by_it(search):
    solver, draw = SEARCHES[search]
    instance = draw()
    progress = Strict(instance)
    followed = attempt(instance, solver, None, 0, {"work_limit": 0.05}, progress)
    alone = solve(instance, solver, work_limit=0.05)
    assert (followed.schedule, followed.proved_bound) == (alone.schedule, alone.lower_bound)

    assert len(progress.noted) >= 2
    for build, makespan in (progress.noted[0], progress.noted[-1]):
        assert check(instance, build()) == makespan
    seconds, makespans = map(list, zip(*progress.trace, strict=True))
    assert seconds == sorted(seconds) and makespans == sorted(set(makespans), reverse=True)
    assert makespans[0] == progress.noted[0][1] and makespans[-1] >= alone.makespan


class Clocked:
    """One unit job, a clock that stands still, and schedules that take a second to build."""

    def __init__(self, monkeypatch):
        self.now = 0
        self.heard = []
        monkeypatch.setattr(progress_module, "clock", lambda: self.now)
        self.progress = Progress(Instance.from_conflicts([], n=1), lambda p: self.heard.append(p.makespan))

    def note(self, now, makespan):
        def build():
            self.now += 1
            return ending_at(makespan)

        self.now = now
        self.progress.improved(build, makespan)


def ending_at(makespan):
    return Schedule([0], [makespan - 1])


def test_a_waiting_schedule_is_published_without_another_gain_and_keeps_its_time(monkeypatch):
    run = Clocked(monkeypatch)
    for now, makespan in [(0, 90), (2, 80), (3, 70), (4, 75)]:
        run.note(now, makespan)
    assert run.heard == [90]
    run.note(50, 75)
    assert run.heard == [90, 70]
    assert run.progress.trace == [(0, 90), (3, 70)]


def test_reports_take_a_twentieth_of_the_time(monkeypatch):
    run = Clocked(monkeypatch)
    for now in range(0, 1000, 2):
        run.note(now, 2000 - now)
    assert 45 <= len(run.heard) <= 50


def test_a_large_first_schedule_waits_and_is_still_traced(monkeypatch):
    monkeypatch.setattr(progress_module, "_JOBS_REPORTED_AT_ONCE", 0)
    monkeypatch.setattr(progress_module, "_FIRST_REPORT_SECONDS_PER_JOB", 1)
    run = Clocked(monkeypatch)
    for now, makespan in [(1, 90), (2, 80), (3, 70)]:
        run.note(now, makespan)
    run.progress.finish(ending_at(70))
    assert (run.heard, run.progress.trace) == ([], [(1, 90), (3, 70)])


def test_a_trace_never_falls_below_the_answer(monkeypatch):
    run = Clocked(monkeypatch)
    for now, makespan in [(0, 90), (100, 70)]:
        run.note(now, makespan)
    run.progress.finish(ending_at(72))
    assert run.progress.trace == [(0, 90), (100, 72)]
