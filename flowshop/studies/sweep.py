"""A whole sweep: plan it, run what is missing, and write its table and its report."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import pandas as pd

from flowshop._util.csv import write_csv
from flowshop._util.files import FilePath
from flowshop._util.settings import SettingError
from flowshop.errors import InputError
from flowshop.harness.execution.runner import Execution, run_plan
from flowshop.harness.folder import RUNS_TABLE
from flowshop.harness.planning.config import read_config
from flowshop.harness.planning.plan import Plan
from flowshop.harness.planning.planner import make_plan
from flowshop.harness.storage.journal import Journal
from flowshop.harness.storage.table import SweepResults, table_of
from flowshop.model.schedule import Schedule
from flowshop.report.requests import check_request, file_name_of

# A larger table would keep Ctrl-C waiting, and `flowshop report` can make it from the journal later.
_QUICK_TABLE_RUNS = 50_000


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
    folder = folder_for(config, out)
    return run_sweep(read_plan(config, more), folder, execution, report)


def folder_for(config: FilePath | Mapping[str, Any], out: FilePath | None) -> Path:
    if out is not None:
        return Path(out)
    if isinstance(config, Mapping):
        raise InputError("give `out`, the folder for the sweep's journal and results")
    return Path("results", Path(config).stem)


def read_plan(source: FilePath | Mapping[str, Any], more_solvers: list[Any] | None = None) -> Plan:
    """Read a config into its plan. No later step sees the config.

    The figures that it asks for are checked here too, so that no typo waits for the last run.
    """
    config = read_config(source, more_solvers)
    plan = make_plan(config)
    names: set[str] = set()  # in lower case, since some file systems ignore it
    for index, request in enumerate(plan.figures):
        with config.blame("figures", index):
            check_request(request, plan)
            name = file_name_of(request)
            if name.lower() in names:
                raise SettingError(f"two figures are called {name!r}; give one another `name`", "name")
            names.add(name.lower())
    return plan


def run_sweep(plan: Plan, folder: Path, how: Execution, report: bool = True) -> pd.DataFrame:
    """`sweep`, for a caller that has the plan already."""
    with finished(plan, folder, how) as results:
        if report:
            from flowshop.report.build import report_on  # matplotlib takes a while to load

            report_on(folder, results)
    return results.runs


@contextmanager
def finished(
    plan: Plan, folder: Path, how: Execution, notes: dict[str, Any] | None = None
) -> Iterator[SweepResults]:
    """Do the missing runs and write runs.csv. The folder stays locked while the caller writes more.

    A study that is built on a sweep passes `notes` for the journal, to find them there when it rebuilds.
    """
    with Journal(folder) as journal:
        history = journal.history
        try:
            run_plan(plan, journal, how, notes or {})
        except (KeyboardInterrupt, InputError):
            has_begun = history.plan is plan
            if has_begun and len(history.outcomes) < _QUICK_TABLE_RUNS:
                with suppress(InputError):  # such as the full disk that stopped the sweep
                    write_csv(table_of(plan, history.outcomes), folder / RUNS_TABLE)
            raise
        runs = table_of(plan, history.outcomes)
        write_csv(runs, folder / RUNS_TABLE)
        yield SweepResults(plan, history.starts, runs)
