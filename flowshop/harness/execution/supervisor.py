"""Watch one child through its runs, and end it when it passes a limit."""

import math
import pickle
import signal
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from flowshop._jit.clock import announce_compiling
from flowshop.errors import InputError
from flowshop.harness.execution.process import ChildProcess
from flowshop.harness.execution.protocol import Order, Step
from flowshop.harness.planning.plan import PlannedSolver, Run
from flowshop.harness.storage.outcome import Outcome
from flowshop.model.status import Status

MEGABYTE = 10**6
_LOOK_EVERY = 0.02  # seconds between two looks at the memory
_LOADING_SECONDS = 30  # for a solver's imports, unless its time limit is longer
_COMPILING_SECONDS = 600  # for which the clock of one order may stand still
_LEAK = 1000 * MEGABYTE  # a child that has grown by this much between runs is replaced
_FROM_OUTSIDE = (signal.SIGKILL, signal.SIGTERM, signal.SIGHUP, signal.SIGINT)


def hard_deadline(time_limit: float) -> float:
    """A solver that searches until its limit needs a moment to hand in its answer."""
    return time_limit + max(1, time_limit / 10)


@dataclass
class Watch:
    """One order to a child, and how far it has come."""

    outcome: Outcome
    solver: PlannedSolver
    allowed: float  # bytes
    step: Step | None = None
    began: float | None = None
    deadline: float = math.inf
    ceiling: float = math.inf
    compiling_since: float | None = None
    pause_left: float = _COMPILING_SECONDS
    trusts_peak: bool = False
    killed_from_outside: bool = False


class Worker:
    def __init__(self, modules: Mapping[str, str], default_memory: float) -> None:
        self._child, self._default_memory = ChildProcess(), default_memory
        self._idle_memory = 0
        self.loaded: set[str] = set()
        self.is_usable = True
        with suppress(OSError):  # the next order finds out why
            self._child.send((Order.EXPECT, modules))

    def load(self, run: Run) -> Watch:
        """Import and compile the run's solver, outside its limits. If this fails, the worker is unusable."""
        watch = Watch(Outcome(run[0].key, run[1].key), run[1], self._default_memory)
        self.loaded.add(run[1].key)
        return self._follow((Order.LOAD, run[1]), watch)

    def run(self, run: Run) -> Watch:
        planned, solver = run
        allowed = solver.memory_limit * MEGABYTE if solver.memory_limit else self._default_memory
        watch = Watch(Outcome(planned.key, solver.key), solver, allowed)
        return self._follow((Order.RUN, (planned, solver.key)), watch)

    def _follow(self, order: object, watch: Watch) -> Watch:
        next_look, looks = time.monotonic() + _LOOK_EVERY, 0
        try:
            self._child.send(order)
            while watch.step not in (Step.LOADED, Step.DONE):
                message, now = self._child.listen(_LOOK_EVERY), time.monotonic()
                if message:
                    self._note(watch, now, *message)
                elif now > watch.deadline:
                    late = f"passed the time limit of {watch.solver.time_limit:g} s"
                    cause = "never finished loading" if watch.step is Step.LOADING else late
                    return self._end(watch, Status.TIMEOUT, cause)
                elif now > next_look:
                    next_look, looks = now + _LOOK_EVERY, looks + 1
                    ceiling = watch.ceiling + (self._default_memory if watch.compiling_since else 0)
                    if self._child.memory(look_for_descendants=looks % 5 == 0) > ceiling:
                        return self._end_for_memory(watch)
        except (EOFError, OSError, pickle.UnpicklingError):
            watch.killed_from_outside = -self._child.wait() in _FROM_OUTSIDE
            self._end(watch, Status.CRASHED, self._child.last_words())
        return watch

    def _note(self, watch: Watch, now: float, number: int, news: object) -> None:
        match step := Step(number), news:
            case Step.COMPILING, True:
                watch.compiling_since, watch.trusts_peak = now, False
                watch.deadline += watch.pause_left
                if watch.step is Step.LOADING:
                    announce_compiling()
                return
            case Step.COMPILING, False:  # neither the compiler's time nor its memory is the solver's
                if watch.compiling_since is not None:
                    watch.pause_left = max(0, watch.pause_left - (now - watch.compiling_since))
                    watch.deadline -= watch.pause_left
                watch.ceiling = max(watch.ceiling, self._child.memory() + watch.allowed)
                watch.compiling_since = None
                return
            case Step.LOADING, _:
                watch.deadline = now + max(_LOADING_SECONDS, watch.solver.time_limit)
                watch.ceiling, self._idle_memory = self._child.memory() + watch.allowed, 0
            case Step.BUILDING, int(reported):
                watch.trusts_peak, held = bool(reported), reported or self._child.memory()
                watch.ceiling, self._idle_memory = held + watch.allowed, self._idle_memory or held
                self.is_usable = held < self._idle_memory + _LEAK
            case Step.SOLVING, Outcome() as so_far:
                watch.outcome, watch.began = so_far, now
                watch.deadline = now + hard_deadline(watch.solver.time_limit)
            case Step.CHECKING, _:
                watch.deadline = math.inf
            case Step.DONE, (Outcome() as outcome, int(peak), left_running):
                if watch.trusts_peak and peak > watch.ceiling:
                    self._end_for_memory(watch)
                else:
                    watch.outcome = outcome
                    self.is_usable &= not left_running
            case Step.CHANGED, file:
                raise InputError(
                    f"{file} changed while the sweep ran, and old and new results must not mix. "
                    "Finished runs are saved: run the same command again"
                )
        watch.step = step

    def _end_for_memory(self, watch: Watch) -> Watch:
        return self._end(
            watch, Status.MEMORY, f"passed the memory limit of {watch.allowed / MEGABYTE:,.0f} MB"
        )

    def _end(self, watch: Watch, status: Status, message: str) -> Watch:
        self.is_usable = False
        self.stop()
        watch.outcome.status, watch.outcome.message = status, message
        watch.outcome.seconds = watch.began and time.monotonic() - watch.began
        return watch

    def stop(self) -> None:
        self._child.stop()

    def close(self) -> None:
        self._child.close()
