"""The append-only record of a sweep, in JSON Lines. docs/sweeps.md gives the format.

Each line is an entry of one of three types: a `start` (`StartEntry`), a `plan` (`Plan`) or a `run`
(`Outcome`). No whole line is ever rewritten, so a process that dies can spoil only its last one. Readers
pass over a line that lacks its end, and the next writer cuts it off.
"""

import json
import math
import os
import time
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any, Self

from flowshop.errors import InputError, InputNotice, file_error
from flowshop.harness.folder import JOURNAL
from flowshop.harness.planning.figure_request import FigureRequest
from flowshop.harness.planning.plan import Plan, PlannedInstance, PlannedSolver, RunKey
from flowshop.harness.storage.outcome import Outcome, Outcomes
from flowshop.model.status import Status

VERSION = 1  # of the journal's format
_OPENING = b'{"type":"start"'  # how every journal begins
_RUN_FIELDS = [each.name for each in fields(Outcome)]
# Seconds. A sync waits for the disk, which is too slow for each tiny run. Only a crash of the whole
# system can lose lines that are written and not yet synced.
_SYNC_EVERY = 1
_SEARCH_BYTES = 1 << 16  # read at a time in the search for the last line's end, as a line can be very long

# The provenance of one start and its plan's `Origin`. It is a dict because a study may add keys of its own.
StartEntry = dict[str, Any]


@dataclass
class History:
    """A journal's content. Of several plans, or several outcomes of one run, the last counts."""

    plan: Plan | None = None
    starts: list[StartEntry] = field(default_factory=list)
    outcomes: Outcomes = field(default_factory=dict)


def read_history(folder: Path, schedule_of: RunKey | None = None) -> History:
    """Read a folder's journal, which needs no lock. Schedules are large, so only one run's is kept."""
    history = History()
    path = folder / JOURNAL
    for number, line in _whole_lines(path):
        try:
            entry = json.loads(line)
            match entry.pop("type"):
                case "start":
                    if entry["version"] > VERSION:
                        cause = f"journal version {entry['version']} needs a newer flowshop"
                        raise file_error(path, number, cause)
                    history.starts.append(entry)
                case "plan":
                    history.plan = _plan_of(entry)
                case "run":
                    outcome = Outcome(**entry | {"status": Status(entry["status"])})
                    key = outcome.key
                    if key != schedule_of:
                        outcome.schedule = None
                    history.outcomes[key] = outcome
        except InputError:  # it is a ValueError too
            raise
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            warnings.warn(f"{path}, line {number}: damaged, and passed over", InputNotice, stacklevel=2)
    return history


def _whole_lines(path: Path) -> Iterator[tuple[int, bytes]]:
    """Each line that has its end, with its number from 1."""
    try:
        with path.open("rb") as file:
            if not _OPENING.startswith(file.read(len(_OPENING))):  # the first line may be torn too
                raise file_error(path, 1, "this is not a flowshop journal")
            file.seek(0)
            yield from ((number, line) for number, line in enumerate(file, 1) if line.endswith(b"\n"))
    except OSError as error:
        raise file_error(path, None, f"cannot be read: {error.strerror}") from None


def _stored_fields(planned: PlannedInstance | PlannedSolver) -> dict[str, Any]:
    """Those that take part in comparisons, so that a plan equals the one that is read back from it."""
    return {each.name: getattr(planned, each.name) for each in fields(planned) if each.compare}


def _entry_of(plan: Plan) -> dict[str, Any]:
    return {
        "instances": list(map(_stored_fields, plan.instances)),
        "solvers": list(map(_stored_fields, plan.solvers)),
        "reference": plan.reference and _stored_fields(plan.reference),
        "figures": [figure.model_dump(exclude_unset=True) for figure in plan.figures],
    }


def _plan_of(entry: dict[str, Any]) -> Plan:
    return Plan(
        instances=[PlannedInstance(**values) for values in entry["instances"]],
        solvers=[PlannedSolver(**values) for values in entry["solvers"]],
        reference=entry["reference"] and PlannedSolver(**entry["reference"]),
        figures=[FigureRequest(**values) for values in entry["figures"]],
    )


class Journal:
    """The one writer of a folder, as a context manager. Its `history` keeps up with what it writes.

    It holds an `flock` on the file. The system drops that when the process ends, however that happens.
    """

    def __init__(self, folder: Path) -> None:
        if os.name != "posix":
            raise InputError("a sweep needs Linux or macOS; on Windows, run it under WSL")
        import fcntl  # Windows has none, and can still read a journal

        self.folder = folder
        self._path = folder / JOURNAL
        self._last_sync = -math.inf
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self._file = self._path.open("a+b", buffering=0)
        except OSError as error:
            raise file_error(self._path, None, f"cannot be written: {error.strerror}") from None
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            self.history = read_history(folder)  # first, so that a file that is not ours is never cut
            self._drop_torn_line()
        except BaseException as error:
            self._file.close()
            if isinstance(error, BlockingIOError):
                raise file_error(folder, None, "another sweep is running in this folder") from None
            if isinstance(error, OSError):
                raise file_error(self._path, None, f"cannot be locked or written: {error.strerror}") from None
            raise

    def _drop_torn_line(self) -> None:
        """Cut the file after its last line end, which is searched for backwards."""
        end = self._file.seek(0, os.SEEK_END)
        while end > 0:  # no line ends at or after `end`
            start = self._file.seek(max(0, end - _SEARCH_BYTES))
            line_end = self._file.read(end - start).rfind(b"\n")
            if line_end >= 0:
                end = start + line_end + 1
                break
            end = start
        self._file.truncate(end)

    def start(self, plan: Plan, circumstances: dict[str, Any], notes: dict[str, Any]) -> None:
        """Record that a plan begins or resumes. `notes` are those of a study that is built on the sweep."""
        origin = asdict(plan.origin) if plan.origin else {}
        entry = {"version": VERSION, **circumstances, **origin, **notes}
        self._append("start", entry)
        self.history.starts.append(entry)
        if plan != self.history.plan:
            self._append("plan", _entry_of(plan))
        self.history.plan = plan

    def add(self, outcome: Outcome) -> None:
        """Record a run. `outcome` then loses its schedule, like those that `read_history` gives."""
        values = {name: getattr(outcome, name) for name in _RUN_FIELDS}
        self._append("run", {name: value for name, value in values.items() if value not in (None, "")})
        outcome.schedule = None
        self.history.outcomes[outcome.key] = outcome

    def _append(self, kind: str, entry: dict[str, Any]) -> None:
        line = json.dumps({"type": kind, **entry}, separators=(",", ":")) + "\n"
        unwritten = memoryview(line.encode())
        try:
            while unwritten:  # a write without a buffer may take only a part
                written = self._file.write(unwritten)
                unwritten = unwritten[written:]
            if time.monotonic() - self._last_sync > _SYNC_EVERY:
                os.fsync(self._file.fileno())
                self._last_sync = time.monotonic()
        except OSError as error:
            advice = "Earlier runs are saved: make room and run this again"
            raise file_error(self._path, None, f"cannot be written: {error.strerror}. {advice}") from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError), self._file:
            os.fsync(self._file.fileno())
