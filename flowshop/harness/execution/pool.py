"""The supervised children of one machine, shared by any number of threads."""

import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path

import psutil

from flowshop.errors import InputError
from flowshop.harness.execution.supervisor import Watch, Worker
from flowshop.harness.planning.plan import Run
from flowshop.harness.planning.solver_code import built_in_solvers_in
from flowshop.harness.storage.outcome import Outcome

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def usable_memory() -> int:
    limits = [psutil.virtual_memory().total]
    for file in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(file).read_text()))
    return min(limits)


class Pool:
    """Each run takes an idle worker or starts another, once there is a core for each of its threads."""

    def __init__(self, modules: Mapping[str, str], cores: int, memory_each: float) -> None:
        """Most of `memory_each`, in bytes, is allowed to a run that has no limit of its own."""
        self._modules, self._default_memory = modules, 0.8 * memory_each
        self._cores = self._free_cores = cores
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._compiled: set[str] = set()
        self._state, self._compiling = threading.Condition(), threading.Lock()
        self._closed, self._last_used = False, time.monotonic()

    def run(self, run: Run) -> Outcome | None:
        """None if the pool was closed meanwhile, which is no fault of the solver's."""
        was_killed, false_starts = False, 0
        while True:
            with self._worker(min(run[1].threads, self._cores)) as worker:
                watch = self._attempt(worker, run) if worker else None
            if watch is None or self._closed:
                return None
            if watch.step is None:  # the child was gone before it heard of this run
                if (false_starts := false_starts + 1) > self._cores + 2:
                    raise InputError(f"no worker process starts: it {watch.outcome.message}")
            elif watch.killed_from_outside and not was_killed:
                was_killed = True
            else:
                return watch.outcome

    def _attempt(self, worker: Worker, run: Run) -> Watch:
        if run[1].key not in worker.loaded:
            # One child compiles a solver's kernels, and the others then find them in the cache.
            kernels = {"serial", *built_in_solvers_in(run[1].code)}
            with nullcontext() if kernels <= self._compiled else self._compiling:
                watch = worker.load(run)
                self._compiled |= kernels
            if not worker.is_usable:
                return watch
        return worker.run(run)

    @contextmanager
    def _worker(self, cores: int) -> Iterator[Worker | None]:
        with self._state:
            self._state.wait_for(lambda: self._closed or self._free_cores >= cores)
            worker = None if self._closed else self._idle.pop() if self._idle else self._new_worker()
            if worker:
                self._busy.add(worker)
                self._free_cores -= cores
        if worker is None:
            yield None
            return
        keep = False
        try:
            yield worker
            keep = worker.is_usable
        finally:
            with self._state:
                self._busy.remove(worker)
                self._free_cores += cores
                self._last_used = time.monotonic()
                if keep and not self._closed:
                    self._idle.append(worker)
                else:
                    worker.close()
                self._state.notify_all()

    def _new_worker(self) -> Worker:
        try:
            return Worker(self._modules, self._default_memory)
        except OSError as error:
            raise InputError(f"no worker process starts: {error.strerror}") from None

    def rest(self, after: float = 0) -> None:
        """End the idle children, if no run has ended for this many seconds."""
        with self._state:
            while self._idle and time.monotonic() - self._last_used >= after:
                self._idle.pop().close()

    def close(self) -> None:
        with self._state:
            self._closed = True
            for worker in (*self._busy, *self._idle):
                worker.stop()
            self.rest()
            self._state.notify_all()
            self._state.wait_for(lambda: not self._busy, timeout=2)
