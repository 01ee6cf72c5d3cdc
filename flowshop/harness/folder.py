"""Where things lie in a sweep's folder."""

import re
from pathlib import Path

JOURNAL = "journal.jsonl"
RUNS_TABLE = "runs.csv"
BOUNDS_TABLE = "bounds.csv"
TRACES_TABLE = "traces.csv"
COUNTEREXAMPLES = "counterexamples"  # holds an instance and a schedule for each bound that is false
PREVIOUS = "previous"  # holds a numbered folder for each table that was replaced
# What is derived from the journal.
RESULTS = (
    RUNS_TABLE,
    BOUNDS_TABLE,
    TRACES_TABLE,
    COUNTEREXAMPLES,
    "claims.csv",
    "report.html",
    "figures",
    "tables",
)
_COPIES = "instances"


def copy_path(folder: Path, name: str) -> Path:
    """Where a sweep keeps its copy of an instance that came from a file. `name` is a digest."""
    return folder / _COPIES / f"{name}.json"


def is_copy(path: Path) -> bool:
    """Whether some sweep wrote this file as its copy of an instance."""
    named_like_one = path.parent.name == _COPIES and re.fullmatch(r"[0-9a-f]{16}\.json", path.name)
    return bool(named_like_one) and (path.parent.parent / JOURNAL).exists()
