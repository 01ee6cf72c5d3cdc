"""Oracles for path covers of the agreement graph: the fewest paths, singletons or short paths.

All three minimise the number of paths with at most `size` jobs. A small instance is solved by dynamic
programming over sets of jobs: Bellman, Held and Karp's recurrence finds the sets that one path can cover, and
a second recurrence splits all jobs into such sets. A larger one is a vehicle-routing model for CP-SAT, in
which each path is a route from a depot and back.
"""

from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Ints
from flowshop.model.answer import ProvedAnswer
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule
from flowshop.studies.claims.oracle_tools import neighbour_bits, solve_to_optimality

# The dynamic program takes 3^n steps, which is about 5 million at this size.
_MOST_JOBS_BY_SUBSETS = 14

_Cover = list[list[int]]
_Arc = tuple[int, int]


def paths(instance: Instance) -> ProvedAnswer:
    """A cover with the fewest paths, which by Lemma 2.6 is an optimal schedule."""
    cover = _best_cover(instance, size=instance.n)
    return ProvedAnswer(Schedule.from_paths(cover), lower_bound=instance.n + len(cover))


def singletons(instance: Instance) -> ProvedAnswer:
    """A cover with the fewest paths of one job. It proves nothing about the makespan."""
    return ProvedAnswer(Schedule.from_paths(_best_cover(instance, size=1)), lower_bound=0)


def short_paths(instance: Instance) -> ProvedAnswer:
    """A cover with the fewest paths of one or two jobs. It proves nothing about the makespan."""
    return ProvedAnswer(Schedule.from_paths(_best_cover(instance, size=2)), lower_bound=0)


def _best_cover(instance: Instance, size: int) -> _Cover:
    """A cover with the fewest paths of at most `size` jobs, where `size` is 1, 2 or n."""
    if instance.n <= _MOST_JOBS_BY_SUBSETS:
        return _cover_by_subsets(instance, size)
    return _cover_by_routes(instance, size)


# Dynamic programming. A set of jobs is a word, in which bit j stands for job j.


def _cover_by_subsets(instance: Instance, size: int) -> _Cover:
    ends, previous = _paths_through_sets(neighbour_bits(instance))
    first_path = _cheapest_partitions(ends, size)
    cover = []
    uncovered = (1 << instance.n) - 1
    while uncovered:
        members = int(first_path[uncovered])
        cover.append(_path_through(members, ends, previous))
        uncovered ^= members
    return cover


def _path_through(members: int, ends: Ints, previous: Ints) -> list[int]:
    """One path through exactly these jobs, traced back from the highest job at which one can end."""
    path = []
    job = int(ends[members]).bit_length() - 1
    while members:
        path.append(job)
        job_before = int(previous[members, job])
        members ^= 1 << job
        job = job_before
    return path


@kernel
def _paths_through_sets(neighbours: Ints) -> tuple[Ints, Ints]:
    """Find the sets of jobs that one path can cover. O(2^n n²) time, and O(2^n n) memory.

    `neighbours[j]` is the set of jobs that agree with j. In the result, `ends[members]` is the set of jobs
    at which a path through exactly `members` can end, so it is empty if there is no such path. For each such
    end of a path of two jobs or more, `previous[members, end]` is a job that can come just before it.

    Invariant: the entries of all numbers below `members` are final, and so are those of its proper subsets.
    """
    n = len(neighbours)
    ends = np.zeros(1 << n, np.int64)
    previous = np.zeros((1 << n, n), np.int8)
    for members in range(1, 1 << n):
        for last in range(n):
            if not members & (1 << last):
                continue
            rest = members ^ (1 << last)
            can_precede = ends[rest] & neighbours[last]
            if rest == 0 or can_precede:
                ends[members] |= 1 << last
            if can_precede:
                lowest = 0
                while not can_precede & (1 << lowest):
                    lowest += 1
                previous[members, last] = lowest
    return ends, previous


@kernel
def _cheapest_partitions(ends: Ints, size: int) -> Ints:
    """Split each set into paths, of which as few as possible have at most `size` jobs. O(3^n) time.

    `ends[path]` is not zero if one path can cover that set. `job_count[members]` is the size of a set, and
    `cost[members]` is the minimum for it. In the result, `first_path[members]` is the set of one path in a
    split with that cost.

    Invariant: the entries of all numbers below `members` are final, and so are those of its proper subsets.
    """
    job_count = np.zeros(len(ends), np.int64)
    cost = np.zeros(len(ends), np.int64)
    first_path = np.zeros_like(ends)
    for members in range(1, len(ends)):
        job_count[members] = job_count[members >> 1] + (members & 1)
        cost[members] = job_count[members] + 1  # more than a split into singletons costs
        path = members
        while path:
            if ends[path]:
                own_cost = 1 if job_count[path] <= size else 0
                total = own_cost + cost[members ^ path]
                if total < cost[members]:
                    cost[members] = total
                    first_path[members] = path
            path = (path - 1) & members  # the next lower subset of `members`
    return first_path


# The routing model. The depot has the number n.


def _cover_by_routes(instance: Instance, size: int) -> _Cover:
    jobs = range(instance.n)
    depot = instance.n
    job_arcs = [arc for u, v in instance.agreements().tolist() for arc in ((u, v), (v, u))]
    arcs = [*job_arcs, *((depot, job) for job in jobs), *((job, depot) for job in jobs)]

    model = cp_model.CpModel()
    used = {arc: model.new_bool_var("") for arc in arcs}
    # CP-SAT takes node 0 for the depot, so all numbers move up by one, in a circle.
    nodes = instance.n + 1
    model.add_multiple_circuit([((u + 1) % nodes, (v + 1) % nodes, on) for (u, v), on in used.items()])
    if size > 2:
        costs = [used[depot, job] for job in jobs]  # all paths count, and each leaves the depot once
    else:
        counted_paths: list[tuple[int, ...]] = [(job,) for job in jobs]
        if size == 2:
            counted_paths += job_arcs
        costs = [_is_route(model, used, [depot, *path, depot]) for path in counted_paths]
    model.minimize(sum(costs))

    solver = solve_to_optimality(model, linearization=2)
    return _routes([arc for arc in arcs if solver.value(used[arc])], depot)


def _is_route(
    model: cp_model.CpModel, used: dict[_Arc, cp_model.IntVar], route: list[int]
) -> cp_model.IntVar:
    """A new variable that must be 1 if all arcs of the route are used. Minimising makes it 0 otherwise."""
    is_route = model.new_bool_var("")
    model.add_bool_or([is_route, *(~used[arc] for arc in pairwise(route))])
    return is_route


def _routes(arcs: list[_Arc], depot: int) -> _Cover:
    """The jobs of each route. Each job has one arc that leaves it, and each route returns to the depot."""
    successor = dict(arcs)
    cover = [[v] for u, v in arcs if u == depot]
    for path in cover:
        while successor[path[-1]] != depot:
            path.append(successor[path[-1]])
    return cover
