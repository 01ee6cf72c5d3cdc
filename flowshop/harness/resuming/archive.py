"""Keep a table that is about to be replaced, with its report and its config, in `previous/`."""

import shutil
from contextlib import suppress
from itertools import count
from pathlib import Path

from flowshop._util.files import write_atomically
from flowshop.errors import CheckFailed, file_error
from flowshop.harness.folder import PREVIOUS, RESULTS
from flowshop.harness.storage.history import History
from flowshop.harness.tables.results import results_of, write_tables


def next_archive(folder: Path) -> Path:
    """`previous/1`, or the first higher number that is free."""
    places = (folder / PREVIOUS / str(number) for number in count(1))
    return next(place for place in places if not place.exists())


def archive(history: History, place: Path) -> None:
    """Copy the folder's results there. Nothing is moved, since a paper may include the figures."""
    try:
        place.mkdir(parents=True)
        for name in RESULTS:
            source = history.folder / name
            if source.is_dir():
                shutil.copytree(source, place / name, symlinks=True)
            elif source.is_file():
                shutil.copy2(source, place / name)
    except OSError as error:
        shutil.rmtree(place, ignore_errors=True)
        cause = f"cannot be written: {error.strerror or error}. Nothing was replaced"
        raise file_error(place, None, cause) from None
    if history.plan:
        with suppress(CheckFailed):  # runs that contradict each other have no table, and may be why they go
            write_tables(results_of(history.plan, history), place)  # a killed sweep's files are behind
    if history.starts and history.starts[-1].get("config"):
        write_atomically(place / "config.toml", history.starts[-1]["config"])
