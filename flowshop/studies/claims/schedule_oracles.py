"""Oracles for the optimal makespan. They work from the problem's definition, and know nothing of paths.

`time_steps` is a breadth-first search over the states of a shop with unit jobs. `intervals` is the usual
disjunctive model for CP-SAT, and takes any times.
"""

import numpy as np
from ortools.sat.python import cp_model

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Ints
from flowshop.model.answer import ProvedAnswer
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule
from flowshop.studies.claims.oracle_tools import neighbour_bits, solve_to_optimality

# How many of a job's operations have finished, if its next one is on M1 or on M2.
_BEFORE_M1 = 0
_BEFORE_M2 = 1
_UNREACHED = -1


def time_steps(instance: Instance) -> ProvedAnswer:
    """An optimal schedule of a few unit jobs, by trying each use of the two machines in each time step.

    A state of the shop is a number in base 3, whose digit j counts the finished operations of job j. An
    optimal schedule is a shortest way from state 0 to the state 3^n - 1, in which all digits are 2.
    """
    n = instance.n
    # Job n stands for an idle machine, and adds nothing to the state.
    place_value = np.array([*(3**job for job in range(n)), 0], np.int64)
    last_on1, last_on2 = _search_states(neighbour_bits(instance), place_value)

    steps_from_the_end = []
    state = 3**n - 1
    while state:
        on1, on2 = last_on1[state], last_on2[state]
        steps_from_the_end.append((on1, on2))
        state -= place_value[on1] + place_value[on2]

    start1 = np.zeros(n + 1, np.int64)
    start2 = np.zeros(n + 1, np.int64)
    for time, (on1, on2) in enumerate(reversed(steps_from_the_end)):
        start1[on1] = time
        start2[on2] = time
    return ProvedAnswer(Schedule(start1[:n], start2[:n]), lower_bound=len(steps_from_the_end))


@kernel
def _search_states(neighbours: Ints, place_value: Ints) -> tuple[Ints, Ints]:
    """Breadth-first search from state 0, in O(3^n n²) time and O(3^n) memory.

    Bit k of `neighbours[j]` is set if jobs j and k agree. `place_value[j]` is what an operation of job j
    adds to the state. In the result, `last_on1[state]` and `last_on2[state]` are the jobs on the two machines
    in the last step of a shortest way to that state, with n for an idle machine.

    Invariant: `queue[:queued]` holds each state reached so far once, in the order of their distances from 0.
    So the first step that reaches a state ends a shortest way to it.
    """
    n = len(neighbours)
    idle = n
    last_on1 = np.full(3**n, _UNREACHED, np.int64)
    last_on2 = np.full(3**n, _UNREACHED, np.int64)
    last_on1[0] = last_on2[0] = idle
    queue = np.zeros(3**n, np.int64)
    queued = 1
    head = 0
    while head < queued:
        state = queue[head]
        head += 1
        for on1 in range(n + 1):
            if on1 != idle and state // place_value[on1] % 3 != _BEFORE_M1:
                continue
            for on2 in range(n + 1):
                if on2 != idle and state // place_value[on2] % 3 != _BEFORE_M2:
                    continue
                if on1 != idle and on2 != idle and not neighbours[on1] & (1 << on2):
                    continue
                after = state + place_value[on1] + place_value[on2]
                if last_on1[after] == _UNREACHED:
                    last_on1[after] = on1
                    last_on2[after] = on2
                    queue[queued] = after
                    queued += 1
    return last_on1, last_on2


def intervals(instance: Instance) -> ProvedAnswer:
    """An optimal schedule for any times, with no hint, no bound of ours, and no assumption on the orders."""
    p1, p2 = instance.p1.tolist(), instance.p2.tolist()
    horizon = sum(p1) + sum(p2)

    model = cp_model.CpModel()
    makespan = model.new_int_var(0, horizon, "")
    start1 = [model.new_int_var(0, horizon, "") for _ in p1]
    start2 = [model.new_int_var(0, horizon, "") for _ in p2]
    machines = [_operations(model, start1, p1), _operations(model, start2, p2)]
    for job in range(instance.n):
        model.add(start1[job] + p1[job] <= start2[job])
        model.add(start2[job] + p2[job] <= makespan)
    for operations in machines:
        model.add_no_overlap(operations.values())
    for clique in _conflict_cliques(instance):
        model.add_no_overlap(
            interval for operations in machines for job, interval in operations.items() if job in clique
        )
    model.minimize(makespan)

    solver = solve_to_optimality(model, linearization=0)  # a linear relaxation says little of disjunctions
    schedule = Schedule(list(map(solver.value, start1)), list(map(solver.value, start2)))
    return ProvedAnswer(schedule, lower_bound=solver.value(makespan))


def _operations(
    model: cp_model.CpModel, starts: list[cp_model.IntVar], times: list[int]
) -> dict[int, cp_model.IntervalVar]:
    """A machine's operations by their jobs. One of length zero blocks nothing, and so is left out."""
    return {
        job: model.new_fixed_size_interval_var(starts[job], time, "")
        for job, time in enumerate(times)
        if time > 0
    }


def _conflict_cliques(instance: Instance) -> list[list[int]]:
    """Sets of jobs of which no two may run at once: each group, and each pair in conflict."""
    groups = [
        np.flatnonzero(instance.group_numbers == number).tolist()
        for number in range(len(instance.group_names))
    ]
    return [*groups, *instance.conflicts().tolist()]
