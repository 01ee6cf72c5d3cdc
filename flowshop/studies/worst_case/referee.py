"""Measure a solver's ratio on candidates, and keep the worst one.

Every run is made in a supervised child and checked, as in a sweep. The optimum is the dear part of a ratio,
so a reference solver closes in on it in stages, and only while the answer still matters:

1. The solver's own run gives a makespan and a lower bound. The ratio is at most their quotient.
2. A glance of the reference gives another schedule and another bound. The ratio is at least the solver's
   makespan over the shorter of the two.
3. A proof is a longer run of the reference, for a candidate that would be the worst so far.

A bound that a user's solver claims proves nothing here. It is on trial: one that lies above a checked
schedule makes its run invalid, which ends the hunt.
"""

import threading
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from flowshop.errors import CheckFailed
from flowshop.formats.jobs.json_instance import instance_json
from flowshop.harness.capacity import usable_memory
from flowshop.harness.execution.pool import Pool
from flowshop.harness.planning.entries import planned_solvers
from flowshop.harness.planning.plan import PlannedSolver, Run, instance_at_hand
from flowshop.harness.storage.outcome import Outcome
from flowshop.model.status import Status
from flowshop.solvers.registry import SOLVERS, SolverRecord
from flowshop.studies.worst_case.settings import built_in_record
from flowshop.studies.worst_case.space import Candidate, Space

# It picks the method that fits each kind of instance.
_USUAL_REFERENCE = SOLVERS["auto"]
# The reference's `work_limit`: counted work, so that a ratio does not depend on the machine's load. Most
# candidates may need a glance, so it is short. A longer proof would leave fewer optima unproved, and less
# time for the search. Both values are judgements.
_GLANCE_WORK = 0.004
_PROOF_WORK = 1.0
# Only a safety net: the work limit is meant to end the reference long before.
_REFERENCE_SECONDS = 60


class RefereeClosed(Exception):
    """The hunt was stopped from outside during a run. This ends the thread that waited for that run."""


@dataclass(frozen=True)
class Trial:
    """What is known of the solver on one candidate. The optimum lies from `bound` to `best.makespan`."""

    candidate: Candidate
    own: Outcome  # the run of the hunted solver
    best: Outcome  # the run with the shortest schedule, which may be `own`
    bound: int

    @property
    def ratio(self) -> Fraction:
        """The true ratio if the optimum is proved, and else a lower bound on it."""
        return ratio_of(self.own.makespan, self.best.makespan)

    @property
    def is_proved(self) -> bool:
        return self.best.makespan == self.bound

    @property
    def has_false_bound(self) -> bool:
        """Whether the hunted solver claims a lower bound above a checked schedule."""
        return (self.own.claimed_bound or 0) > (self.best.makespan or 0)

    @property
    def has_open_bound(self) -> bool:
        """Whether its claimed bound is neither proved nor refuted."""
        return (self.own.claimed_bound or 0) > self.bound and not self.has_false_bound

    def may_yet_reach(self, wanted: Fraction | float) -> bool:
        """Whether the optimum is still open, and the bound leaves room for a ratio of `wanted`."""
        return not self.is_proved and ratio_of(self.own.makespan, self.bound) >= wanted


class FailedRun(NamedTuple):
    """A run of the hunted solver that gave no feasible schedule, or a false bound."""

    candidate: Candidate
    outcome: Outcome


@dataclass
class RunCounts:
    """The runs of the hunted solver so far. Both `failed` and `unproved` are among those `tried`."""

    tried: int = 0
    failed: int = 0  # without a feasible schedule
    unproved: int = 0  # a proof of the optimum was tried, and did not finish


def ratio_of(makespan: int | None, base: int | None) -> Fraction:
    """The exact quotient. A base of zero means that all times are zero, which counts as the ratio 1."""
    assert makespan is not None and base is not None
    return Fraction(makespan, base) if base else Fraction(1)


def reference_for(hunted: SolverRecord | None) -> SolverRecord:
    """The solver that supplies the optima, which is never the hunted one. None stands for a user's solver."""
    if hunted is not _USUAL_REFERENCE:
        return _USUAL_REFERENCE
    return next(other for other in SOLVERS.values() if other.proves_by_search and other is not hunted)


