"""A whole sweep: plan it, run what is missing, and write its table and its report."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import pandas as pd

from flowshop._util.csv import write_csv
from flowshop._util.files import FilePath
from flowshop.errors import InputError
from flowshop.harness.execution.runner import Execution, run_plan
from flowshop.harness.planning.config import Config, read_config
from flowshop.harness.planning.plan import Plan
from flowshop.harness.planning.planner import make_plan
from flowshop.harness.storage.journal import History, Journal
from flowshop.harness.storage.table import table_of
from flowshop.model.schedule import Schedule
from flowshop.report.requests import check_requests


def sweep(
    config: FilePath | Mapping[str, Any],
    out: FilePath | None = None,
    *,
    solvers: Mapping[str, str | Callable[..., Schedule]] | None = None,
    jobs: int | None = None,
    dask: str | None = None,
    dask_wait: float = 30,
    retry: bool = False,
    progress: bool = True,
    report: bool = True,
) -> pd.DataFrame:
    """Run what the folder `out` still lacks of a sweep, and return a row for each instance and solver.

    `config` is a TOML file, or a dict with the same keys, in which a solver may be a function. `solvers`
    adds more by label. `out` defaults to results/ and the file's name. `retry` runs failures again.
    `report=False` leaves out report.html, the figures and the tables.
    """
    more = [{"solver": solver, "label": label} for label, solver in (solvers or {}).items()]
    execution = Execution(jobs, dask, dask_wait, retry, progress)
    return run_config(read_config(config, more), folder_for(config, out), execution, report)


def folder_for(config: FilePath | Mapping[str, Any], out: FilePath | None) -> Path:
    if out is not None:
        return Path(out)
    if isinstance(config, Mapping):
        raise InputError("give `out`, the folder for the sweep's journal and results")
    return Path("results", Path(config).stem)


def checked_plan(config: Config) -> Plan:
    """The plan, with the figures that it asks for checked too, so that no typo waits for the last run."""
    plan = make_plan(config)
    check_requests(config, plan)
    return plan


def run_config(config: Config, folder: Path, how: Execution, report: bool = True) -> pd.DataFrame:
    with finished(config, folder, how) as (history, runs):
        if report:
            from flowshop.report.build import report_on  # matplotlib takes a while to load

            report_on(folder, history, runs)
    return runs


@contextmanager
def finished(config: Config, folder: Path, how: Execution) -> Iterator[tuple[History, pd.DataFrame]]:
    """Do the missing runs and write runs.csv. The folder stays locked while the caller writes more."""
    plan = checked_plan(config)
    with Journal(folder) as journal:
        history = journal.history
        try:
            run_plan(plan, config, journal, folder, how)
        except (KeyboardInterrupt, InputError):
            # The table of a long sweep takes a while, and the journal has everything.
            if history.plan is plan and len(history.outcomes) < 50_000:
                with suppress(InputError):  # such as the full disk that stopped the sweep
                    write_csv(table_of(history), folder / "runs.csv")
            raise
        runs = table_of(history)
        write_csv(runs, folder / "runs.csv")
        yield history, runs
