"""Run the experiments behind the claims, and judge them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Self

import pandas as pd

from flowshop._util.csv import write_csv
from flowshop._util.files import FilePath
from flowshop.errors import InputError, unknown
from flowshop.harness.execution.runner import Execution
from flowshop.harness.storage.table import SweepResults
from flowshop.model.schedule import Schedule
from flowshop.report.build import report_on
from flowshop.studies.claims.catalogue import CLAIMS, verdicts_on
from flowshop.studies.claims.experiments import ON_TRIAL, SERIAL, sweep_for
from flowshop.studies.claims.figures import figures_for
from flowshop.studies.claims.judges import with_optimum
from flowshop.studies.sweep import finished_sweep, read_plan


@dataclass(frozen=True)
class Reproduction:
    """What `reproduce` was asked for. The journal keeps these fields in its record of each start."""

    claims: list[str]
    swapped: list[str]  # the algorithms in whose place a user's code ran
    full: bool

    @classmethod
    def noted_in(cls, start: dict[str, Any]) -> Self | None:
        """That of a journal's start record, or None if a plain sweep wrote it."""
        if "claims" not in start:
            return None
        return cls(start["claims"], start["swapped"], start["full"])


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
    how = Execution(jobs, progress=progress)
    labels = {label for name in chosen for label in CLAIMS[name].labels}
    # A journal holds at least one run, even when the only claim needs none.
    token = {"solvers": [SERIAL], "instances": [{"family": "triangle-chain", "k": 1}]}
    plan = read_plan(sweep_for(chosen, labels, full, swapped) if labels else token)
    reproduction = Reproduction(chosen, list(swapped), full)
    folder = Path(out)
    with finished_sweep(plan, folder, how, notes=asdict(reproduction)) as results:
        return publish(folder, results, reproduction)


def publish(folder: Path, results: SweepResults, reproduction: Reproduction) -> pd.DataFrame:
    """Judge the runs of a reproduction, and write the verdicts and the report."""
    runs = results.runs
    verdicts = verdicts_on(runs, reproduction.claims, reproduction.swapped)
    write_csv(verdicts, folder / "claims.csv")
    figures = figures_for(runs, reproduction.claims)
    report_on(folder, results, verdicts, figures, compared=with_optimum(runs))
    return verdicts
