"""What a solver has handed in so far: its best checked schedule, its claimed bound and its metrics.

A user's generator, a user's program and our own searches all hand in through a `Progress`. Its listener
hears of each change, so that a sweep has the last checked schedule of a solver that it then has to kill.
"""

import math
import re
from collections.abc import Callable, Mapping
from numbers import Integral, Real
from typing import NamedTuple

import numpy as np

from flowshop._jit.clock import clock
from flowshop._util.messages import quoted
from flowshop.bounds.claimed import whole_bound
from flowshop.errors import CheckFailed
from flowshop.model.answer import Certificate
from flowshop.model.checker import check
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule

_METRIC_NAME = re.compile(r"[\w.\-/%()]([\w.\-/%() ]{0,58}[\w.\-/%()])?")
_MOST_METRICS = 100  # of one run, as each is a column
_LARGEST_WHOLE_METRIC = 2**63 - 1  # a larger one is kept as a float, since a column cannot hold it

# A longer trace keeps one step for each such factor in time, which no plot can tell from all of them.
_LONGEST_TRACE = 1000
_THINNING_FACTOR = 1.05
_EARLIEST_SECONDS = 1e-6

# Our searches build a schedule only to report it. They search at least this much longer than they report.
_SEARCH_PER_REPORT = 20
# A report is expected to cost as much as the last. For the first there is only this rough measurement.
_FIRST_REPORT_SECONDS_PER_JOB = 2.5e-6
_JOBS_REPORTED_AT_ONCE = 1000  # up to here, the first report takes a few milliseconds, and does not wait

Trace = list[tuple[float, int]]  # the seconds at which the makespan fell, each with the new makespan


class Attempt(NamedTuple):
    """All that a solver or a bound gave in one run. The caller has yet to check the schedule."""

    seconds: float  # without loading and compiling
    schedule: Schedule | None  # None for a bound's run
    proved_bound: int | None = None  # None leaves it to `lower_bound`
    claimed_bound: int | None = None
    metrics: Mapping[str, float] | None = None
    certificate: Certificate | None = None
    remark: str = ""  # on a run that has a schedule, and did not end by itself


