"""The supervised process. It builds an instance, runs a solver and checks the schedule, again and again.

It enforces no limit itself. It reports each step, so that its supervisor knows which limits apply, and what
was going on if the child has to be killed.
"""

import os
import pickle
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

from flowshop._jit.clock import on_compile
from flowshop.errors import CheckFailed, UnsupportedInstance
from flowshop.families.registry import family_of
from flowshop.harness.execution import own_memory
from flowshop.harness.execution.protocol import (
    Building,
    Checking,
    ChildOrder,
    ChildReport,
    Compiling,
    Done,
    ExpectModules,
    Loaded,
    Loading,
    LoadSolver,
    ModuleChanged,
    RunSolver,
    Solving,
)
from flowshop.harness.planning import solver_kinds  # noqa: F401 (the orders' pickles need it)
from flowshop.harness.planning.plan import PlannedInstance, PlannedSolver, Run
from flowshop.harness.storage.outcome import Outcome
from flowshop.harness.storage.packing import pack_instance, pack_schedule, unpack_instance
from flowshop.model.instance import Instance
from flowshop.model.result import Result
from flowshop.model.schedule import cover_of
from flowshop.model.status import Status
from flowshop.plugins.sources import code_digest
from flowshop.plugins.user_code import describe_failure
from flowshop.plugins.user_imports import refuse_unseen_imports
from flowshop.solvers.solve import judged, with_solvers_that_fit

_Tell = Callable[[ChildReport], None]


def main() -> None:
    """Obey orders until the supervisor is gone. The first argument is the channel's file descriptor."""
    channel = Connection(int(sys.argv[1]))
    os.set_inheritable(channel.fileno(), False)  # no program that a solver starts may hold it open
    child = _Child(channel)
    on_compile(lambda begins: child.tell(Compiling(begins)))
    refuse_unseen_imports()
    with suppress(EOFError):
        while True:
            # No variable keeps the order, so that its instance is freed before the next arrives.
            child.obey(pickle.loads(channel.recv_bytes()))


class _Child:
    """What lasts from one order to the next."""

    def __init__(self, channel: Connection) -> None:
        self._channel = channel
        self._pid = os.getpid()
        self._home = os.open(".", getattr(os, "O_PATH", os.O_RDONLY))
        self._unchecked: dict[str, str] = {}  # the expected digests of the modules not yet imported
        self._solvers: dict[str, PlannedSolver] = {}  # by key

    def tell(self, report: ChildReport) -> None:
        """A fork that a solver makes has the channel too, and must not speak on it."""
        if os.getpid() == self._pid:
            self._channel.send_bytes(pickle.dumps(report))
        elif not isinstance(report, Compiling):  # the fork has returned from the solver into our code
            os._exit(0)

    def obey(self, order: ChildOrder) -> None:
        os.fchdir(self._home)  # from wherever the last solver went
        match order:
            case ExpectModules(digests):
                self._unchecked = dict(digests)
            case LoadSolver(solver):
                self._solvers[solver.key] = solver
                self.tell(Loading())
                with suppress(BaseException):  # each run meets the same fault, and reports it
                    solver.code.prepare()
                self._conclude(Loaded())
            case RunSolver(instance, solver_key, number):
                outcome = _outcome_of(Run(instance, self._solvers[solver_key], number), self.tell)
                self._conclude(Done(outcome, own_memory.peak(), _left_running()))

    def _conclude(self, report: Loaded | Done) -> None:
        """Send an order's last report, unless a module imported meanwhile is not as the plan saw it."""
        for name in [name for name in self._unchecked if name in sys.modules]:
            file = Path(str(sys.modules[name].__file__))
            if not file.is_file() or code_digest(file.read_bytes()) != self._unchecked.pop(name):
                self.tell(ModuleChanged(str(file)))
                return
        self.tell(report)


def _outcome_of(run: Run, tell: _Tell) -> Outcome:
    """Do one run. Whatever it raises, `SystemExit` too, becomes the outcome's status and message."""
    outcome = Outcome(*run.key)
    tell(Building(resident=own_memory.reset_peak()))
    try:
        _run(run, outcome, tell)
    except BaseException as error:
        outcome.status, message = _failure(error)
        outcome.message = message.encode(errors="backslashreplace").decode()  # lone surrogates are no UTF-8
    return outcome


def _run(run: Run, outcome: Outcome, tell: _Tell) -> None:
    """Fill `outcome` in step by step, so that a failure leaves what was known before it."""
    solver = run.solver
    instance = _build(run.instance, outcome)
    tell(Solving(outcome))
    try:
        answer, seconds = solver.code.attempt(instance, solver.time_limit, run.seed, solver.options)
    except UnsupportedInstance as refusal:
        raise with_solvers_that_fit(refusal, instance) from None
    outcome.seconds = seconds
    tell(Checking())
    _record(judged(instance, solver.name, answer, seconds), outcome)


def _build(planned: PlannedInstance, outcome: Outcome) -> Instance:
    if planned.read is not None:
        instance = planned.read
    else:
        family = family_of(planned.family, planned.parameters)
        if planned.stored:
            instance = unpack_instance(planned.stored)
        else:
            instance = family.draw(planned.seed)
            outcome.drawn = pack_instance(instance)
        outcome.optimum = family.optimum(instance.n)
    outcome.digest = instance.digest
    outcome.n = instance.n
    outcome.decimals = instance.decimals
    outcome.agreements = instance.agreement_count
    return instance


def _record(result: Result, outcome: Outcome) -> None:
    if result.instance.is_unit:
        cover = cover_of(result.schedule)
        outcome.paths = cover.size
        outcome.singletons = cover.count_up_to(1)
        outcome.short_paths = cover.count_up_to(2)
    outcome.schedule = pack_schedule(result.schedule)
    outcome.status = result.status
    outcome.makespan = result.makespan
    outcome.bound = result.lower_bound


def _failure(error: BaseException) -> tuple[Status, str]:
    if isinstance(error, UnsupportedInstance):
        return Status.UNSUPPORTED, str(error)
    if isinstance(error, CheckFailed):
        return Status.INVALID, str(error)
    if isinstance(error, MemoryError):
        return Status.MEMORY, "out of memory"
    return Status.ERROR, describe_failure(error)


def _left_running() -> bool:
    """Whether the solver left a process or a thread, which would take from the next run's time."""
    with suppress(ChildProcessError):  # raised only if this process has no child, living or ended
        os.waitpid(-1, os.WNOHANG)
        return True
    return sum(not thread.daemon for thread in threading.enumerate()) > 1
