"""The append-only record of a sweep: one JSON object on each line. docs/sweeps.md gives the format."""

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
from flowshop.harness.planning.plan import Plan, PlannedInstance, PlannedSolver
from flowshop.harness.storage.outcome import Outcome
from flowshop.model.status import Status

VERSION = 1
_MARK = b'{"type":"start"'
_RUN_FIELDS = [each.name for each in fields(Outcome)]


@dataclass
class History:
    """A journal's content. Of several plans, or several outcomes of one run, the last counts."""

    plan: Plan | None = None
    starts: list[dict[str, Any]] = field(default_factory=list)
    outcomes: dict[tuple[str, str], Outcome] = field(default_factory=dict)


def read_history(folder: Path, schedule_of: tuple[str, str] | None = None) -> History:
    """Schedules are large, so only that of one (instance key, solver key) pair is kept."""
    history, path = History(), folder / JOURNAL
    for number, line in _lines(path):
        try:
            record = json.loads(line)
            kind = record.pop("type")
            if kind == "start":
                if record["version"] > VERSION:
                    raise file_error(
                        path, number, f"journal version {record['version']} needs a newer flowshop"
                    )
                history.starts.append(record)
            elif kind == "plan":
                history.plan = _plan_of(record)
            elif kind == "run":
                outcome = Outcome(**record | {"status": Status(record["status"])})
                if (key := (outcome.instance, outcome.solver)) != schedule_of:
                    outcome.schedule = None
                history.outcomes[key] = outcome
        except InputError:
            raise
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            warnings.warn(f"{path}, line {number}: damaged, and passed over", InputNotice, stacklevel=2)
    return history


def _lines(path: Path) -> Iterator[tuple[int, bytes]]:
    try:
        with path.open("rb") as file:
            if not _MARK.startswith(file.read(len(_MARK))):
                raise file_error(path, 1, "this is not a flowshop journal")
            file.seek(0)
            # A line without its end was torn by a crash, and its run counts as not done.
            yield from ((number, line) for number, line in enumerate(file, 1) if line.endswith(b"\n"))
    except OSError as error:
        raise file_error(path, None, f"cannot be read: {error.strerror}") from None


def _stored(planned: PlannedInstance | PlannedSolver) -> dict[str, Any]:
    return {f.name: getattr(planned, f.name) for f in fields(planned) if f.compare}


def _record_of(plan: Plan) -> dict[str, Any]:
    return {
        "instances": list(map(_stored, plan.instances)),
        "solvers": list(map(_stored, plan.solvers)),
        "reference": plan.reference and _stored(plan.reference),
        "figures": [figure.model_dump(exclude_unset=True) for figure in plan.figures],
    }


def _plan_of(record: dict[str, Any]) -> Plan:
    return Plan(
        instances=[PlannedInstance(**values) for values in record["instances"]],
        solvers=[PlannedSolver(**values) for values in record["solvers"]],
        reference=record["reference"] and PlannedSolver(**record["reference"]),
        figures=[FigureRequest(**values) for values in record["figures"]],
    )


class Journal:
    """The one writer of a folder. The system drops its lock when the process ends, however that happens."""

    def __init__(self, folder: Path) -> None:
        if os.name != "posix":
            raise InputError("a sweep needs Linux or macOS; on Windows, run it under WSL")
        import fcntl

        self.folder = folder
        self._path = folder / JOURNAL
        self._synced = -math.inf
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self._file = self._path.open("a+b", buffering=0)
        except OSError as error:
            raise file_error(self._path, None, f"cannot be written: {error.strerror}") from None
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            self.history = read_history(folder)
            self._drop_torn_line()
        except BaseException as error:
            self._file.close()
            if isinstance(error, BlockingIOError):
                raise file_error(folder, None, "another sweep is running in this folder") from None
            if isinstance(error, OSError):
                raise file_error(self._path, None, f"cannot be locked or written: {error.strerror}") from None
            raise

    def _drop_torn_line(self) -> None:
        end = self._file.seek(0, os.SEEK_END)
        while end:
            start = self._file.seek(max(0, end - 65536))
            end = start + self._file.read(end - start).rfind(b"\n") + 1
            if end > start:
                break
        self._file.truncate(end)

    def start(self, plan: Plan, circumstances: dict[str, Any], notes: dict[str, Any]) -> None:
        """Record that a plan begins or resumes. `notes` are those of a study that is built on the sweep."""
        origin = asdict(plan.origin) if plan.origin else {}
        record = {"version": VERSION, **circumstances, **origin, **notes}
        self._append({"type": "start", **record})
        self.history.starts.append(record)
        if plan != self.history.plan:
            self._append({"type": "plan", **_record_of(plan)})
        self.history.plan = plan

    def add(self, outcome: Outcome) -> None:
        values = {name: getattr(outcome, name) for name in _RUN_FIELDS}
        self._append(
            {"type": "run"} | {name: value for name, value in values.items() if value not in (None, "")}
        )
        outcome.schedule = None
        self.history.outcomes[outcome.instance, outcome.solver] = outcome

    def _append(self, record: dict[str, Any]) -> None:
        data = memoryview((json.dumps(record, separators=(",", ":")) + "\n").encode())
        try:
            while data:
                data = data[self._file.write(data) :]
            if time.monotonic() - self._synced > 1:
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
        except OSError as error:
            cause = (
                f"cannot be written: {error.strerror}. Earlier runs are saved: make room and run this again"
            )
            raise file_error(self._path, None, cause) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError), self._file:
            os.fsync(self._file.fileno())
