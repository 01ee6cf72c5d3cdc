"""Measure candidates in supervised children, and keep the worst one."""

import threading
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from flowshop.errors import CheckFailed
from flowshop.formats.jobs.json_instance import instance_json
from flowshop.harness.execution.pool import Pool, usable_memory
from flowshop.harness.planning.plan import PlannedInstance, PlannedSolver, Run
from flowshop.harness.planning.planner import planned_solvers
from flowshop.harness.storage.outcome import Outcome
from flowshop.model.status import Status
from flowshop.studies.worst_case.space import Candidate, Space

# Work for the reference: a glance for a schedule to compare with, and a proof for a would-be record.
_GLANCE, _PROOF = 0.004, 1.0
_PATIENCE = 60  # seconds for either


class Closed(Exception):
    """The hunt was stopped from outside while this run went on."""


@dataclass(frozen=True)
class Trial:
    candidate: Candidate
    own: Outcome
    best: Outcome  # the shortest schedule known
    bound: int

    @property
    def ratio(self) -> Fraction:
        """To the optimum if that is proved, and else no more than that."""
        return ratio_of(self.own.makespan, self.best.makespan)

    @property
    def is_proved(self) -> bool:
        return self.best.makespan == self.bound


class Failure(NamedTuple):
    candidate: Candidate
    outcome: Outcome


def ratio_of(makespan: int | None, base: int | None) -> Fraction:
    assert makespan is not None and base is not None
    # A base of zero means that all times are zero, where no ratio is defined.
    return Fraction(makespan, base) if base else Fraction(1)


class Referee:
    """Any number of threads may share one."""

    def __init__(
        self, space: Space, entry: dict[str, Any], claim: Fraction | None, limits: dict[str, Any], jobs: int
    ) -> None:
        (self.solver,) = planned_solvers(entry, limits, Path())
        self.claim, solver = claim, entry["solver"]
        # A solver that proves bounds by search is held against the other one that does.
        self._proves = solver in ("auto", "cpsat")
        exact = {"solver": "cpsat" if solver == "auto" else "auto", "work_limit": [_GLANCE, _PROOF]}
        patience = {"time_limit": _PATIENCE, "memory_limit": None}
        self._glance, self._proof = planned_solvers(exact, patience, Path())
        self._space, self._pool, self._lock = space, Pool({}, jobs, usable_memory() / jobs), threading.Lock()
        self.worst: Trial | None = None
        self.failure: Failure | None = None  # the first, or the first infeasible schedule
        self.counts = Counter[str]()

    def get_ready(self, candidate: Candidate) -> None:
        """Start a child and compile."""
        for solver in (self._glance, self._proof):
            self._run(solver, candidate)

    def measure(self, candidate: Candidate, wanted: Fraction | float, prove: bool = False) -> Trial | None:
        """None if the solver fails, or if the ratio is surely below `wanted`."""
        own = self._run(self.solver, candidate)
        self._count("tried")
        if own.makespan is None or own.bound is None:
            self._note_failure(Failure(candidate, own))
            return None
        trial = Trial(candidate, own, own, min(own.bound, 1) if self._proves else own.bound)
        if self._is_open(trial, wanted):
            trial = self._refined(trial, self._glance)
        if self._is_open(trial, wanted) and (prove or (self._is_record(trial) and not self.refutes(trial))):
            trial = self._refined(trial, self._proof)
            if not trial.is_proved:
                self._count("unproved")
        with self._lock:
            if self.counts_as_found(trial) and self._is_record(trial):
                self.worst = trial
        return trial if trial.ratio >= wanted else None

    def _is_open(self, trial: Trial, wanted: Fraction | float) -> bool:
        return not trial.is_proved and ratio_of(trial.own.makespan, trial.bound) >= wanted

    def refutes(self, trial: Trial | None) -> bool:
        return bool(trial and self.claim and trial.ratio > self.claim)

    def counts_as_found(self, trial: Trial) -> bool:
        """Two checked schedules refute a claim, even where the shorter is not known to be optimal."""
        return trial.is_proved or self.refutes(trial)

    def _refined(self, trial: Trial, reference: PlannedSolver) -> Trial:
        found = self._run(reference, trial.candidate)
        if found.status is Status.INVALID:
            raise CheckFailed(f"{reference.name}, the reference of the hunt: {found.message}")
        if found.makespan is None or found.bound is None:
            return trial
        best = min(trial.best, found, key=lambda run: run.makespan or 0)
        if (best.makespan or 0) < (bound := max(trial.bound, trial.own.bound or 0, found.bound)):
            instance = instance_json(self._space.instance(trial.candidate))
            raise CheckFailed(f"a makespan of {best.makespan} lies below the bound {bound} on {instance}")
        return Trial(trial.candidate, trial.own, best, max(trial.bound, found.bound))

    def _is_record(self, trial: Trial) -> bool:
        return self.worst is None or trial.ratio > self.worst.ratio

    def _note_failure(self, failure: Failure) -> None:
        self._count("failed")
        with self._lock:
            if not self.failure or (failure.outcome.status is Status.INVALID and not self.caught_infeasible):
                self.failure = failure

    @property
    def caught_infeasible(self) -> bool:
        return self.failure is not None and self.failure.outcome.status is Status.INVALID

    def _count(self, what: str) -> None:
        with self._lock:
            self.counts[what] += 1

    def _run(self, solver: PlannedSolver, candidate: Candidate) -> Outcome:
        instance = self._space.instance(candidate)
        planned = PlannedInstance("", "", "file", {}, 0, candidate.seed, None, read=instance)
        if (outcome := self._pool.run(Run(planned, solver))) is None:
            raise Closed
        return outcome

    def close(self) -> None:
        self._pool.close()
