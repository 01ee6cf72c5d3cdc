"""Everything in a results folder that derives from its journal."""

from pathlib import Path

from flowshop.claims.reproduce import publish
from flowshop.csv_text import write_csv
from flowshop.harness.journal import read_history
from flowshop.harness.table import read_runs
from flowshop.report.build import write_report


def rebuild(folder: Path) -> tuple[Path, int]:
    """Return the report page, and how many runs are missing."""
    runs = read_runs(folder)
    write_csv(runs, folder / "runs.csv")
    if "claims" in (notes := read_history(folder).starts[-1]):
        publish(runs, folder, notes)
    else:
        write_report(folder)
    return folder / "report.html", runs.attrs["missing"]
