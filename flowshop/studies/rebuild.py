"""Everything in a results folder that derives from its journal."""

from pathlib import Path

from flowshop._util.csv import write_csv
from flowshop.harness.storage.journal import begun_history
from flowshop.harness.storage.table import table_of
from flowshop.report.build import report_on
from flowshop.studies.claims.reproduce import publish


def rebuild(folder: Path) -> tuple[Path, int]:
    """Return the report page, and how many runs are missing."""
    history = begun_history(folder)
    runs = table_of(history)
    write_csv(runs, folder / "runs.csv")
    (publish if "claims" in history.starts[-1] else report_on)(folder, history, runs)
    return folder / "report.html", runs.attrs["missing"]
