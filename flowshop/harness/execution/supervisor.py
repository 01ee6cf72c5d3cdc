"""Watch one child through its runs, and end it when it passes a limit.

The method is a watchdog. Each report of the child moves a deadline or a ceiling on its memory. Whenever the
child is silent for a moment, the supervisor compares those with the clock and with a sample of the memory.
"""

import math
import pickle
import socket
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from flowshop._jit.clock import announce_compiling
from flowshop.errors import InputError
from flowshop.harness.execution.process import ChildProcess
from flowshop.harness.execution.protocol import (
    Building,
    Checking,
    ChildOrder,
    ChildReport,
    Compiling,
    Done,
    Drawing,
    Drawn,
    ExpectModules,
    FileChanged,
    Improved,
    Loaded,
    Loading,
    LoadSolver,
    RunSolver,
    Solving,
)
from flowshop.harness.planning.plan import Run
from flowshop.harness.storage.outcome import Outcome
from flowshop.model.status import Status
from flowshop.solvers.limits import hard_deadline, stopped_at

MEGABYTE = 10**6
_SAMPLE_EVERY = 0.02  # seconds; less would catch a run that grows sooner, and take more of its core
_SAMPLES_PER_SEARCH = 5  # for the child's descendants, as a search goes through all the system's processes
_LOADING_SECONDS = 30  # for a solver's imports, unless its time limit is longer
_DRAWING_SECONDS = 30  # for one call of a user's family, with its imports, unless the time limit is longer
_COMPILING_SECONDS = 600  # for which the clock of one order may stand still, lest a compiler hang for ever
_LEAK = 1000 * MEGABYTE  # a child that has grown by this much between runs is replaced


@dataclass
class OrderState:
    """How far one order to a child has come. Moments are on the monotonic clock, and memory is in bytes."""

    outcome: Outcome
    time_limit: float
    allowance: float  # the memory that the order may add to the child's
    step: ChildReport | None = None  # the last report other than `Compiling`
    best_so_far: Outcome | None = None
    solving_since: float | None = None
    compiling_since: float | None = None
    deadline: float = math.inf
    pause_left: float = _COMPILING_SECONDS
    ceiling: float = math.inf  # on the memory of the child and its descendants together
    trusts_peak: bool = False  # whether the peak that the child reports is the run's own
    killed_from_outside: bool = False


