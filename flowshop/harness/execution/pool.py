"""The supervised children of one machine, shared by any number of threads.

We have a pool of our own because those of joblib, multiprocessing and concurrent.futures offer no way to
kill the one task that passes its limit of time or memory, and to let the others go on.
"""

import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext

from flowshop.errors import InputError
from flowshop.harness.execution.posix import require_posix
from flowshop.harness.execution.supervisor import OrderState, Supervisor
from flowshop.harness.planning.plan import Run
from flowshop.harness.storage.outcome import Outcome

_RUN_SHARE = 0.8  # of the memory; the rest is for the idle children, the sweep and the system
_SPARE_STARTS = 2  # new children that may fail for one run, beside the idle ones, which may all be dead
_CLOSING_SECONDS = 2  # for the busy threads to clear up, and short enough not to hold up Ctrl-C


class Pool:
    """Each run takes an idle child or starts another, once there is a core for each of its threads.

    Parameters
    ----------
    modules
        The digests that the children's modules must have, as in `Plan.modules`.
    cores
        How many threads the runs may have together.
    memory_each
        Each child's part of the memory, in bytes. A run without a limit of its own may use most of that.
    """

    def __init__(self, modules: Mapping[str, str], cores: int, memory_each: float) -> None:
        require_posix()
        self._modules = modules
        self._cores = cores
        self._default_memory = _RUN_SHARE * memory_each

        self._compiling = threading.Lock()
        self._compiled: set[str] = set()  # the built-in solvers that some child has had its turn to compile

        self._state = threading.Condition()  # guards changes to all that follows
        self._free_cores = cores
        self._idle: list[Supervisor] = []
        self._busy: set[Supervisor] = set()
        self._last_used = time.monotonic()
        self._closed = False

    def run(self, run: Run) -> Outcome | None:
        """Do a run. The result is None if the pool was closed meanwhile, which is no fault of the solver's.

        The run is tried again if its child was dead before it began, and once if its child is killed from
        outside, say by a system that is short of memory.
        """
        false_starts = 0
        was_killed = False
        while True:
            with self._borrowed(min(run.solver.threads, self._cores)) as supervisor:
                state = self._attempt(supervisor, run) if supervisor else None
            if state is None or self._closed:
                return None
            if state.step is None:
                false_starts += 1
                if false_starts > self._cores + _SPARE_STARTS:
                    raise InputError(f"no worker process starts: it {state.outcome.message}")
            elif state.killed_from_outside and not was_killed:
                was_killed = True
            else:
                return state.outcome

    def _attempt(self, supervisor: Supervisor, run: Run) -> OrderState:
        if run.solver.key not in supervisor.loaded:
            # One child compiles a solver's kernels, and the others then find them in the cache.
            needed = {"serial", *run.solver.code.built_in_solvers()}  # every warm-up runs `serial`
            with nullcontext() if needed <= self._compiled else self._compiling:
                state = supervisor.load(run)
                self._compiled |= needed
            if not supervisor.is_usable:
                return state
        return supervisor.run(run)

    @contextmanager
    def _borrowed(self, cores: int) -> Iterator[Supervisor | None]:
        """A supervisor and this many cores for the time of the block, or None if the pool is closed."""
        supervisor = self._take(cores)
        if supervisor is None:
            yield None
            return
        keep = False  # after an exception, nobody knows what the child is doing
        try:
            yield supervisor
            keep = supervisor.is_usable
        finally:
            self._give_back(supervisor, cores, keep)

    def _take(self, cores: int) -> Supervisor | None:
        with self._state:
            self._state.wait_for(lambda: self._closed or self._free_cores >= cores)
            if self._closed:
                return None
            supervisor = self._idle.pop() if self._idle else self._new_supervisor()
            self._busy.add(supervisor)
            self._free_cores -= cores
            return supervisor

    def _give_back(self, supervisor: Supervisor, cores: int, keep: bool) -> None:
        with self._state:
            self._busy.remove(supervisor)
            self._free_cores += cores
            self._last_used = time.monotonic()
            if keep and not self._closed:
                self._idle.append(supervisor)
            else:
                supervisor.close()
            self._state.notify_all()

    def _new_supervisor(self) -> Supervisor:
        try:
            return Supervisor(self._modules, self._default_memory)
        except OSError as error:
            raise InputError(f"no worker process starts: {error.strerror}") from None

    def end_idle(self, after: float = 0) -> None:
        """End the idle children, if no run has ended for this many seconds."""
        with self._state:
            while self._idle and time.monotonic() - self._last_used >= after:
                self._idle.pop().close()

    def close(self) -> None:
        """Kill every child. Each `run` that is under way or waiting then returns None."""
        with self._state:
            self._closed = True
            for supervisor in (*self._busy, *self._idle):
                supervisor.stop()
            self.end_idle()
            self._state.notify_all()
            self._state.wait_for(lambda: not self._busy, timeout=_CLOSING_SECONDS)
