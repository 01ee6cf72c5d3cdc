"""The supervised process. It builds an instance, runs a solver and checks the schedule, again and again.

It reports each step, so that its supervisor knows what was going on if it has to be killed.
"""

import os
import pickle
import random
import re
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

import numpy as np

from flowshop._jit.clock import on_compile
from flowshop.errors import CheckFailed, UnsupportedInstance
from flowshop.families.registry import family_of
from flowshop.harness.execution.protocol import Order, Step
from flowshop.harness.planning.plan import PlannedInstance, PlannedSolver
from flowshop.harness.planning.solver_code import built_in_solvers_in
from flowshop.harness.storage.outcome import Outcome, pack
from flowshop.model.instance import Instance
from flowshop.model.schedule import cover_of
from flowshop.model.status import Status
from flowshop.plugins.sources import code_digest
from flowshop.plugins.user_code import describe_failure
from flowshop.plugins.user_imports import refuse_unseen_imports
from flowshop.solvers.solve import attempt, judged
from flowshop.solvers.warm_up import warm_up

Tell = Callable[[Step, object], None]
_CLEAR_PEAK, _STATUS = Path("/proc/self/clear_refs"), Path("/proc/self/status")


def main() -> None:
    parent, me = Connection(int(sys.argv[1])), os.getpid()
    os.set_inheritable(parent.fileno(), False)

    def tell(step: Step, news: object) -> None:
        if os.getpid() == me:
            parent.send_bytes(pickle.dumps((int(step), news)))
        elif step is not Step.COMPILING:  # a fork that returned from the solver
            os._exit(0)

    on_compile(lambda begins: tell(Step.COMPILING, begins))
    refuse_unseen_imports()
    home = os.open(".", getattr(os, "O_PATH", os.O_RDONLY))
    unchecked: dict[str, str] = {}
    solvers: dict[str, PlannedSolver] = {}
    with suppress(EOFError):
        while True:
            order, content = pickle.loads(parent.recv_bytes())
            os.fchdir(home)  # wherever the last solver went
            if order is Order.EXPECT:
                unchecked = content
                continue
            if order is Order.LOAD:
                solvers[content.key] = content
                tell(Step.LOADING, None)
                _load(content)
                last_message: tuple[Step, object] = Step.LOADED, None
            else:
                outcome = _outcome_of(content[0], solvers[content[1]], tell)
                last_message = Step.DONE, (outcome, _memory(b"VmHWM"), _left_running())
            if changed := _changed_module(unchecked):
                last_message = Step.CHANGED, changed
            tell(*last_message)
            del content, last_message


def _changed_module(unchecked: dict[str, str]) -> str | None:
    """Compare the package's modules that were imported since the last call with what the plan saw."""
    for name in [name for name in unchecked if name in sys.modules]:
        file = Path(str(sys.modules[name].__file__))
        if not file.is_file() or code_digest(file.read_bytes()) != unchecked.pop(name):
            return str(file)
    return None


def _load(solver: PlannedSolver) -> None:
    """Spend the time and the memory of a first use, which would else be charged to whichever run is first."""
    with suppress(BaseException):  # each run meets the same fault, and reports it
        warm_up(built_in_solvers_in(solver.code))
        if not isinstance(solver.code, str):
            _seed_globally(0)
            solver.code.load()


def _outcome_of(planned: PlannedInstance, solver: PlannedSolver, tell: Tell) -> Outcome:
    outcome = Outcome(planned.key, solver.key)
    tell(Step.BUILDING, _memory(b"VmRSS") if _reset_peak_memory() else 0)
    try:
        _run(planned, solver, outcome, tell)
    except BaseException as error:
        outcome.status, message = _failure(error)
        outcome.message = message.encode(errors="backslashreplace").decode()
    return outcome


def _run(planned: PlannedInstance, solver: PlannedSolver, outcome: Outcome, tell: Tell) -> None:
    instance = pristine = _build(planned, outcome)
    seed = planned.seed if solver.seed is None else solver.seed
    tell(Step.SOLVING, outcome)
    function = solver.code if isinstance(solver.code, str) else solver.code.load()
    if not isinstance(function, str):
        instance = pickle.loads(pickle.dumps(pristine))  # a user's code could alter it
        _seed_globally(seed)
    answer, outcome.seconds = attempt(instance, function, solver.time_limit, seed, solver.options)
    tell(Step.CHECKING, None)
    result = judged(pristine, solver.name, answer, outcome.seconds)
    if pristine.is_unit:
        cover = cover_of(result.schedule)
        outcome.paths = cover.size
        outcome.singletons, outcome.short_paths = cover.count_up_to(1), cover.count_up_to(2)
    outcome.schedule = pack(result.schedule)
    outcome.status, outcome.makespan, outcome.bound = result.status, result.makespan, result.lower_bound


def _seed_globally(seed: int) -> None:
    """Else a solver that draws from the global generators would depend on the runs before it."""
    random.seed(seed)
    np.random.seed(seed % 2**32)


def _left_running() -> bool:
    """Whether the solver left a process or a thread, which would take from the next run's time."""
    with suppress(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)
        return True
    return sum(not thread.daemon for thread in threading.enumerate()) > 1


def _build(planned: PlannedInstance, outcome: Outcome) -> Instance:
    if planned.read is not None:
        instance = planned.read
    else:
        family = family_of(planned.family, planned.parameters)
        instance = family.draw(planned.seed)
        outcome.optimum = family.optimum(instance.n)
    outcome.digest, outcome.n, outcome.decimals = instance.digest, instance.n, instance.decimals
    outcome.agreements = instance.agreement_count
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
        with _CLEAR_PEAK.open("wb", buffering=0) as file:
            return bool(file.write(b"5"))
    except OSError:
        return False


def _memory(kind: bytes) -> int:
    with suppress(OSError), _STATUS.open("rb", buffering=0) as file:
        if found := re.search(kind + rb":\s*(\d+)", file.read(1 << 14)):
            return 1024 * int(found[1])
    return 0
