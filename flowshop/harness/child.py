"""The supervised process. It builds an instance, runs a solver and checks the schedule, again and again.

It reports each step, so that its supervisor knows what was going on if it has to be killed.
"""

import os
import pickle
import re
import sys
from contextlib import suppress
from enum import Enum, auto
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path

from flowshop.errors import CheckFailed, UnsupportedInstance
from flowshop.generators.families import family_of
from flowshop.harness.outcome import Outcome, pack
from flowshop.harness.plan import PlannedInstance, PlannedSolver
from flowshop.jit import on_compile
from flowshop.model.instance import Instance
from flowshop.model.schedule import cover_of
from flowshop.solvers.registry import SOLVERS
from flowshop.solvers.solve import attempt, judged
from flowshop.solvers.user_code import describe_failure
from flowshop.status import Status


class Step(Enum):
    READY = auto()  # comes with the memory that is not the run's, if peaks are tracked
    SOLVING = auto()  # comes with the outcome so far, and starts the clock
    COMPILING = auto()  # comes with whether it begins or ends
    CHECKING = auto()
    DONE = auto()  # comes with the outcome, and the most memory that the process held


def main() -> None:
    parent = Connection(int(sys.argv[1]))
    os.set_inheritable(parent.fileno(), False)
    on_compile(lambda begins: parent.send((Step.COMPILING, begins)))
    me = os.getpid()
    with suppress(EOFError):
        while True:
            planned, solver = pickle.loads(parent.recv_bytes())
            outcome = Outcome(planned.key, solver.key)
            try:
                _run(planned, solver, outcome, parent)
            except BaseException as error:
                outcome.status, outcome.message = _failure(error)
            if os.getpid() != me:  # a fork that the solver left running
                os._exit(0)
            parent.send((Step.DONE, (outcome, _memory("VmHWM"))))
            del planned, solver, outcome


def _run(planned: PlannedInstance, solver: PlannedSolver, outcome: Outcome, parent: Connection) -> None:
    if isinstance(solver.code, str):
        import_module(SOLVERS[solver.code].module)
    parent.send((Step.READY, _memory("VmRSS") if _reset_peak_memory() else None))
    instance = _build(planned, outcome)
    # A user's code could alter its instance, so the checker gets another copy.
    pristine = instance if isinstance(solver.code, str) else pickle.loads(pickle.dumps(instance))
    parent.send((Step.SOLVING, outcome))
    seed = planned.seed if solver.seed is None else solver.seed
    function = solver.code if isinstance(solver.code, str) else solver.code.load()
    answer, outcome.seconds = attempt(instance, function, solver.time_limit, seed, solver.options)
    parent.send((Step.CHECKING, None))
    result = judged(pristine, solver.name, answer, outcome.seconds)
    if pristine.is_unit:
        cover = cover_of(result.schedule)
        outcome.paths = len(cover.offsets) - 1
        outcome.singletons, outcome.short_paths = cover.count_up_to(1), cover.count_up_to(2)
    outcome.schedule = pack(result.schedule)
    outcome.status, outcome.makespan, outcome.bound = result.status, result.makespan, result.lower_bound


def _build(planned: PlannedInstance, outcome: Outcome) -> Instance:
    if planned.read is not None:
        instance = planned.read
    else:
        family = family_of(planned.family, planned.parameters)
        instance = family.draw(planned.seed)
        outcome.optimum = family.optimum(instance.n)
    outcome.digest, outcome.n, outcome.decimals = instance._digest, instance.n, instance.decimals
    outcome.agreements = instance._agreement_count
    return instance


def _failure(error: BaseException) -> tuple[Status, str]:
    if isinstance(error, UnsupportedInstance):
        return Status.UNSUPPORTED, str(error)
    if isinstance(error, CheckFailed):
        return Status.INVALID, str(error)
    if isinstance(error, MemoryError):
        return Status.MEMORY, "out of memory"
    return Status.ERROR, describe_failure(error)


def _reset_peak_memory() -> bool:
    """Where the system allows this, a peak between two of the supervisor's looks is caught too."""
    try:
        return bool(Path("/proc/self/clear_refs").write_bytes(b"5"))
    except OSError:
        return False


def _memory(kind: str) -> int:
    with suppress(OSError):
        if found := re.search(rf"{kind}:\s*(\d+)", Path("/proc/self/status").read_text(errors="replace")):
            return 1024 * int(found[1])
    return 0
