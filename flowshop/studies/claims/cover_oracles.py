"""Exact solvers that share no logic with the algorithms on trial. Each proves its answer or raises."""

import itertools

import numpy as np
from ortools.sat.python import cp_model

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Ints
from flowshop.model.answer import Answer
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule

_MOST_JOBS_BY_SUBSETS = 14


def paths(instance: Instance) -> Answer:
    """A cover with the fewest paths, which by Lemma 2.6 is an optimal schedule."""
    cover = _best_cover(instance, instance.n)
    return Answer(Schedule.from_paths(cover), instance.n + len(cover))


def singletons(instance: Instance) -> Answer:
    return Answer(Schedule.from_paths(_best_cover(instance, 1)), 0)


def short_paths(instance: Instance) -> Answer:
    return Answer(Schedule.from_paths(_best_cover(instance, 2)), 0)


def _best_cover(instance: Instance, size: int) -> list[list[int]]:
    """A cover with the fewest paths of at most `size` jobs."""
    if instance.n > _MOST_JOBS_BY_SUBSETS:
        return _cover_by_arcs(instance, size)
    ends, previous = _path_sets(_neighbour_bits(instance))
    first_path = _cheapest_partition(ends, size)
    cover, left = [], len(ends) - 1
    while left:
        members = int(first_path[left])
        left, job, path = left ^ members, int(ends[members]).bit_length() - 1, []
        while members:
            path.append(job)
            job, members = int(previous[members, job]), members ^ 1 << job
        cover.append(path)
    return cover


def _neighbour_bits(instance: Instance) -> Ints:
    jobs = np.arange(instance.n)
    return (~instance.in_conflict(jobs[:, None], jobs) & (jobs[:, None] != jobs)) @ (1 << jobs)


@kernel
def _path_sets(neighbours: Ints) -> tuple[Ints, Ints]:
    """For each set of jobs, where a path through all of them can end, and the job before that end."""
    n = len(neighbours)
    ends, previous = np.zeros(1 << n, np.int64), np.zeros((1 << n, n), np.int8)
    for members in range(1, 1 << n):
        for last in range(n):
            rest = members ^ 1 << last
            if rest < members and (rest == 0 or ends[rest] & neighbours[last]):
                ends[members] |= 1 << last
                while rest and not (ends[rest] & neighbours[last]) >> previous[members, last] & 1:
                    previous[members, last] += 1
    return ends, previous


@kernel
def _cheapest_partition(ends: Ints, size: int) -> Ints:
    """For each set, one path of a cheapest split of it into paths. Those of up to `size` jobs cost 1."""
    count, cost, choice = np.zeros(len(ends), np.int64), np.zeros(len(ends), np.int64), np.zeros_like(ends)
    for members in range(1, len(ends)):
        count[members], cost[members] = count[members >> 1] + (members & 1), 99
        path = members
        while path:
            if ends[path] and cost[members ^ path] + (count[path] <= size) < cost[members]:
                cost[members], choice[members] = cost[members ^ path] + (count[path] <= size), path
            path = (path - 1) & members
    return choice


def _cover_by_arcs(instance: Instance, size: int) -> list[list[int]]:
    model, jobs, depot = cp_model.CpModel(), range(instance.n), instance.n
    pairs = [(u, v) for edge in instance.agreements().tolist() for u, v in (edge, edge[::-1])]
    arcs = [*pairs, *((depot, v) for v in jobs), *((v, depot) for v in jobs)]
    used = {arc: model.new_bool_var("") for arc in arcs}
    model.add_multiple_circuit(
        [((u + 1) % (depot + 1), (v + 1) % (depot + 1), on) for (u, v), on in used.items()]
    )
    costs = [used[depot, v] for v in jobs]
    if size <= 2:
        costs = []
        for route in [*((v,) for v in jobs), *(pairs if size == 2 else [])]:
            costs.append(model.new_bool_var(""))
            model.add_bool_or(
                [costs[-1], *(~used[arc] for arc in itertools.pairwise([depot, *route, depot]))]
            )
    model.minimize(sum(costs))
    solver = _proved(model, linearization=2)
    taken = [arc for arc in arcs if solver.value(used[arc])]
    successor, cover = dict(taken), [[v] for u, v in taken if u == depot]
    for path in cover:
        while successor[path[-1]] != depot:
            path.append(successor[path[-1]])
    return cover


def _proved(model: cp_model.CpModel, linearization: int) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, linearization
    solver.parameters.catch_sigint_signal = False
    if solver.solve(model) != cp_model.OPTIMAL:
        raise RuntimeError("CP-SAT proved no optimum")
    return solver


def time_steps(instance: Instance) -> Answer:
    """Unit jobs, by trying every use of the two machines in every time step. It knows nothing of paths."""
    start1, start2 = _shortest_history(_neighbour_bits(instance))
    return Answer(Schedule(start1, start2), int(start2.max(initial=-1)) + 1)


@kernel
def _shortest_history(neighbours: Ints) -> tuple[Ints, Ints]:
    """Breadth-first search over states, in which digit j in base 3 counts job j's finished operations."""
    n = len(neighbours)
    digit = np.zeros(n + 1, np.int64)  # job n stands for an idle machine
    for job in range(n):
        digit[job] = 3**job
    move, queue, queued = np.full((3**n, 2), -1, np.int64), np.zeros(3**n, np.int64), 1
    for state in queue:
        for on1 in range(n + 1):
            if on1 < n and state // digit[on1] % 3 != 0:
                continue
            for on2 in range(n + 1):
                if on2 < n and (state // digit[on2] % 3 != 1 or (on1 < n and not neighbours[on1] >> on2 & 1)):
                    continue
                after = state + digit[on1] + digit[on2]
                if after and move[after, 0] < 0:
                    move[after, 0], move[after, 1], queue[queued] = on1, on2, after
                    queued += 1
    starts, state, steps = np.zeros((2, n + 1), np.int64), 3**n - 1, 0
    while state:
        steps += 1
        starts[0, move[state, 0]] = starts[1, move[state, 1]] = -steps
        state -= digit[move[state, 0]] + digit[move[state, 1]]
    return starts[0, :n] + steps, starts[1, :n] + steps


def intervals(instance: Instance) -> Answer:
    """Any times, by the definition: no hint, no bound of ours, and no assumption on the orders."""
    model, times = cp_model.CpModel(), np.array([instance.p1, instance.p2]).tolist()
    horizon = sum(map(sum, times))
    makespan = model.new_int_var(0, horizon, "")
    starts = [[model.new_int_var(0, horizon, "") for _ in row] for row in times]
    spans = {
        (machine, job): model.new_fixed_size_interval_var(starts[machine][job], time, "")
        for machine, row in enumerate(times)
        for job, time in enumerate(row)
        if time
    }
    for job in range(instance.n):
        model.add(starts[0][job] + times[0][job] <= starts[1][job])
        model.add(starts[1][job] + times[1][job] <= makespan)
    for machine in range(2):
        model.add_no_overlap(span for (on, _), span in spans.items() if on == machine)
    groups = [np.flatnonzero(instance.group_numbers == number) for number in range(len(instance.group_names))]
    for rivals in map(np.ndarray.tolist, [*groups, *instance.conflicts()]):
        model.add_no_overlap(span for (_, job), span in spans.items() if job in rivals)
    model.minimize(makespan)
    solver = _proved(model, linearization=0)  # an LP does nothing for disjunctions
    return Answer(
        Schedule(*([solver.value(start) for start in row] for row in starts)), solver.value(makespan)
    )
