"""Judge a solver's runs on the conformance check's instances."""

from enum import StrEnum
from typing import NamedTuple

from flowshop._util.messages import counted
from flowshop.harness.storage.outcome import Outcome
from flowshop.model.instance import Instance
from flowshop.model.status import SETTLED, SOLVED
from flowshop.solvers.solve import solve

# A solver keeps its limit if it ends within this share and these seconds beyond it. Both are judgements.
_SPARE_SHARE = 0.1
_SPARE_SECONDS = 0.2
_NEAR_LIMIT = 0.8  # of the time limit. A run that lasts longer was likely ended by the clock
_PROOF_WORK = 2.0  # the `work_limit` for a small optimum, which is far more than one needs


class Conformity(StrEnum):
    """The verdict of one check."""

    PASSED = "passed"
    DOUBTFUL = "doubtful"  # a sweep would work, with a drawback
    FAILED = "failed"
    SKIPPED = "skipped"  # there was nothing to check


class CaseRun(NamedTuple):
    instance: Instance
    outcome: Outcome


class CheckResult(NamedTuple):
    verdict: Conformity
    detail: str = ""
    instance: Instance | None = None  # the one that shows the fault


def gives_schedules(runs: list[CaseRun]) -> CheckResult:
    """Each run ends in a checked schedule, or in the solver's refusal of the instance."""
    for instance, outcome in runs:
        if outcome.status not in SETTLED:
            return CheckResult(Conformity.FAILED, f"{outcome.status}: {outcome.message}", instance)
    solved = _solved(runs)
    if not solved:
        return CheckResult(Conformity.SKIPPED, "it takes no such instance")
    return CheckResult(Conformity.PASSED, counted(len(solved), "checked schedule"))


def repeats_itself(firsts: list[CaseRun], seconds: list[CaseRun], time_limit: float) -> CheckResult:
    """Two runs with one seed give one schedule and one bound, unless the clock has ended them."""
    overall = gives_schedules([*firsts, *seconds])
    if overall.verdict is not Conformity.PASSED:
        return overall
    doubt = None
    for (instance, first), (_, second) in zip(firsts, seconds, strict=True):
        if (first.schedule, first.claimed_bound) == (second.schedule, second.claimed_bound):
            continue
        if max(first.seconds or 0, second.seconds or 0) < _NEAR_LIMIT * time_limit:
            detail = f"one seed gave two answers, of makespans {first.makespan} and {second.makespan}"
            return CheckResult(Conformity.FAILED, detail, instance)
        detail = "it searches until the clock stops it, so its answer depends on the machine's speed"
        doubt = CheckResult(Conformity.DOUBTFUL, detail)
    return doubt or CheckResult(Conformity.PASSED, f"on {counted(len(_solved(firsts)), 'instance')}")


def keeps_time_limit(runs: list[CaseRun], time_limit: float) -> CheckResult:
    overall = gives_schedules(runs)
    if overall.verdict is not Conformity.PASSED:
        return overall
    instance, slowest = max(_solved(runs), key=lambda run: run.outcome.seconds or 0)
    seconds = slowest.seconds or 0
    detail = f"{seconds:.2f} s on {instance.n} jobs, under a limit of {time_limit:g} s"
    if seconds <= (1 + _SPARE_SHARE) * time_limit + _SPARE_SECONDS:
        return CheckResult(Conformity.PASSED, detail)
    if slowest.message:  # it was stopped, and what it had by then counts
        return CheckResult(Conformity.DOUBTFUL, f"{detail}; it had to be stopped", instance)
    return CheckResult(Conformity.FAILED, detail, instance)


def bounds_hold(small: list[CaseRun], others: list[CaseRun]) -> CheckResult:
    """No claimed bound is above the optimum of a small instance, or above the run's own schedule."""
    claim_count = 0
    for is_small, runs in ((True, small), (False, others)):
        for instance, outcome in _solved(runs):
            if outcome.claimed_bound is None or outcome.makespan is None:
                continue
            claim_count += 1
            best = outcome.makespan
            if is_small and outcome.claimed_bound > (outcome.bound or 0):
                best = min(best, solve(instance, work_limit=_PROOF_WORK).makespan)
            if outcome.claimed_bound > best:
                detail = (
                    f"it claims the lower bound {outcome.claimed_bound}, and a checked schedule takes {best}"
                )
                return CheckResult(Conformity.FAILED, detail, instance)
    if not claim_count:
        return CheckResult(Conformity.SKIPPED, "it claims no bound")
    return CheckResult(Conformity.PASSED, f"no counterexample among {counted(claim_count, 'claim')}")


def _solved(runs: list[CaseRun]) -> list[CaseRun]:
    return [run for run in runs if run.outcome.status in SOLVED]
