"""Read a schedule from JSON or a table, for the checker to judge."""

import re
from decimal import Decimal

from flowshop._util.files import ASSUMED_CODE_PAGE, FilePath, decode, name_of, notify, read_bytes
from flowshop.errors import CheckFailed
from flowshop.formats.schedules.entries import START_KEYS, START_SUM, ScheduleEntry, ScheduleFile
from flowshop.formats.schedules.table import parse_schedule_table
from flowshop.formats.text.json_document import JsonDocument, Place, number_json, shown
from flowshop.formats.text.times import decimal_places, in_steps
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule

# A bracket, or else a lone number or nothing, for which the JSON reader has the better refusal.
_JSON_START = re.compile(r"\s*(?:[{\[]|[0-9]*\s*\Z)")
# The keys of a result beside its schedule. They are allowed, but what they claim is not looked at.
_OTHER_KEYS = (
    "version",
    "solver",
    "n",
    "makespan",
    "lower_bound",
    "seconds",
    "status",
    "claimed_bound",
    "metrics",
    "paths",
    "certificate",
    "claimed_bound",
    "metrics",
)


def read_schedule(path: FilePath, instance: Instance, encoding: str | None = None) -> Schedule:
    """The start times in a result, in a bare list of its entries, or in a table. Only `check` judges them.

    A malformed file raises `InputError`. An unknown, repeated or missing job raises `CheckFailed`, but only
    once all the times have been read, so that a malformed file never passes for a wrong schedule.
    """
    source = name_of(path)
    text, is_code_page_assumed = decode(source, read_bytes(path), encoding)
    if _JSON_START.match(text):
        listed = _parse_json(JsonDocument(source, text))
    else:
        listed = parse_schedule_table(source, text, instance)
    notify(source, [ASSUMED_CODE_PAGE, *listed.notes] if is_code_page_assumed else listed.notes)

    start1_of: dict[str, int] = {}
    start2_of: dict[str, int] = {}
    for index, (job_id, (start1, start2)) in enumerate(listed.entries):
        start1_of[job_id] = _in_whole_steps(listed, index, "start1", start1, instance)
        start2_of[job_id] = _in_whole_steps(listed, index, "start2", start2, instance)
    _require_each_job_once(source, listed, instance)
    return Schedule([start1_of[job] for job in instance.ids], [start2_of[job] for job in instance.ids])


def _parse_json(document: JsonDocument) -> ScheduleFile:
    document.refuse_other_versions()
    items = document.root
    list_place: Place = ()
    if isinstance(document.root, dict):
        result = document.fields(document.root, (), "a result", ["schedule"], [*_OTHER_KEYS, START_SUM])
        items = result["schedule"]
        list_place = ("schedule",)
    entries = []
    for index, item in enumerate(document.items(items, list_place, "a schedule")):
        place = (*list_place, index)
        document.fields(item, place, "an entry of the schedule", ("job", *START_KEYS))
        job_id = document.name(item["job"], (*place, "job"), "a job")
        starts = [document.number(item[key], (*place, key), f"{key} of job {job_id!r}") for key in START_KEYS]
        entries.append(ScheduleEntry(job_id, starts))
    return ScheduleFile(entries, lambda index, cause: document.error((*list_place, index), cause))


def _in_whole_steps(
    listed: ScheduleFile, index: int, key: str, time: int | Decimal, instance: Instance
) -> int:
    """One start of the entry at `index` in the instance's steps. It is refused rather than rounded."""
    if decimal_places(time) > instance.decimals:
        fault = f"and this instance counts in steps of {number_json(instance.in_units(1))}"
    else:
        steps = in_steps(time, instance.decimals)
        if steps is not None:
            return steps
        fault = "beyond the 2^53 steps that are exact"
    raise listed.error(index, f"{key} of job {listed.entries[index].job_id!r} is {shown(time)}, {fault}")


def _require_each_job_once(source: FilePath, listed: ScheduleFile, instance: Instance) -> None:
    known = set(instance.ids)
    scheduled: set[str] = set()
    for index, (job_id, _) in enumerate(listed.entries):
        if job_id in scheduled:
            raise CheckFailed(str(listed.error(index, f"job {job_id!r} is scheduled twice")))
        if job_id not in known:
            raise CheckFailed(str(listed.error(index, f"job {job_id!r} is not in the instance")))
        scheduled.add(job_id)
    if missing := [job_id for job_id in instance.ids if job_id not in scheduled]:
        others = f" and {len(missing) - 1:,} more are" if len(missing) > 1 else " is"
        raise CheckFailed(f"{source}: job {missing[0]!r}{others} missing from the schedule")