class Referee:
    """Runs the hunted solver and its reference. Any number of threads may share one.

    Parameters
    ----------
    space
        Where the candidates come from.
    entry
        The hunted solver with its options, as a sweep's config would list it.
    claim
        The ratio to refute, if there is one.
    limits
        The `time_limit` and `memory_limit` of each run of that solver.
    jobs
        How many runs may go on at once.

    Attributes
    ----------
    worst
        Of the trials that count as found, the first with the largest ratio.
    failure
        The first run with an infeasible schedule or a false bound, or else the first that failed at all.
    """

    def __init__(
        self, space: Space, entry: dict[str, Any], claim: Fraction | None, limits: dict[str, Any], jobs: int
    ) -> None:
        (self.solver,) = planned_solvers(entry, limits, Path(), is_stored=False)
        self.claim = claim
        self.worst: Trial | None = None
        self.failure: FailedRun | None = None
        self.counts = RunCounts()

        hunted = built_in_record(entry.get("solver"))
        self._doubts_own_bound = hunted is not None and hunted.proves_by_search
        reference = {"solver": reference_for(hunted).name, "work_limit": [_GLANCE_WORK, _PROOF_WORK]}
        reference_limits = {"time_limit": _REFERENCE_SECONDS, "memory_limit": None}
        self._glance, self._proof = planned_solvers(reference, reference_limits, Path())

        self._space = space
        self._pool = Pool({}, jobs, usable_memory() / jobs)
        self._lock = threading.Lock()  # held to write `worst`, `failure` and `counts`

    def warm_up(self, candidate: Candidate) -> None:
        """Start a child and compile the reference, before the hunt's clock starts."""
        for reference in (self._glance, self._proof):
            self._run(reference, candidate)

    def measure(self, candidate: Candidate, wanted: Fraction | float, prove: bool = False) -> Trial | None:
        """Run the solver on a candidate, and return its trial if that shows a ratio of `wanted` or more.

        None if it does not, or if the solver fails. While the candidate may yet reach `wanted`, a proof of
        its optimum is tried if `prove` is set, or if it would be the worst so far without refuting the claim.
        """
        trial = self._first_trial(candidate)
        if trial is None:
            return None
        if trial.may_yet_reach(wanted) or trial.has_open_bound:
            trial = self._refined(trial, self._glance)
        needs_proof = self._is_worst_yet(trial) and not self.refutes(trial)
        if trial.may_yet_reach(wanted) and (prove or needs_proof):
            trial = self._refined(trial, self._proof)
            if not trial.is_proved:
                with self._lock:
                    self.counts.unproved += 1
        if trial.has_false_bound:
            self._note_false_bound(trial)
            return None
        with self._lock:
            if self.counts_as_found(trial) and self._is_worst_yet(trial):
                self.worst = trial
        return trial if trial.ratio >= wanted else None

    def refutes(self, trial: Trial | None) -> bool:
        """Whether there is a claim, and the trial's ratio is above it."""
        return bool(trial and self.claim and trial.ratio > self.claim)

    def counts_as_found(self, trial: Trial) -> bool:
        """Whether a hunt may report it: its optimum is proved, or it refutes the claim.

        Two checked schedules refute a claim, even where the shorter is not known to be optimal.
        """
        return trial.is_proved or self.refutes(trial)

    @property
    def caught_infeasible(self) -> bool:
        """Whether the checker has refused a schedule of the hunted solver, or one has refuted its bound."""
        return self.failure is not None and self.failure.outcome.status is Status.INVALID

    def close(self) -> None:
        """End the children. Each `measure` that waits for one raises `RefereeClosed`."""
        self._pool.close()

    def _first_trial(self, candidate: Candidate) -> Trial | None:
        """What the solver's own run shows, or None if it fails."""
        own = self._run(self.solver, candidate)
        with self._lock:
            self.counts.tried += 1
        if own.makespan is None or own.bound is None:
            self._note_failure(FailedRun(candidate, own))
            return None
        # A bound that the solver found by search is on trial too, so the reference must prove its own. All
        # that is kept is whether the optimum is above zero, which `ratio_of` must know.
        bound = min(own.bound, 1) if self._doubts_own_bound else own.bound
        return Trial(candidate, own, best=own, bound=bound)

    def _refined(self, trial: Trial, reference: PlannedSolver) -> Trial:
        """The trial with what a run of the reference adds. Raises `CheckFailed` if the two contradict."""
        found = self._run(reference, trial.candidate)
        if found.status is Status.INVALID:
            raise CheckFailed(f"{reference.name}, the reference of the hunt: {found.message}")
        if found.makespan is None or found.bound is None:
            return trial
        best = min(trial.best, found, key=lambda run: run.makespan or 0)
        trusted_bound = max(trial.bound, found.bound)
        highest_bound = max(trusted_bound, trial.own.bound or 0)
        if (best.makespan or 0) < highest_bound:
            instance = instance_json(self._space.instance(trial.candidate))
            raise CheckFailed(
                f"a makespan of {best.makespan} lies below the bound {highest_bound} on {instance}"
            )
        return Trial(trial.candidate, trial.own, best, trusted_bound)

    def _is_worst_yet(self, trial: Trial) -> bool:
        return self.worst is None or trial.ratio > self.worst.ratio

    def _note_false_bound(self, trial: Trial) -> None:
        whose = "its own schedule" if trial.best is trial.own else f"{self._glance.name}'s checked schedule"
        in_units = self._space.instance(trial.candidate).in_units
        claim, makespan = in_units(trial.own.claimed_bound or 0), in_units(trial.best.makespan or 0)
        message = f"it claims the lower bound {claim}, above {whose} of {makespan}"
        self._note_failure(
            FailedRun(trial.candidate, replace(trial.own, status=Status.INVALID, message=message))
        )

    def _note_failure(self, failure: FailedRun) -> None:
        is_infeasible = failure.outcome.status is Status.INVALID
        with self._lock:
            self.counts.failed += 1
            if self.failure is None or (is_infeasible and not self.caught_infeasible):
                self.failure = failure

    def _run(self, solver: PlannedSolver, candidate: Candidate) -> Outcome:
        planned = instance_at_hand(self._space.instance(candidate), candidate.seed)
        outcome = self._pool.run(Run(planned, solver))
        if outcome is None:
            raise RefereeClosed
        return outcome
