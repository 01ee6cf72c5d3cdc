"""The exact model for any times: an interval for each operation, and free orders on both machines."""

from collections.abc import Iterator

import numpy as np
from ortools.sat.python import cp_model

from flowshop.graph.structures.bit_matrix import packed
from flowshop.model.answer import Answer
from flowshop.model.conflict_lookup import conflicts_of
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule
from flowshop.solvers.contract import Request, makespan_of
from flowshop.solvers.exact.cpsat.search import ModelTooLarge, minimise

MAX_JOBS = 2_000


def improve_schedule(instance: Instance, hint: Schedule, bound: int, request: Request) -> Answer:
    """Search between a proven bound and a feasible schedule."""
    horizon = makespan_of(instance, hint)
    if horizon == bound:
        return Answer(hint, bound)
    if instance.n > MAX_JOBS:
        raise ModelTooLarge(instance.n, MAX_JOBS, "jobs with general times")
    # CP-SAT wants the domains of all variables to add up to less than 2^63.
    if horizon * instance.n > 2**59:
        raise ModelTooLarge(horizon * instance.n, 2**59, "time steps over all jobs")
    model, times = cp_model.CpModel(), (instance.p1.tolist(), instance.p2.tolist())
    makespan = model.new_int_var(bound, horizon, "")
    model.add_hint(makespan, horizon)
    starts = [[model.new_int_var(0, horizon - p, "") for p in row] for row in times]
    # `no_overlap` would count an interval of size zero, so such operations have none.
    operations = [
        {
            job: model.new_fixed_size_interval_var(starts[machine][job], p, "")
            for job, p in enumerate(row)
            if p
        }
        for machine, row in enumerate(times)
    ]
    for job, (first, second) in enumerate(zip(*starts, strict=True)):
        model.add(first + times[0][job] <= second)
        model.add(second + times[1][job] <= makespan)
        model.add_hint(first, int(hint.start1[job]))
        model.add_hint(second, int(hint.start2[job]))
    for on_machine in operations:
        model.add_no_overlap(on_machine.values())
    for clique in _clique_cover(instance):
        if request.budget.seconds <= 0:
            return Answer(hint, bound)
        model.add_no_overlap([on[job] for on in operations for job in clique if job in on])
    model.minimize(makespan)
    solution, proved = minimise(model, request, instance.n > 60)
    schedule = hint if solution is None else Schedule(*([solution.value(s) for s in row] for row in starts))
    return Answer(schedule, max(bound, proved))


def _clique_cover(instance: Instance) -> Iterator[list[int]]:
    """Maximal cliques that hold every conflict. Each grows by the job that covers the most new ones."""
    everyone = int.from_bytes(packed(np.ones(instance.n, np.bool_)).tobytes(), "little")
    rows = conflicts_of(instance).rows
    rivals = [everyone ^ int.from_bytes(row.tobytes(), "little") ^ 1 << job for job, row in enumerate(rows)]
    uncovered = list(rivals)
    for first in range(instance.n):
        while uncovered[first]:
            clique, members, candidates, wanted = [first], 1 << first, rivals[first], uncovered[first]
            while candidates:
                choices = _members(candidates & wanted or candidates, 32)
                job = max(choices, key=lambda j: (uncovered[j] & members).bit_count())
                clique.append(job)
                members, candidates, wanted = (
                    members | 1 << job,
                    candidates & rivals[job],
                    wanted | uncovered[job],
                )
            for job in clique:
                uncovered[job] &= ~members
            yield clique


def _members(jobs: int, most: int) -> Iterator[int]:
    while jobs and most:
        yield (job := jobs.bit_length() - 1)
        jobs, most = jobs ^ 1 << job, most - 1
