"""Do the runs that a journal lacks: first the solvers, then the reference where no proof came of them."""

import sys
from collections.abc import Iterable
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from flowshop.formats.instances import write_instance
from flowshop.harness.cluster import Cluster
from flowshop.harness.config import Config
from flowshop.harness.evidence import evidence, runs_on
from flowshop.harness.journal import FILE_NAME, History, Journal, read_history
from flowshop.harness.local import Local, affordable_jobs
from flowshop.harness.plan import Plan, Run
from flowshop.harness.progress import progress
from flowshop.harness.provenance import provenance
from flowshop.harness.replay import stored_instance
from flowshop.harness.supervisor import hard_deadline
from flowshop.interrupts import interruptible
from flowshop.solvers.warm_up import warm_up
from flowshop.status import SOLVED


@dataclass(frozen=True)
class Execution:
    """How to run a sweep. Nothing here changes a result."""

    jobs: int | None = None
    dask: str | None = None
    dask_wait: float = 30
    retry: bool = False
    progress: bool = True


class Estimate(NamedTuple):
    runs: int
    missing: int
    references: int  # at most
    jobs: int
    seconds: float  # if every run reaches its hard deadline


def estimate(plan: Plan, folder: Path, how: Execution) -> Estimate:
    history = read_history(folder) if (folder / FILE_NAME).exists() else History()
    runs = _missing(plan.runs(), history, how.retry)
    references = _missing(_reference_runs(plan, history), history, how.retry)
    jobs = _jobs(plan, how)
    seconds = 0.0
    for stage in (runs, references):
        limits = [hard_deadline(solver.time_limit) for _, solver in stage]
        # However the runs fall, the last starts before the others' total is shared out.
        seconds += (sum(limits) + (jobs - 1) * max(limits, default=0)) / jobs
    return Estimate(sum(1 for _ in plan.runs()), len(runs), len(references), jobs, seconds)


def run_plan(plan: Plan, config: Config, journal: Journal, folder: Path, how: Execution) -> None:
    jobs, history = _jobs(plan, how), journal.history
    for planned in plan.instances:
        if planned.read is not None and not (copy := stored_instance(folder, planned)).exists():
            write_instance(planned.read, copy)
    limits = {"time_limit": config.settings.time_limit, "memory_limit": config.settings.memory_limit}
    where = {"jobs": None if how.dask else jobs, "dask": bool(how.dask)}
    journal.start(provenance() | where | limits | {"config": config.text} | config.notes, plan)
    built_in = [s.code for s in (*plan.solvers, plan.reference) if s and isinstance(s.code, str)]
    done: set[tuple[str, str]] = set()
    with ExitStack() as stack:
        executor: Local | Cluster | None = None
        for title, stage in (("Runs", plan.runs()), ("Reference runs", _reference_runs(plan, history))):
            if not (runs := [run for run in _missing(stage, history, how.retry) if _key(run) not in done]):
                continue
            if executor is None:
                if not how.dask:
                    interruptible(lambda: warm_up(built_in))
                executor = Cluster(how.dask, how.dask_wait, built_in) if how.dask else Local(jobs)
                stack.enter_context(closing(executor))
            with (
                progress(title, len(runs), how.progress) as advance,
                closing(executor.execute(runs)) as outcomes,
            ):
                for outcome in outcomes:
                    journal.add(outcome)
                    done.add((outcome.instance, outcome.solver))
                    advance()
    if how.progress and not done:
        print(f"Nothing to run: all results are in {folder / FILE_NAME}", file=sys.stderr)


def _jobs(plan: Plan, how: Execution) -> int:
    threads = [solver.options.get("threads", 1) for solver in (*plan.solvers, plan.reference) if solver]
    most = max(count if isinstance(count, int) else 1 for count in [1, *threads])
    return (how.jobs or 1) if how.dask else affordable_jobs(how.jobs, most)


def _key(run: Run) -> tuple[str, str]:
    return run[0].key, run[1].key


def _missing(runs: Iterable[Run], history: History, retry: bool) -> list[Run]:
    """Two labels for the same solver and options share one run."""
    distinct = {_key(run): run for run in runs}
    known = history.outcomes
    return [
        run
        for key, run in distinct.items()
        if key not in known or (retry and known[key].status not in SOLVED)
    ]


def _reference_runs(plan: Plan, history: History) -> Iterable[Run]:
    for instance in plan.instances:
        if plan.reference and evidence(instance, runs_on(instance, plan, history.outcomes)).optimum is None:
            yield instance, plan.reference
