"""Run CP-SAT within a budget, so that Ctrl-C and the deadline both stop it."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from queue import Empty, SimpleQueue
from typing import NamedTuple

from ortools.sat.python import cp_model

from flowshop.errors import SOLVERS_THAT_FIT, CheckFailed, UnsupportedInstance
from flowshop.solvers.contract import Request

_SEED_COUNT = 2**31  # CP-SAT's seed is a signed 32-bit number
_WORK_PER_CALL = 0.002  # beyond what CP-SAT counts, so that many calls on tiny models use up a budget too
_WAKE_SECONDS = 0.2  # the longest wait between two looks at the deadline and at Ctrl-C
_STOP_SECONDS = 0.01  # the wait before the order to stop is repeated

# These steps come before the search, and on a large model they cannot be stopped in time.
_NO_PRESOLVE = {"cp_model_presolve": False, "cp_model_probing_level": 0, "symmetry_level": 0}

Values = list[int]  # of a solution, in the order in which the variables were made


def too_large(size: int, limit: int, what: str) -> UnsupportedInstance:
    """The refusal of a model that would need `size` of `what`, where `limit` is the most that is built."""
    cause = f"cpsat builds no model of more than {limit:,} {what}, and this one needs {size:,}"
    return UnsupportedInstance(f"{cause}. {SOLVERS_THAT_FIT}auto")


class CpSatOutcome(NamedTuple):
    """What CP-SAT had found and proved when it stopped."""

    solution: Values | None  # the best, if there is one
    bound: int  # no solution has a lower objective


def minimise(
    model: cp_model.CpModel,
    request: Request,
    is_large: bool,
    report: Callable[[Values], None],
    **parameters: int,
) -> CpSatOutcome:
    """Search until the optimum is proved or the budget is spent.

    The model must have a solution, and its objective must be one variable that is 0 or more. One that
    `is_large` is not presolved. The `parameters` are CP-SAT's own. If somebody follows the run, `report` gets
    each solution as it is found, in the caller's thread.
    """
    budget = request.budget
    if budget.left <= 0:
        return CpSatOutcome(None, 0)
    if is_large:
        parameters |= _NO_PRESOLVE
    solver = _configured_solver(request, parameters)
    status = _run_interruptibly(solver, model, request, report)
    budget.spend(solver.response_proto.deterministic_time + _WORK_PER_CALL)
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        raise CheckFailed(f"internal error: CP-SAT calls the model {solver.status_name(status)}")
    # The inner bound is an exact integer, where `best_objective_bound` is a float.
    bound = max(0, solver.response_proto.inner_objective_lower_bound)
    return CpSatOutcome(None if status == cp_model.UNKNOWN else list(solver.response_proto.solution), bound)


def _configured_solver(request: Request, parameters: dict[str, int]) -> cp_model.CpSolver:
    budget = request.budget
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = request.threads
    solver.parameters.random_seed = request.seed % _SEED_COUNT
    solver.parameters.catch_sigint_signal = False  # else Ctrl-C would end only this search, and not the call
    solver.parameters.max_time_in_seconds = max(budget.seconds, 0)
    if math.isfinite(budget.work):
        solver.parameters.max_deterministic_time = budget.work
        solver.parameters.interleave_search = request.threads > 1  # makes a parallel search repeatable
    for name, value in parameters.items():
        setattr(solver.parameters, name, value)
    return solver


class _Collector(cp_model.CpSolverSolutionCallback):
    """Hands each solution over to the waiting thread. So CP-SAT's own threads never report, nor wait."""

    def __init__(self, solutions: "SimpleQueue[Values | None]") -> None:
        super().__init__()
        self._solutions = solutions

    def on_solution_callback(self) -> None:
        self._solutions.put(list(self.response_proto.solution))


def _run_interruptibly(
    solver: cp_model.CpSolver, model: cp_model.CpModel, request: Request, report: Callable[[Values], None]
) -> "cp_model.CpSolverStatus":  # in quotes, as OR-Tools 9.11 lacks the name
    """Solve in another thread, since Python handles Ctrl-C only while its main thread runs Python code."""
    solutions: SimpleQueue[Values | None] = SimpleQueue()  # and None after the last
    collector = None if request.progress is None else _Collector(solutions)
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(solver.solve, model, collector)
        search.add_done_callback(lambda _: solutions.put(None))
        try:
            _report_until_the_end(solutions, request, report)
        finally:
            # An order to stop is lost if the search has not yet begun, so it is repeated.
            while not search.done():
                solver.stop_search()
                wait([search], _STOP_SECONDS)
    return search.result()


def _report_until_the_end(
    solutions: "SimpleQueue[Values | None]", request: Request, report: Callable[[Values], None]
) -> None:
    """Return when the search has ended, or at the deadline."""
    while (seconds := request.budget.seconds) > 0:
        try:
            values = solutions.get(timeout=min(seconds, _WAKE_SECONDS))
        except Empty:
            request.report_if_due()
            continue
        if values is None:
            return
        report(values)
