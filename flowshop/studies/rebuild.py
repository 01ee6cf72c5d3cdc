"""Everything in a results folder that derives from its journal."""

from pathlib import Path

from flowshop._util.csv import write_csv
from flowshop.harness.folder import RUNS_TABLE
from flowshop.harness.storage.table import read_results
from flowshop.report.build import report_on
from flowshop.studies.claims.reproduce import Reproduction, publish


def rebuild(folder: Path) -> tuple[Path, int]:
    """Return the report page, and how many runs are missing."""
    results = read_results(folder)
    write_csv(results.runs, folder / RUNS_TABLE)
    if reproduction := Reproduction.noted_in(results.starts[-1]):
        publish(folder, results, reproduction)
    else:
        report_on(folder, results)
    return folder / "report.html", results.runs.attrs["missing"]
