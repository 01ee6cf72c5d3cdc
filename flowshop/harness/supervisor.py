"""Run solvers in child processes that are reused, and killed when they pass a limit."""

import math
import os
import pickle
import select
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from multiprocessing import Pipe
from typing import Any

import psutil

from flowshop.harness.child import Step
from flowshop.harness.outcome import Outcome
from flowshop.harness.plan import Run
from flowshop.sources import PACKAGE_ROOT
from flowshop.status import Status

_LOOK_EVERY = 0.02  # seconds between two looks at the memory
_MEGABYTE = 10**6
_BOOT = """import sys
if sys.argv[2] not in sys.path: sys.path.insert(0, sys.argv[2])
from flowshop.harness.child import main
main()"""


def hard_deadline(time_limit: float) -> float:
    """A solver that searches until its limit needs a moment to hand in its answer."""
    return time_limit + max(1, time_limit / 10)


class Worker:
    def __init__(self) -> None:
        # The guardian leads a process group, and kills it when our end of its input closes. So the
        # child and all that it starts end with this process, even if that gets no chance to clean up.
        self._guardian = subprocess.Popen(
            ["/bin/sh", "-c", "trap '' HUP INT TERM; read line; kill -9 0"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            process_group=0,
        )
        self._channel, theirs = Pipe()
        with theirs:
            self._child = subprocess.Popen(
                [sys.executable, "-P", "-u", "-c", _BOOT, str(theirs.fileno()), str(PACKAGE_ROOT)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                pass_fds=[theirs.fileno()],
                process_group=self._guardian.pid,
                env={
                    "OMP_NUM_THREADS": "1",
                    "OPENBLAS_NUM_THREADS": "1",
                    "PYTHONHASHSEED": "0",
                    **os.environ,
                },
            )
        assert self._child.stdout is not None
        self._output, self._printed = self._child.stdout.fileno(), b""
        self._events = select.poll()
        for descriptor in (self._channel.fileno(), self._output):
            self._events.register(descriptor, select.POLLIN)
        self._process, self._idle_memory = psutil.Process(self._child.pid), 0
        self._descendants: list[psutil.Process] = []
        self.is_usable = True

    def run(self, run: Run, default_memory: float) -> Outcome:
        planned, solver = run
        outcome, self._printed = Outcome(planned.key, solver.key), b""
        allowed = solver.memory_limit * _MEGABYTE if solver.memory_limit else default_memory
        too_much = f"passed the memory limit of {allowed / _MEGABYTE:,.0f} MB"
        began = deadline = ceiling = math.inf
        next_look, looks, compiling, compiled, tracks_peak = (
            time.monotonic() + _LOOK_EVERY,
            0,
            0.0,
            False,
            False,
        )
        try:
            self._channel.send_bytes(pickle.dumps(run))
            while True:
                step, news = self._listen()
                now = time.monotonic()
                if step is Step.READY:
                    tracks_peak, held = bool(news), news or self._memory()
                    ceiling, self._idle_memory = held + allowed, self._idle_memory or held
                    self.is_usable = held < self._idle_memory + 1000 * _MEGABYTE  # or else it leaks
                elif step is Step.SOLVING:
                    outcome, began, deadline = news, now, now + hard_deadline(solver.time_limit)
                elif step is Step.COMPILING:
                    # Neither the compiler's time nor its memory is the solver's.
                    if not news:
                        deadline, ceiling = deadline + now - compiling, max(ceiling, self._memory() + allowed)
                    compiling, compiled = now if news else 0.0, True
                elif step is Step.CHECKING:
                    deadline = math.inf
                elif step is Step.DONE:
                    if tracks_peak and not compiled and news[1] > ceiling:
                        return self._end(outcome, Status.MEMORY, too_much, began)
                    return news[0]
                if now > deadline and not compiling:
                    return self._end(
                        outcome, Status.TIMEOUT, f"passed the time limit of {solver.time_limit:g} s", began
                    )
                if now > next_look:
                    next_look, looks = now + _LOOK_EVERY, looks + 1
                    if self._child.poll() is not None and not self._channel.poll():
                        raise EOFError  # something that it started holds the channel open
                    if self._memory(refresh=looks % 10 == 0) > ceiling and not compiling:
                        return self._end(outcome, Status.MEMORY, too_much, began)
        except (EOFError, OSError, pickle.UnpicklingError):
            return self._end(outcome, Status.CRASHED, self._last_words(), began)

    def _listen(self) -> tuple[Step | None, Any]:
        ready = [descriptor for descriptor, _ in self._events.poll(1000 * _LOOK_EVERY)]
        if self._output in ready:
            if not (printed := os.read(self._output, 1 << 16)):
                self._events.unregister(self._output)
            self._printed = (self._printed + printed)[-300:]
        return self._channel.recv() if self._channel.fileno() in ready else (None, None)

    def _memory(self, refresh: bool = False) -> int:
        total = 0
        with suppress(psutil.Error):
            self._descendants = self._process.children(recursive=True) if refresh else self._descendants
        for process in (self._process, *self._descendants):
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total

    def _last_words(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(1)
        code = self._child.returncode
        cause = (
            f"ended by signal: {signal.strsignal(-code)}"
            if code and code < 0
            else f"exited with status {code}"
        )
        last_line = self._printed.decode(errors="replace").strip().rpartition("\n")[2]
        return f"{cause}; it last printed: {last_line}" if last_line else cause

    def _end(self, outcome: Outcome, status: Status, message: str, began: float) -> Outcome:
        self.kill()
        outcome.status, outcome.message = status, message
        outcome.seconds = time.monotonic() - began if math.isfinite(began) else None
        return outcome

    def kill(self) -> None:
        self.is_usable = False
        # Until the guardian is waited for, no other group can take its number.
        if self._guardian.returncode is None:
            with suppress(OSError):
                os.killpg(self._guardian.pid, signal.SIGKILL)
        self._child.kill()

    def close(self) -> None:
        self.kill()
        self._channel.close()
        with self._child, self._guardian:  # leaving closes their pipes and waits for them
            pass


class Pool:
    """Workers for any number of threads. Each run takes an idle one, or starts another."""

    def __init__(self, size: int) -> None:
        self._default_memory = 0.8 * psutil.virtual_memory().total / size
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._lock, self._closed = threading.Lock(), False

    def run(self, run: Run) -> Outcome | None:
        """None if the pool was closed meanwhile, which is no fault of the solver's."""
        with self._lock:
            if self._closed:
                return None
            self._busy.add(worker := self._idle.pop() if self._idle else Worker())
        finished = False
        try:
            outcome, finished = worker.run(run, self._default_memory), True
        finally:
            with self._lock:
                self._busy.remove(worker)
                if finished and worker.is_usable and not self._closed:
                    self._idle.append(worker)
                else:
                    worker.close()
        return None if self._closed else outcome

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._busy:
                worker.kill()
            while self._idle:
                self._idle.pop().close()
