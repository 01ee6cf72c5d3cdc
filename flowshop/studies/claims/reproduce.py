"""Run the experiments behind the claims, and judge them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path

import pandas as pd

from flowshop._util.csv import write_csv
from flowshop._util.files import FilePath
from flowshop.errors import InputError, unknown
from flowshop.harness.execution.runner import Execution
from flowshop.harness.planning.config import read_config
from flowshop.harness.storage.journal import History
from flowshop.model.schedule import Schedule
from flowshop.report.build import report_on
from flowshop.studies.claims.catalogue import CLAIMS, verdicts_on
from flowshop.studies.claims.experiments import ON_TRIAL, SERIAL, sweep_for
from flowshop.studies.claims.figures import figures_for
from flowshop.studies.claims.judges import with_optimum
from flowshop.studies.sweep import finished


def reproduce(
    out: FilePath = "results/reproduce",
    *,
    full: bool = False,
    claims: Iterable[str] | None = None,
    solvers: Mapping[str, str | Callable[..., Schedule]] | None = None,
    jobs: int | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """Test the paper's claims, write the runs and the report to `out`, and return a row for each claim.

    `claims` picks some by id. `solvers` puts other code in the place of algorithms, by their names.
    """
    chosen, swapped = [claims] if isinstance(claims, str) else list(claims or CLAIMS), dict(solvers or {})
    for kind, given, known in (("claim", chosen, CLAIMS), ("algorithm", swapped, ON_TRIAL)):
        if strange := [name for name in given if name not in known]:
            raise InputError(unknown(kind, strange[0], known))
    labels = {label for name in chosen for label in CLAIMS[name].labels}
    # A journal holds at least one run, even when the only claim needs none.
    token = {"solvers": [SERIAL], "instances": [{"family": "triangle-chain", "k": 1}]}
    config = read_config(sweep_for(chosen, labels, full, swapped) if labels else token)
    notes = {"claims": chosen, "swapped": list(swapped), "full": full}
    folder, how = Path(out), Execution(jobs, progress=progress)
    with finished(replace(config, notes=notes), folder, how) as (history, runs):
        return publish(folder, history, runs)


def publish(folder: Path, history: History, runs: pd.DataFrame) -> pd.DataFrame:
    """Judge the runs of a reproduction, and write the verdicts and the report."""
    notes = history.starts[-1]
    verdicts = verdicts_on(runs, notes["claims"], notes["swapped"])
    write_csv(verdicts, folder / "claims.csv")
    figures = figures_for(runs, notes["claims"])
    report_on(folder, history, runs, verdicts, figures, compared=with_optimum(runs))
    return verdicts
