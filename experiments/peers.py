"""Other people's solvers, each as a function from `Instance` to `Schedule` that uses one core.

They need the extra `benchmarks`. `seconds` is for the search, after the model is built.
"""

from collections.abc import Iterator

import numpy as np
import pyjobshop
from elkai import _elkai  # its public classes take no time limit
from ortools.sat.python import cp_model

from flowshop import Instance, Schedule


def plain_cpsat(instance: Instance, seconds: float) -> Schedule:
    """Unit jobs as routes from a depot, with no hint, no bound and CP-SAT's own defaults."""
    depot, model, edges = instance.n, cp_model.CpModel(), instance.agreements().tolist()
    edges += [(depot, job) for job in range(instance.n)]
    arcs = [(a, b, model.new_bool_var("")) for u, v in edges for a, b in ((u, v), (v, u))]
    # The constraint wants the depot to be node 0.
    model.add_multiple_circuit([((u + 1) % (depot + 1), (v + 1) % (depot + 1), on) for u, v, on in arcs])
    model.minimize(sum(on for u, _, on in arcs if u == depot))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, seconds
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise TimeoutError("CP-SAT found no schedule")
    used = [(u, v) for u, v, on in arcs if solver.value(on)]
    successor, paths = dict(used), [[v] for u, v in used if u == depot]
    for path in paths:
        while successor[path[-1]] != depot:
            path.append(successor[path[-1]])
    return Schedule.from_paths(paths)


def lkh(instance: Instance, seconds: float) -> Schedule:
    """Unit jobs as a tour through a depot, in which each step between jobs in conflict costs 1."""
    size, (u, v) = instance.n + 1, instance.agreements().T + 1
    text = np.full((size, size, 2), ord(" "), np.uint8)
    costs = text[:, :, 0]
    costs[:] = ord("1")
    costs[0, :] = costs[:, 0] = costs[u, v] = costs[v, u] = ord("0")
    text[:, -1, 1] = ord("\n")
    problem = (
        f"TYPE : TSP\nDIMENSION : {size}\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\n"
    )
    # With costs of 0 and 1, LKH's subgradient stage uses up the time and leaves worse tours.
    settings = f"RUNS = 1\nOPTIMUM = 0\nSUBGRADIENT = NO\nMAX_TRIALS = {100 * size}\n"
    settings += f"TOTAL_TIME_LIMIT = {seconds}\nPROBLEM_FILE = :stdin:\n"
    tour = _elkai.solve_problem(settings, f"{problem}EDGE_WEIGHT_SECTION\n{text.tobytes().decode()}")
    if not tour:
        raise TimeoutError("LKH found no tour")
    jobs = np.roll(tour, -tour.index(1))[1:] - 2
    return Schedule.from_paths(np.split(jobs, np.flatnonzero(instance.in_conflict(jobs[:-1], jobs[1:])) + 1))


def py_job_shop(instance: Instance, seconds: float) -> Schedule:
    """Any positive times. Each clique of a cover of the conflicts is one more machine that its jobs hold."""
    model = pyjobshop.Model()
    machines, held = [model.add_machine(), model.add_machine()], [[] for _ in range(instance.n)]
    for clique in _cliques(instance):
        shared = model.add_machine()
        for job in clique:
            held[job].append(shared)
    for job in range(instance.n):
        tasks = [model.add_task(), model.add_task()]
        for task, machine, times in zip(tasks, machines, (instance.p1, instance.p2), strict=True):
            model.add_mode(task, [machine, *held[job]], int(times[job]))
        model.add_end_before_start(*tasks)
    tasks = model.solve(time_limit=seconds, num_workers=1, display=False).best.tasks
    if not tasks:
        raise TimeoutError("PyJobShop found no schedule")
    return Schedule([task.start for task in tasks[::2]], [task.start for task in tasks[1::2]])


def _cliques(instance: Instance) -> Iterator[list[int]]:
    conflict = instance.in_conflict(*np.ogrid[: instance.n, : instance.n])
    uncovered = conflict.copy()
    for first in range(instance.n):
        while uncovered[first].any():
            clique, candidates, gain = [first], conflict[first].copy(), uncovered[first].astype(int)
            while candidates.any():
                clique.append(job := int(np.argmax((gain + 1) * candidates)))
                candidates &= conflict[job]
                gain += uncovered[job]
            uncovered[np.ix_(clique, clique)] = False
            yield clique