class Progress:
    """One run's. Each method raises `CheckFailed` for what is no feasible schedule, bound or metric.

    Parameters
    ----------
    instance
        What the schedules are checked against. The solver must not be able to change it.
    listener
        Called by `publish`. Without one, our own searches report nothing.
    """

    def __init__(self, instance: Instance, listener: Callable[["Progress"], None] | None = None) -> None:
        self.schedule: Schedule | None = None
        self.makespan: int | None = None
        self.claimed_bound: int | None = None
        self.metrics: dict[str, float] = {}
        self.trace: Trace = []
        self._instance = instance
        self._listener = listener
        self._has_news = False
        self._began = clock()
        self._waiting: Callable[[], Schedule] | None = None  # builds the schedule of the trace's last step
        self._report_seconds = 0.0  # in all
        self._next_report_seconds = _FIRST_REPORT_SECONDS_PER_JOB * max(
            0, instance.n - _JOBS_REPORTED_AT_ONCE
        )

    def start_clock(self) -> None:
        self._began = clock()

    @property
    def seconds(self) -> float:
        return clock() - self._began

    def add_schedule(self, schedule: Schedule, seconds: float | None = None) -> None:
        """Check it, and keep it if it is the shortest so far. By default it was found just now."""
        seconds = self.seconds if seconds is None else seconds
        makespan = check(self._instance, schedule)
        if self.makespan is not None and makespan >= self.makespan:
            return
        self._keep(schedule, makespan)
        self._add_step(seconds, makespan)

    def add_claim(self, lower_bound: object) -> None:
        """The highest of a run's claims counts."""
        bound = whole_bound(lower_bound)
        if self.claimed_bound is None or bound > self.claimed_bound:
            self.claimed_bound = bound
            self._has_news = True

    def add_metric(self, name: object, value: object) -> None:
        """The last value of a name counts. NaN and infinity stand for no value."""
        if not isinstance(name, str) or not _METRIC_NAME.fullmatch(name):
            wanted = "up to 60 letters, digits, spaces and the signs _.-/%()"
            raise CheckFailed(f"a metric's name must be {wanted}, not {quoted(str(name))}")
        if name not in self.metrics and len(self.metrics) == _MOST_METRICS:
            raise CheckFailed(f"a run may have {_MOST_METRICS} metrics, and {quoted(name)} is one more")
        number = _metric_value(name, value)
        if math.isfinite(number):
            self.metrics[name] = number
        else:
            self.metrics.pop(name, None)
        self._has_news = True

    def publish(self) -> None:
        """Tell the listener, if there is a schedule and anything has changed."""
        if self._listener and self._has_news and self.schedule is not None:
            self._has_news = False
            self._listener(self)

    @property
    def has_listener(self) -> bool:
        return self._listener is not None

    def improved(self, build: Callable[[], Schedule], makespan: int) -> None:
        """For our own searches: trace a makespan if it is the lowest so far, and keep `build` for `flush`.

        Building a schedule can cost far more than finding it, so most are never built. `build` must give
        one of this makespan for as long as no lower one is noted.
        """
        if not self.trace or makespan < self.trace[-1][1]:
            self._add_step(self.seconds, makespan)
            self._waiting = build

    def flush(self, seconds_left: float) -> None:
        """Build, check and publish the schedule that `improved` has left waiting, if that can be afforded.

        Reports must stay within their share of the time. And none may pass the search's deadline, which is
        `seconds_left` away: that could get a search killed which was about to hand in its answer.
        """
        if self._waiting is None or seconds_left < self._next_report_seconds:
            return
        began = self.seconds
        if began < _SEARCH_PER_REPORT * (self._report_seconds + self._next_report_seconds):
            return
        schedule = self._waiting()
        self._waiting = None
        makespan = check(self._instance, schedule)
        _, traced = self.trace[-1]
        if makespan != traced:
            raise CheckFailed(f"internal error: a search gave {traced} for a schedule of makespan {makespan}")
        self._keep(schedule, makespan)
        self.publish()
        self._next_report_seconds = self.seconds - began
        self._report_seconds += self._next_report_seconds

    def end_trace_at(self, makespan: int) -> None:
        """Take no step of one of our searches below the makespan of its answer.

        CP-SAT goes by a variable that may lie above the makespan, so it can pass over a shorter schedule.
        """
        as_good = [seconds for seconds, traced in self.trace if traced <= makespan]
        self.trace = [step for step in self.trace if step[1] > makespan]
        if as_good:
            self.trace.append((as_good[0], makespan))

    def _keep(self, schedule: Schedule, makespan: int) -> None:
        self.schedule = Schedule(schedule.start1.copy(), schedule.start2.copy())
        self.makespan = makespan
        self._has_news = True

    def _add_step(self, seconds: float, makespan: int) -> None:
        self.trace.append((round(seconds, 6), makespan))
        if len(self.trace) > _LONGEST_TRACE:
            self.trace = _thinned(self.trace)

    def attempt(self, remark: str = "") -> Attempt:
        """The run as it stands, for a user's solver that has ended or is being stopped."""
        return Attempt(self.seconds, self.schedule, None, self.claimed_bound, self.metrics, remark=remark)


def _metric_value(name: str, value: object) -> float:
    if isinstance(value, Integral | np.bool_):
        whole = int(value)
        if abs(whole) <= _LARGEST_WHOLE_METRIC:
            return whole
    if not isinstance(value, Real):
        raise CheckFailed(f"the metric {quoted(name)} must be a number, not {type(value).__name__}")
    try:
        return float(value)
    except OverflowError:
        return math.inf


def _thinned(trace: Trace) -> Trace:
    """The first step, and the last of each cell of a geometric grid in time."""
    first, *others = trace
    cells = (math.floor(math.log(max(seconds, _EARLIEST_SECONDS), _THINNING_FACTOR)) for seconds, _ in others)
    return [first, *dict(zip(cells, others, strict=True)).values()]
