"""The supervised process. It loads solvers and does one run after another, as its supervisor orders.

It enforces no limit itself. It reports each step, so that its supervisor knows which limits apply, and what
was going on if the child has to be killed.
"""

import os
import pickle
import sys
import threading
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

from flowshop._jit.clock import on_compile
from flowshop.harness.execution import own_memory
from flowshop.harness.execution.one_run import outcome_of
from flowshop.harness.execution.protocol import (
    ChildOrder,
    ChildReport,
    Compiling,
    Done,
    ExpectModules,
    FileChanged,
    Loaded,
    Loading,
    LoadSolver,
    RunSolver,
)
from flowshop.harness.planning import bound_kinds, program_kind, solver_kinds  # noqa: F401 (for the pickles)
from flowshop.harness.planning.plan import PlannedSolver, Run
from flowshop.plugins.sources import code_digest
from flowshop.plugins.user_imports import refuse_unseen_imports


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
                self._run(Run(instance, self._solvers[solver_key], number))

    def _run(self, run: Run) -> None:
        """The solver's files are compared before and after, as a compiler may be at work on them."""
        if self._has_its_files(run.solver):
            outcome = outcome_of(run, self.tell)
            if self._has_its_files(run.solver):
                self._conclude(Done(outcome, own_memory.peak(), _left_running()))

    def _has_its_files(self, solver: PlannedSolver) -> bool:
        changed = next((file for file in solver.code.watched_files() if not file.is_unchanged()), None)
        if changed:
            self.tell(FileChanged(changed.path, is_solvers=True))
        return changed is None

    def _conclude(self, report: Loaded | Done) -> None:
        """Send an order's last report, unless a module imported meanwhile is not as the plan saw it."""
        for name in [name for name in self._unchecked if name in sys.modules]:
            file = Path(str(sys.modules[name].__file__))
            if not file.is_file() or code_digest(file.read_bytes()) != self._unchecked.pop(name):
                self.tell(FileChanged(str(file)))
                return
        self.tell(report)


def _left_running() -> bool:
    """Whether the solver left a process or a thread, which would take from the next run's time."""
    with suppress(ChildProcessError):  # raised only if this process has no child, living or ended
        os.waitpid(-1, os.WNOHANG)
        return True
    return sum(not thread.daemon for thread in threading.enumerate()) > 1