class Supervisor:
    """One child's keeper, for one thread at a time. Any thread may call `stop`.

    Attributes
    ----------
    loaded
        The keys of the solvers that the child was told to load.
    is_usable
        Whether the child may be given another run.
    """

    def __init__(self, modules: Mapping[str, str], default_memory: float) -> None:
        self._child = ChildProcess()
        self._default_memory = default_memory
        self._idle_memory = 0  # what the child held before its first run since it last loaded a solver
        self.loaded: set[str] = set()
        self.is_usable = True
        with suppress(OSError):  # the next order finds out why
            self._child.send(ExpectModules(modules))

    def load(self, run: Run) -> OrderState:
        """Import and compile the run's solver, outside its limits. That may leave the child unusable."""
        state = OrderState(Outcome(*run.key), run.solver.time_limit, self._default_memory)
        self.loaded.add(run.solver.key)
        self._follow(LoadSolver(run.solver), state)
        return state

    def run(self, run: Run) -> OrderState:
        """Do a run whose solver is loaded."""
        limit = run.solver.memory_limit
        allowance = limit * MEGABYTE if limit else self._default_memory
        state = OrderState(Outcome(*run.key), run.solver.time_limit, allowance)
        self._follow(RunSolver(run.instance, run.solver.key, run.number), state)
        return state

    def _follow(self, order: ChildOrder, state: OrderState) -> None:
        """Send an order, and watch until the child has carried it out, passed a limit or died.

        Reports come before limits, so that an answer that is waiting counts even if we are late to read it.
        """
        next_sample = time.monotonic() + _SAMPLE_EVERY
        samples = 0
        try:
            self._child.send(order)
            while not isinstance(state.step, Loaded | Done):
                report = self._child.listen(_SAMPLE_EVERY)
                now = time.monotonic()
                if report is not None:
                    self._note(report, state, now)
                    if not isinstance(report, Improved):  # of which a solver may send one after another
                        continue
                if now > state.deadline:
                    self._end_for_time(state)
                    return
                if now > next_sample:
                    next_sample = now + _SAMPLE_EVERY
                    samples += 1
                    if self._is_above_ceiling(state, find_descendants=samples % _SAMPLES_PER_SEARCH == 0):
                        self._end_for_memory(state)
                        return
        except (EOFError, OSError, pickle.UnpicklingError):
            state.killed_from_outside = self._child.was_killed()
            self._end(state, Status.CRASHED, self._child.last_words())

    def _is_above_ceiling(self, state: OrderState, find_descendants: bool) -> bool:
        for_compiler = self._default_memory if state.compiling_since else 0
        return self._child.memory(find_descendants) > state.ceiling + for_compiler

    def _note(self, report: ChildReport, state: OrderState, now: float) -> None:
        """Set the limits for the step that the child has reached."""
        match report:
            case Compiling(begins=True):
                self._pause(state, now)
                return
            case Compiling(begins=False):
                self._resume(state, now)
                return
            case Improved(so_far):
                state.best_so_far = so_far
                return
            case Loading():
                state.deadline = now + max(_LOADING_SECONDS, state.time_limit)
                state.ceiling = self._child.memory() + state.allowance
                self._idle_memory = 0  # what the new solver's imports add is no leak
            case Building(resident):
                held = resident or self._child.memory()
                state.trusts_peak = resident is not None
                state.ceiling = held + state.allowance
                self._idle_memory = self._idle_memory or held
                self.is_usable = held < self._idle_memory + _LEAK
            case Drawing():
                state.deadline = now + max(_DRAWING_SECONDS, state.time_limit)
            case Solving(so_far):
                state.outcome = so_far
                state.solving_since = now
                state.deadline = now + hard_deadline(state.time_limit)
            case Drawn() | Checking():
                state.deadline = math.inf
            case Done(outcome, peak, left_running):
                if state.trusts_peak and peak > state.ceiling:
                    self._end_for_memory(state)
                else:
                    state.outcome = outcome
                    self.is_usable = self.is_usable and not left_running
            case FileChanged(file, is_solvers=True):
                raise InputError(
                    f"{file} on {socket.gethostname()} is missing or is not the file that the sweep began "
                    "with, and old and new results must not mix. Each machine needs the same file there. "
                    "Finished runs are saved: run the same command again"
                )
            case FileChanged(file):
                raise InputError(
                    f"{file} changed while the sweep ran, and old and new results must not mix. "
                    "Finished runs are saved: run the same command again"
                )
        state.step = report

    def _pause(self, state: OrderState, now: float) -> None:
        """Neither the compiler's time nor its memory is the solver's. Lend all the pause that is left."""
        state.compiling_since = now
        state.deadline += state.pause_left
        state.trusts_peak = False
        if isinstance(state.step, Loading):
            announce_compiling()

    def _resume(self, state: OrderState, now: float) -> None:
        """Take back the pause that was not used, and allow the memory anew on top of the compiler's."""
        if state.compiling_since is not None:
            state.pause_left = max(0, state.pause_left - (now - state.compiling_since))
            state.deadline -= state.pause_left
        state.compiling_since = None
        state.ceiling = max(state.ceiling, self._child.memory() + state.allowance)

    def _end_for_time(self, state: OrderState) -> None:
        if isinstance(state.step, Loading):
            self._end(state, Status.TIMEOUT, "never finished loading")
        elif isinstance(state.step, Drawing):
            allowed = max(_DRAWING_SECONDS, state.time_limit)
            self._end(
                state, Status.TIMEOUT, f"gave no instance in {allowed:g} s. A longer time_limit allows more"
            )
        else:
            self._end(state, Status.TIMEOUT, f"passed the time limit of {state.time_limit:g} s")
        if state.best_so_far:
            ended = state.outcome
            message = stopped_at(state.time_limit)
            state.outcome = replace(
                state.best_so_far, message=message, seconds=ended.seconds, drawn=ended.drawn
            )

    def _end_for_memory(self, state: OrderState) -> None:
        self._end(state, Status.MEMORY, f"passed the memory limit of {state.allowance / MEGABYTE:,.0f} MB")

    def _end(self, state: OrderState, status: Status, message: str) -> None:
        """Give the child up, and complete the outcome in its place."""
        self.is_usable = False
        self.stop()
        state.outcome.status = status
        state.outcome.message = message
        if isinstance(state.step, Drawing):
            state.outcome.message = f"the family {state.step.family}: {message}"
        if state.solving_since is not None:
            state.outcome.seconds = time.monotonic() - state.solving_since

    def stop(self) -> None:
        """Have the child killed, without waiting for that."""
        self._child.stop()

    def close(self) -> None:
        """Have the child killed, and wait until it and all that it started are gone."""
        self._child.close()
