"""Do the runs that a journal lacks: first the solvers, then the reference where no proof came of them."""

import math
import warnings
from collections.abc import Iterable
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from joblib import cpu_count

from flowshop.errors import InputError, InputNotice
from flowshop.formats.writing import write_instance
from flowshop.harness.execution.cluster import Cluster
from flowshop.harness.execution.local import Local, affordable_jobs
from flowshop.harness.execution.progress import progress, say
from flowshop.harness.execution.supervisor import hard_deadline
from flowshop.harness.folder import JOURNAL, copy_path
from flowshop.harness.planning.plan import Plan, Run
from flowshop.harness.storage.evidence import evidence, runs_on
from flowshop.harness.storage.journal import History, Journal, read_history
from flowshop.harness.storage.provenance import provenance
from flowshop.model.status import SOLVED, Status

_SETTLED = (*SOLVED, Status.UNSUPPORTED)


@dataclass(frozen=True)
class Execution:
    """How to run a sweep. Nothing here enters a run's key."""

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


class Estimate(NamedTuple):
    runs: int
    missing: int
    references: int  # at most
    jobs: int
    seconds: float  # if every run reaches its hard deadline


def estimate(plan: Plan, folder: Path, how: Execution) -> Estimate:
    history = read_history(folder) if (folder / JOURNAL).exists() else History()
    runs = _missing(plan.runs(), history, how.retry)
    references = _missing(_reference_runs(plan, history), history, how.retry)
    jobs = _jobs(plan, how)
    seconds = 0.0
    for stage in (runs, references):
        limits = [hard_deadline(solver.time_limit) for _, solver in stage]
        threads = max((solver.threads for _, solver in stage), default=1)
        at_once = jobs if how.dask else max(1, min(jobs, cpu_count() // threads))
        # However the runs fall, the last starts before the others' total is shared out.
        seconds += (sum(limits) + (at_once - 1) * max(limits, default=0)) / at_once
    return Estimate(sum(1 for _ in plan.runs()), len(runs), len(references), jobs, seconds)


def run_plan(plan: Plan, journal: Journal, how: Execution, notes: dict[str, Any]) -> None:
    """Add the plan's missing runs to the journal. `notes` go into its record of this start."""
    jobs, history, folder = _jobs(plan, how), journal.history, journal.folder
    for planned in plan.instances:
        if (
            planned.copy
            and planned.read is not None
            and not (copy := copy_path(folder, planned.copy)).exists()
        ):
            write_instance(planned.read, copy)
    where = {"jobs": None if how.dask else jobs, "dask": bool(how.dask)}
    journal.start(plan, provenance() | where, notes)
    done: set[tuple[str, str]] = set()
    with ExitStack() as stack:
        executor: Local | Cluster | None = None
        for title, stage in (("Runs", plan.runs()), ("Reference runs", _reference_runs(plan, history))):
            if not (runs := [run for run in _missing(stage, history, how.retry) if _key(run) not in done]):
                continue
            if executor is None:
                executor = Cluster(how.dask, how.dask_wait, plan) if how.dask else Local(plan.modules, jobs)
                stack.enter_context(closing(executor))
            with (
                progress(title, len(runs), how.progress) as advance,
                closing(executor.execute(runs)) as outcomes,
            ):
                for outcome in outcomes:
                    journal.add(outcome)
                    done.add((outcome.instance, outcome.solver))
                    advance()
    _warn_of_failed_references(plan, history)
    if how.progress and not done:
        say(f"Nothing to run: all results are in {folder / JOURNAL}")


def _warn_of_failed_references(plan: Plan, history: History) -> None:
    """The reference has no rows, so its failures would show only as empty ratios."""
    runs = [(run[0], history.outcomes.get(_key(run))) for run in _reference_runs(plan, history)]
    if failed := [(planned, run) for planned, run in runs if run and run.status not in SOLVED]:
        planned, run = failed[0]
        warnings.warn(
            f"the reference gave no schedule in {len(failed):,} runs, whose instances have no `ratio`. "
            f"On {planned.id} it ended as {run.status}: {run.message}",
            InputNotice,
            stacklevel=2,
        )


def _jobs(plan: Plan, how: Execution) -> int:
    """Runs with more threads than the least are held back further by the pool."""
    if how.dask:
        return how.jobs or 1
    return affordable_jobs(how.jobs, min(solver.threads for solver in plan.solvers))


def _key(run: Run) -> tuple[str, str]:
    return run[0].key, run[1].key


def _missing(runs: Iterable[Run], history: History, retry: bool) -> list[Run]:
    """Two labels for the same solver and options share one run."""
    distinct = {_key(run): run for run in runs}
    known = history.outcomes
    return [
        run
        for key, run in distinct.items()
        if key not in known or (retry and known[key].status not in _SETTLED)
    ]


def _reference_runs(plan: Plan, history: History) -> Iterable[Run]:
    for instance in plan.instances:
        if plan.reference and evidence(instance, runs_on(instance, plan, history.outcomes)).optimum is None:
            yield instance, plan.reference
