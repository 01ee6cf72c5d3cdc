"""Do the runs that a journal lacks: the solvers, the bounds, and then the reference where no proof came."""

import math
import warnings
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from flowshop.errors import InputError, InputNotice
from flowshop.harness.capacity import usable_cores
from flowshop.harness.execution.cluster import ClusterExecutor
from flowshop.harness.execution.local import LocalExecutor, affordable_jobs
from flowshop.harness.execution.posix import require_posix
from flowshop.harness.execution.progress import progress, say
from flowshop.harness.folder import JOURNAL
from flowshop.harness.planning.plan import Plan, Run, RunKey
from flowshop.harness.planning.solver_code import modules_of
from flowshop.harness.resuming.changeover import Changeover, Reuse
from flowshop.harness.storage.history import History
from flowshop.harness.storage.instances import DrawGuard
from flowshop.harness.storage.journal import Journal
from flowshop.harness.storage.outcome import Outcomes
from flowshop.harness.storage.provenance import provenance
from flowshop.harness.storage.standing import Standing
from flowshop.model.status import SETTLED, SOLVED
from flowshop.plugins.fingerprints import library_versions
from flowshop.solvers.limits import hard_deadline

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
    reuse
        Which finished runs count.
    progress
        Whether to show it on standard error.
    """

    jobs: int | None = None
    dask: str | None = None
    dask_wait: float = 30
    reuse: Reuse = field(default_factory=Reuse)
    progress: bool = True

    def __post_init__(self) -> None:
        require_posix()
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
    where = {"jobs": None if how.dask else jobs, "dask": bool(how.dask)}
    _announced(plan, journal.history, how.reuse).carry_out(journal, provenance() | where | notes)
    guard = DrawGuard(Standing(plan, journal.history))

    # These are generators, so the reference's runs are chosen only after the others are done.
    stages = {
        "Runs": plan.runs(),
        "Bounds": plan.bound_runs(),
        "Reference runs": _reference_runs(plan, journal.history),
    }
    done: set[RunKey] = set()  # lest a retry repeat a run of this start, if the reference is a solver too
    executor: _Executor | None = None  # made when first needed, so that a finished sweep needs no cluster
    with ExitStack() as stack:
        for title, stage in stages.items():
            runs = [run for run in _missing(stage, outcomes, how.reuse.retry) if run.key not in done]
            if not runs:
                continue
            if executor is None:
                executor = stack.enter_context(closing(_executor(plan, how, jobs)))
            with (
                progress(title, len(runs), how.progress) as advance,
                closing(executor.execute(_on_stored_instances(runs, guard))) as arrivals,
            ):
                for outcome in map(guard.held_to_first_draw, arrivals):
                    if guard.admits(outcome):
                        journal.add(outcome)
                    done.add(outcome.key)
                    advance()
    guard.raise_refusals()
    _warn_of_failed_references(plan, journal.history)
    if how.progress and not done:
        say(f"Nothing to run: all results are in {journal.folder / JOURNAL}")


def _jobs(plan: Plan, how: Execution) -> int:
    """The runs at once of the solver with the fewest threads. The pool holds the others back further."""
    if how.dask:
        return how.jobs or 1
    return affordable_jobs(how.jobs, min(solver.threads for solver in plan.solvers))


def _announced(plan: Plan, history: History, reuse: Reuse) -> Changeover:
    changeover = Changeover(plan, history, reuse)
    for notice in changeover.notices():
        warnings.warn(notice, InputNotice, stacklevel=2)
    return changeover


def _on_stored_instances(runs: list[Run], guard: DrawGuard) -> list[Run]:
    """The runs, each with the draw that the finished runs on its instance had, if the journal stores that."""
    instances = {run.instance.key: run.instance for run in runs}
    for key, planned in instances.items():
        if stored := guard.stored(planned):
            instances[key] = replace(planned, stored=stored)
    return [run._replace(instance=instances[run.instance.key]) for run in runs]


def _executor(plan: Plan, how: Execution, jobs: int) -> _Executor:
    if not how.dask:
        return LocalExecutor(plan.modules, jobs)
    codes = [solver.code for solver in plan.all_solvers()]
    modules = modules_of(codes).union(*(family.function.imported for family in plan.user_families()))
    return ClusterExecutor(how.dask, how.dask_wait, plan.modules, library_versions(modules))


def _missing(runs: Iterable[Run], outcomes: Outcomes, retry: bool) -> list[Run]:
    """Those of the runs that are still to do. Two labels for the same solver and options share one run."""
    distinct = {run.key: run for run in runs}
    return [
        run
        for key, run in distinct.items()
        if key not in outcomes or (retry and outcomes[key].status not in SETTLED)
    ]


def _reference_runs(plan: Plan, history: History) -> Iterator[Run]:
    """The reference on each instance whose optimum is unproven when the first of these is asked for."""
    if plan.reference:
        yield from Standing(plan, history).needed_reference_runs()


def _warn_of_failed_references(plan: Plan, history: History) -> None:
    """The reference has no rows, so its failures would show only as empty ratios."""
    outcomes = history.outcomes
    finished = [run for run in _reference_runs(plan, history) if run.key in outcomes]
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

    runs: int  # in the plan, with the bounds' and without the reference's
    missing: int  # of those, the ones still to do
    references: int  # at most, since the missing runs may prove optima
    jobs: int
    seconds: float  # if every run reaches its hard deadline


def estimate(plan: Plan, history: History, how: Execution) -> Estimate:
    """What `run_plan` would do, after the same notices. This writes nothing, and uses `history` up."""
    _announced(plan, history, how.reuse).pretend()
    outcomes = history.outcomes
    runs = [*plan.runs(), *plan.bound_runs()]
    missing = _missing(runs, outcomes, how.reuse.retry)
    references = _missing(_reference_runs(plan, history), outcomes, how.reuse.retry)
    jobs = _jobs(plan, how)
    seconds = _worst_seconds(missing, jobs, how) + _worst_seconds(references, jobs, how)
    return Estimate(len(runs), len(missing), len(references), jobs, seconds)


def _worst_seconds(runs: list[Run], jobs: int, how: Execution) -> float:
    """Graham's bound for list scheduling: the last run starts before the others' total is shared out."""
    deadlines = [hard_deadline(run.solver.time_limit) for run in runs]
    threads = max((run.solver.threads for run in runs), default=1)
    at_once = jobs if how.dask else max(1, min(jobs, usable_cores() // threads))
    return (sum(deadlines) + (at_once - 1) * max(deadlines, default=0)) / at_once
