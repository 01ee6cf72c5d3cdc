"""How our own searches report their progress."""

import networkx as nx
import pytest

from flowshop import CheckFailed, Instance, Schedule, check, generate, solve
from flowshop.solvers import progress as progress_module
from flowshop.solvers.progress import Progress
from flowshop.solvers.solve import attempt

TIMES = {"min_time": 0, "max_time": 99}


def two_cliques():
    times = generate("gnp", seed=1, n=14, conflict_density=0, **TIMES)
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
    """Builds the best schedule again at each stage, and holds it to its stated makespan."""

    def __init__(self, instance):
        self.heard = []
        super().__init__(instance, lambda _: self.heard.append(self.makespan))
        self.instance = instance
        self.best = None

    def improved(self, build, makespan):
        if self.best is None or makespan < self.best[1]:
            self.best = build, makespan
        assert check(self.instance, self.best[0]()) == self.best[1]
        super().improved(build, makespan)


@pytest.mark.parametrize("search", SEARCHES)
def test_a_search_reports_true_steps_and_is_not_changed_by_it(search):
    solver, draw = SEARCHES[search]
    instance = draw()
    progress = Strict(instance)
    followed = attempt(instance, solver, None, 0, {"work_limit": 0.05}, progress)
    alone = solve(instance, solver, work_limit=0.05)
    assert (followed.schedule, followed.proved_bound) == (alone.schedule, alone.lower_bound)

    seconds, makespans = map(list, zip(*progress.trace, strict=True))
    assert seconds == sorted(seconds) and makespans == sorted(set(makespans), reverse=True)
    assert len(makespans) >= 2 and makespans[-1] == alone.makespan
    assert progress.heard[0] == makespans[0]


class Clocked:
    """One unit job, a clock that stands still, and schedules that take a second to build."""

    def __init__(self, monkeypatch):
        self.now = 0
        self.heard = []
        monkeypatch.setattr(progress_module, "clock", lambda: self.now)
        self.progress = Progress(Instance.from_conflicts([], n=1), lambda p: self.heard.append(p.makespan))

    def note(self, now, makespan, seconds_left=100):
        def build():
            self.now += 1
            return ending_at(makespan)

        self.now = now
        self.progress.improved(build, makespan)
        self.progress.flush(seconds_left)


def ending_at(makespan):
    return Schedule([0], [makespan - 1])


def test_a_waiting_schedule_is_published_without_another_gain_and_keeps_its_time(monkeypatch):
    run = Clocked(monkeypatch)
    for now, makespan in [(0, 90), (2, 80), (3, 70), (4, 75)]:
        run.note(now, makespan)
    assert run.heard == [90]
    run.note(50, 75)
    assert run.heard == [90, 70]
    assert run.progress.trace == [(0, 90), (2, 80), (3, 70)]


def test_reports_take_a_twentieth_of_the_time(monkeypatch):
    run = Clocked(monkeypatch)
    for now in range(0, 1000, 2):
        run.note(now, 2000 - now)
    assert 45 <= len(run.heard) <= 50


def test_a_large_first_schedule_waits_and_is_still_traced(monkeypatch):
    monkeypatch.setattr(progress_module, "_JOBS_REPORTED_AT_ONCE", 0)
    monkeypatch.setattr(progress_module, "_FIRST_REPORT_SECONDS_PER_JOB", 1)
    run = Clocked(monkeypatch)
    run.note(1, 90)
    assert (run.heard, run.progress.trace) == ([], [(1, 90)])
    run.note(20, 90)
    assert run.heard == [90]


def test_no_report_passes_the_deadline(monkeypatch):
    run = Clocked(monkeypatch)
    run.note(0, 90, seconds_left=-1)
    run.note(1, 80)
    run.note(100, 70, seconds_left=0.5)
    assert run.heard == [80]


def test_a_misstated_makespan_is_an_error():
    progress = Progress(Instance.from_conflicts([], n=1), print)
    progress.improved(lambda: ending_at(5), 4)
    with pytest.raises(CheckFailed, match="gave 4 for a schedule of makespan 5"):
        progress.flush(100)


def test_a_trace_never_falls_below_the_answer(monkeypatch):
    run = Clocked(monkeypatch)
    for now, makespan in [(0, 90), (100, 70)]:
        run.note(now, makespan)
    run.progress.end_trace_at(72)
    assert run.progress.trace == [(0, 90), (100, 72)]
