"""`flowshop report`: write again all that a results folder derives from its journal. Nothing is run."""

from pathlib import Path

import pandas as pd

from flowshop.harness.tables.results import read_results, write_results
from flowshop.report.build import report_on
from flowshop.studies.claims.reproduce import Reproduction, publish


def rebuild(folder: Path) -> tuple[Path, pd.DataFrame]:
    """Write the table and the report, and the verdicts if the folder's last start was a reproduction.

    Returns the report page, and the table of runs.
    """
    results = read_results(folder)
    write_results(results)
    reproduction = Reproduction.noted_in(results.starts[-1])
    if reproduction:
        publish(folder, results, reproduction)
    else:
        report_on(folder, results)
    return folder / "report.html", results.runs
