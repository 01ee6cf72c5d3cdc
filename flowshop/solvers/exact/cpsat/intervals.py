"""The exact model for any times: an interval for each operation, and free orders on both machines.

It is the disjunctive model of shop scheduling. Each machine is one `no_overlap` constraint, and so is each
clique of a cover of the conflicts. One for each conflict would overrun the time limit.
"""

from ortools.sat.python import cp_model

from flowshop.model.answer import Answer
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule
from flowshop.solvers.contract import Request, makespan_of
from flowshop.solvers.exact.cpsat.clique_cover import clique_cover
from flowshop.solvers.exact.cpsat.search import Values, minimise, too_large

# The exact values of these two are judgements.
MAX_JOBS = 2_000  # the cover, and so the model, can grow as the square of the jobs
_MOST_JOBS_TO_PRESOLVE = 60  # presolve helps the search, but on a large model it overruns the deadline

# CP-SAT wants the domains of all variables to add up to less than 2^63. Ours are 2n + 1 of at most the
# horizon each, so this limit on n times the horizon leaves room to spare.
_MOST_TIME_STEPS = 2**59


def improve_schedule(instance: Instance, hint: Schedule, bound: int, request: Request) -> Answer:
    """Search between a proven bound and a feasible schedule. The answer is no worse in either."""
    horizon = makespan_of(instance, hint)
    if horizon == bound:
        return Answer(hint, bound)
    _refuse_if_too_large(instance.n, horizon)
    request.improved(lambda: hint, horizon)

    model = _IntervalModel(instance, hint, bound, horizon)
    for clique in clique_cover(instance):
        if request.budget.seconds <= 0:
            return Answer(hint, bound)
        model.forbid_overlap(clique)

    def report(values: Values) -> None:
        found = model.schedule_in(values)
        request.improved(lambda: found, makespan_of(instance, found))

    is_large = instance.n > _MOST_JOBS_TO_PRESOLVE
    outcome = minimise(model.cpsat, request, is_large, report)
    schedule = hint if outcome.solution is None else model.schedule_in(outcome.solution)
    return Answer(schedule, max(bound, outcome.bound))


def _refuse_if_too_large(n: int, horizon: int) -> None:
    if n > MAX_JOBS:
        raise too_large(n, MAX_JOBS, "jobs with general times")
    if horizon * n > _MOST_TIME_STEPS:
        raise too_large(horizon * n, _MOST_TIME_STEPS, "time steps over all jobs")


class _IntervalModel:
    """A two-machine flow shop with a makespan from `bound` to `horizon`, and at first with no conflicts.

    CP-SAT's search depends on the order in which variables and constraints are made.
    """

    def __init__(self, instance: Instance, hint: Schedule, bound: int, horizon: int) -> None:
        p1, p2 = instance.p1.tolist(), instance.p2.tolist()
        self.cpsat = model = cp_model.CpModel()
        makespan = model.new_int_var(bound, horizon, "")
        model.add_hint(makespan, horizon)
        self._start1 = [model.new_int_var(0, horizon - time, "") for time in p1]
        self._start2 = [model.new_int_var(0, horizon - time, "") for time in p2]
        self._by_machine = (self._intervals(self._start1, p1), self._intervals(self._start2, p2))
        for job in range(instance.n):
            model.add(self._start1[job] + p1[job] <= self._start2[job])
            model.add(self._start2[job] + p2[job] <= makespan)
            model.add_hint(self._start1[job], int(hint.start1[job]))
            model.add_hint(self._start2[job], int(hint.start2[job]))
        for intervals in self._by_machine:
            model.add_no_overlap(intervals.values())
        model.minimize(makespan)

    def _intervals(self, starts: list[cp_model.IntVar], times: list[int]) -> dict[int, cp_model.IntervalVar]:
        """One machine's, by job. An operation of length zero gets none, as `no_overlap` would count it."""
        return {
            job: self.cpsat.new_fixed_size_interval_var(starts[job], time, "")
            for job, time in enumerate(times)
            if time > 0
        }

    def forbid_overlap(self, jobs: list[int]) -> None:
        """Let no two operations of these jobs run at once."""
        self.cpsat.add_no_overlap(
            [intervals[job] for intervals in self._by_machine for job in jobs if job in intervals]
        )

    def schedule_in(self, values: Values) -> Schedule:
        """The start times that a solution gives."""
        start1 = [values[start.index] for start in self._start1]
        start2 = [values[start.index] for start in self._start2]
        return Schedule(start1, start2)
