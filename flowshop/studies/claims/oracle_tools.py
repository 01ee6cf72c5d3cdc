"""What the oracles have in common.

An oracle is an exact solver that a claim is held against. It shares no logic with the algorithms on trial,
and it proves its answer or raises.
"""

import numpy as np
from ortools.sat.python import cp_model

from flowshop._util.arrays import Ints
from flowshop.model.instance import Instance


def neighbour_bits(instance: Instance) -> Ints:
    """For each job, a word whose bit j is set if it agrees with job j. For at most 63 jobs."""
    jobs = np.arange(instance.n)
    agree = ~instance.in_conflict(jobs[:, None], jobs) & (jobs[:, None] != jobs)
    return agree @ (1 << jobs)


def solve_to_optimality(model: cp_model.CpModel, linearization: int) -> cp_model.CpSolver:
    """A solver that holds a proved optimum of the model.

    `linearization` is how much of the model CP-SAT puts into its linear relaxation, from 0 (none) to 2 (all).
    """
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1  # the sweep keeps the other cores busy
    solver.parameters.linearization_level = linearization
    solver.parameters.catch_sigint_signal = False
    if solver.solve(model) != cp_model.OPTIMAL:
        raise RuntimeError("CP-SAT proved no optimum")
    return solver
