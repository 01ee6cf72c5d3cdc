"""Read a schedule from JSON or a table."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import partial

from flowshop._util.files import ASSUMED_CODE_PAGE, FilePath, decode, name_of, notify, read_bytes
from flowshop.errors import CheckFailed, InputError
from flowshop.formats.schedules.table import STARTS, Blame, Entry, table_entries
from flowshop.formats.text.json_document import Document, Place, number_json, shown
from flowshop.formats.text.times import decimal_places, in_steps
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule

_UNREAD = ("version", "solver", "n", "makespan", "lower_bound", "seconds", "status", "paths", "certificate")


def read_schedule(path: FilePath, instance: Instance, encoding: str | None = None) -> Schedule:
    """The start times in a result, in a bare list of its entries, or in a table. Only `check` judges them.

    A malformed file raises `InputError`. An unknown, repeated or missing job raises `CheckFailed`.
    """
    source = name_of(path)
    text, assumed = decode(source, read_bytes(path), encoding)
    notes: list[str] = []
    if re.match(r"\s*(?:[{\[]|[0-9]*\s*\Z)", text):
        entries, error = _json_entries(Document(source, text))
    else:
        entries, error, notes = table_entries(source, text, instance)
    notify(source, [ASSUMED_CODE_PAGE] * assumed + notes)
    rows = [
        (job, _steps(job, times, instance, partial(error, index)))
        for index, (job, times) in enumerate(entries)
    ]
    known = set(instance.ids)
    starts: dict[str, list[int]] = {}
    for index, (job, steps) in enumerate(rows):
        if job in starts or job not in known:
            fault = "is scheduled twice" if job in starts else "is not in the instance"
            raise CheckFailed(str(error(index, f"job {job!r} {fault}")))
        starts[job] = steps
    if missing := [job for job in instance.ids if job not in starts]:
        others = f" and {len(missing) - 1:,} more are" if len(missing) > 1 else " is"
        raise CheckFailed(f"{source}: job {missing[0]!r}{others} missing from the schedule")
    return Schedule([starts[job][0] for job in instance.ids], [starts[job][1] for job in instance.ids])


def _json_entries(document: Document) -> tuple[list[Entry], Blame]:
    document.refuse_other_versions()
    listed = document.root
    top: Place = ()
    if isinstance(listed, dict):
        listed, top = (
            document.fields(listed, (), "a result", ["schedule"], _UNREAD)["schedule"],
            ("schedule",),
        )
    entries = []
    for index, entry in enumerate(document.items(listed, top, "a schedule")):
        document.fields(entry, (*top, index), "an entry of the schedule", ("job", *STARTS))
        job = document.name(entry["job"], (*top, index, "job"), "a job")
        times = [document.number(entry[key], (*top, index, key), f"{key} of job {job!r}") for key in STARTS]
        entries.append((job, times))
    return entries, lambda index, cause: document.error((*top, index), cause)


def _steps(
    job: str, times: list[int | Decimal], instance: Instance, error: Callable[[str], InputError]
) -> list[int]:
    found = []
    for key, time in zip(STARTS, times, strict=True):
        if decimal_places(time) > instance.decimals:
            step = number_json(instance.in_units(1))
            raise error(f"{key} of job {job!r} is {shown(time)}, and this instance counts in steps of {step}")
        if (steps := in_steps(time, instance.decimals)) is None:
            raise error(f"{key} of job {job!r} is {shown(time)}, beyond the 2^53 steps that are exact")
        found.append(steps)
    return found
