"""Do the runs that a journal lacks: first the solvers, then the reference where no proof came of them."""

import math
import warnings
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from joblib import cpu_count

from flowshop.errors import InputError, InputNotice
from flowshop.formats.writing import write_instance
from flowshop.harness.execution.cluster import ClusterExecutor
from flowshop.harness.execution.local import LocalExecutor, affordable_jobs
from flowshop.harness.execution.progress import progress, say
from flowshop.harness.execution.supervisor import hard_deadline
from flowshop.harness.folder import JOURNAL, copy_path
from flowshop.harness.planning.plan import Plan, PlannedInstance, Run, RunKey
from flowshop.harness.planning.solver_code import modules_of
from flowshop.harness.storage.evidence import evidence, runs_on
from flowshop.harness.storage.journal import Journal, read_history
from flowshop.harness.storage.outcome import Outcomes
from flowshop.harness.storage.provenance import provenance
from flowshop.model.status import SOLVED, Status
from flowshop.plugins.fingerprints import library_versions

_SETTLED = (*SOLVED, Status.UNSUPPORTED)  # what a retry leaves alone
_Executor = LocalExecutor | ClusterExecutor


@dataclass(frozen=True)
class Execution:
    """How to run a sweep. Nothing here enters a run's key.

    Attributes
    ----------
    jobs
        The runs at once on this machine, or None for as many as have cores. With `dask`, only for `estimate`.
    dask
        The address of a Dask scheduler, or None to run here.
    dask_wait
        The seconds for which a cluster may have no scheduler or no worker.
    retry
        Whether failed runs count as missing.
    progress
        Whether to show it on standard error.
    """

    jobs: int | None = None
    dask: str | None = None
    dask_wait: float = 30
    retry: bool = False
    progress: bool = True

    def __post_init__(self) -> None:
        if self.jobs is not None and (type(self.jobs) is not int or self.jobs < 1):
            raise InputError(f"jobs must be a whole number above 0, not {self.jobs!r}")
        # An unset shell variable must not move a cluster's work onto this machine.
        if self.dask is not None and not (isinstance(self.dask, str) and self.dask.strip()):
            raise InputError(f"dask must be a scheduler's address, like tcp://HOST:8786, not {self.dask!r}")
        if not 0 < self.dask_wait < math.inf:
            raise InputError(f"dask_wait must be a number of seconds above 0, not {self.dask_wait!r}")


def run_plan(plan: Plan, journal: Journal, how: Execution, notes: dict[str, Any]) -> None:
    """Add the plan's missing runs to the journal. `notes` go into its record of this start."""
    jobs = _jobs(plan, how)
    outcomes = journal.history.outcomes  # it grows as the journal does
    _keep_copies(plan.instances, journal.folder)
    where = {"jobs": None if how.dask else jobs, "dask": bool(how.dask)}
    journal.start(plan, provenance() | where, notes)

    # These are generators, so the reference's runs are chosen only after the others are done.
    stages = {"Runs": plan.runs(), "Reference runs": _reference_runs(plan, outcomes)}
    done: set[RunKey] = set()  # lest a retry repeat a run of this start, if the reference is a solver too
    executor: _Executor | None = None  # made when first needed, so that a finished sweep needs no cluster
    with ExitStack() as stack:
        for title, stage in stages.items():
            runs = [run for run in _missing(stage, outcomes, how.retry) if run.key not in done]
            if not runs:
                continue
            if executor is None:
                executor = stack.enter_context(closing(_executor(plan, how, jobs)))
            with (
                progress(title, len(runs), how.progress) as advance,
                closing(executor.execute(runs)) as arrivals,
            ):
                for outcome in arrivals:
                    journal.add(outcome)
                    done.add(outcome.key)
                    advance()
    _warn_of_failed_references(plan, outcomes)
    if how.progress and not done:
        say(f"Nothing to run: all results are in {journal.folder / JOURNAL}")


def _jobs(plan: Plan, how: Execution) -> int:
    """The runs at once of the solver with the fewest threads. The pool holds the others back further."""
    if how.dask:
        return how.jobs or 1
    return affordable_jobs(how.jobs, min(solver.threads for solver in plan.solvers))


def _keep_copies(instances: list[PlannedInstance], folder: Path) -> None:
    """Save the instances that came from files, so that a row can be replayed when its file is gone."""
    for planned in instances:
        if planned.copy and planned.read is not None:
            path = copy_path(folder, planned.copy)
            if not path.exists():
                write_instance(planned.read, path)


def _executor(plan: Plan, how: Execution, jobs: int) -> _Executor:
    if not how.dask:
        return LocalExecutor(plan.modules, jobs)
    codes = [solver.code for solver in (*plan.solvers, plan.reference) if solver]
    return ClusterExecutor(how.dask, how.dask_wait, plan.modules, library_versions(modules_of(codes)))


def _missing(runs: Iterable[Run], outcomes: Outcomes, retry: bool) -> list[Run]:
    """Those of the runs that are still to do. Two labels for the same solver and options share one run."""
    distinct = {run.key: run for run in runs}
    return [
        run
        for key, run in distinct.items()
        if key not in outcomes or (retry and outcomes[key].status not in _SETTLED)
    ]


def _reference_runs(plan: Plan, outcomes: Outcomes) -> Iterator[Run]:
    """The reference on each instance whose optimum these outcomes leave unproven."""
    if plan.reference is None:
        return
    for instance in plan.instances:
        if evidence(instance, runs_on(instance, plan, outcomes)).optimum is None:
            yield Run(instance, plan.reference)


def _warn_of_failed_references(plan: Plan, outcomes: Outcomes) -> None:
    """The reference has no rows, so its failures would show only as empty ratios."""
    finished = [run for run in _reference_runs(plan, outcomes) if run.key in outcomes]
    failed = [run for run in finished if outcomes[run.key].status not in SOLVED]
    if failed:
        example = failed[0]
        outcome = outcomes[example.key]
        warnings.warn(
            f"the reference gave no schedule in {len(failed):,} runs, whose instances have no `ratio`. "
            f"On {example.instance.id} it ended as {outcome.status}: {outcome.message}",
            InputNotice,
            stacklevel=2,
        )


class Estimate(NamedTuple):
    """The size of a sweep, for `--dry-run`."""

    runs: int  # in the plan, without the reference's
    missing: int  # of those, the ones still to do
    references: int  # at most, since the missing runs may prove optima
    jobs: int
    seconds: float  # if every run reaches its hard deadline


def estimate(plan: Plan, folder: Path, how: Execution) -> Estimate:
    """What `run_plan` would have to do. This writes nothing."""
    outcomes = read_history(folder).outcomes if (folder / JOURNAL).exists() else {}
    missing = _missing(plan.runs(), outcomes, how.retry)
    references = _missing(_reference_runs(plan, outcomes), outcomes, how.retry)
    jobs = _jobs(plan, how)
    seconds = _worst_seconds(missing, jobs, how) + _worst_seconds(references, jobs, how)
    return Estimate(sum(1 for _ in plan.runs()), len(missing), len(references), jobs, seconds)


def _worst_seconds(runs: list[Run], jobs: int, how: Execution) -> float:
    """Graham's bound for list scheduling: the last run starts before the others' total is shared out."""
    deadlines = [hard_deadline(run.solver.time_limit) for run in runs]
    threads = max((run.solver.threads for run in runs), default=1)
    at_once = jobs if how.dask else max(1, min(jobs, cpu_count() // threads))
    return (sum(deadlines) + (at_once - 1) * max(deadlines, default=0)) / at_once
