"""Run CP-SAT within a budget, so that Ctrl-C and the deadline both stop it."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

from ortools.sat.python import cp_model

from flowshop.errors import CheckFailed, UnsupportedInstance
from flowshop.solvers.contract import Request


class ModelTooLarge(UnsupportedInstance):
    def __init__(self, size: int, limit: int, what: str) -> None:
        super().__init__(
            f"cpsat builds no model of more than {limit:,} {what}, and this one needs {size:,}. "
            "Solvers that fit: auto"
        )


class Outcome(NamedTuple):
    solution: cp_model.CpSolver | None
    bound: int  # on the objective, which is one variable that is 0 or more


def minimise(model: cp_model.CpModel, request: Request, is_large: bool, **parameters: int) -> Outcome:
    budget = request.budget
    if budget.left <= 0:
        return Outcome(None, 0)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = request.threads
    solver.parameters.random_seed = request.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    solver.parameters.max_time_in_seconds = max(budget.seconds, 0)
    if math.isfinite(budget.work):
        solver.parameters.max_deterministic_time = budget.work
        solver.parameters.interleave_search = request.threads > 1
    if is_large:  # presolve could not be stopped in time
        parameters |= {"cp_model_presolve": False, "cp_model_probing_level": 0, "symmetry_level": 0}
    for name, value in parameters.items():
        setattr(solver.parameters, name, value)
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(solver.solve, model)
        try:
            while not search.done() and budget.seconds > 0:
                wait([search], min(budget.seconds, 0.2))
        finally:
            while not search.done():
                solver.stop_search()
                wait([search], 0.01)
    status = search.result()
    budget.spend(solver.response_proto.deterministic_time + 0.002)
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        raise CheckFailed(f"internal error: CP-SAT calls the model {solver.status_name(status)}")
    bound = max(0, solver.response_proto.inner_objective_lower_bound)
    return Outcome(None if status == cp_model.UNKNOWN else solver, bound)
