"""A supplement's file for one schedule: a result's JSON, cut down to what `verify` can hold it to.

`flowshop check` reads it too. The reader here is apart from that one, as it needs the result's other keys,
the line of each job, and speed on millions of entries.
"""

import json
import math
from decimal import Decimal
from typing import Any, NamedTuple

from flowshop._util.arrays import MAX_TIME
from flowshop._util.messages import quoted
from flowshop.formats.schedules.entries import START_KEYS, START_SUM
from flowshop.formats.text.json_document import JsonDocument, document_json, list_json, number_json, shown
from flowshop.formats.text.times import decimal_places, in_steps
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule
from flowshop.studies.supplement.faults import Faults

_STATED_KEYS = ("makespan", "lower_bound")
_OPTIONAL_KEYS = ["version", "claimed_bound", "metrics"]
_ENTRY_KEYS = ("job", *START_KEYS)


class StatedSchedule(NamedTuple):
    """What a file says, unchecked. Times are in the instance's steps."""

    solver: str
    makespan: int
    lower_bound: int  # the one that this run had by itself
    schedule: Schedule
    claimed_bound: float | None = None  # in the instance's unit, as in its row
    metrics: dict[str, float] | None = None


def sum_of_starts(schedule: Schedule) -> int:
    """In steps. The file states it, since a start can be moved without a change in any other number."""
    return sum(schedule.start1.tolist()) + sum(schedule.start2.tolist())


def schedule_json(stated: StatedSchedule, instance: Instance, quoted_ids: list[str]) -> str:
    """A line for each job, in the instance's order. `quoted_ids` has the jobs' ids as JSON."""

    def times_json(steps: list[int]) -> list[int] | list[str]:
        return [number_json(instance.in_units(time)) for time in steps] if instance.decimals else steps

    starts = (times_json(start.tolist()) for start in (stated.schedule.start1, stated.schedule.start2))
    entries = map('{{"job": {}, "start1": {}, "start2": {}}}'.format, quoted_ids, *starts)
    members = {
        "solver": json.dumps(stated.solver),
        "makespan": number_json(instance.in_units(stated.makespan)),
        "lower_bound": number_json(instance.in_units(stated.lower_bound)),
    }
    if stated.claimed_bound is not None:
        members["claimed_bound"] = json.dumps(stated.claimed_bound)
    if metrics := {name: value for name, value in (stated.metrics or {}).items() if math.isfinite(value)}:
        members["metrics"] = json.dumps(metrics)
    members["schedule"] = list_json(entries)
    members[START_SUM] = str(sum_of_starts(stated.schedule))
    return document_json(members) + "\n"


class _WrongValue(Exception):
    """Its arguments are the value's place and the cause."""


def parse_schedule(document: JsonDocument, instance: Instance, faults: Faults) -> StatedSchedule | None:
    """None after a fault in a job or a time. A file of another shape raises an `InputError`."""
    document.refuse_other_versions()
    root = document.fields(
        document.root, (), "a schedule", ["solver", *_STATED_KEYS, START_SUM, "schedule"], _OPTIONAL_KEYS
    )
    solver = document.name(root["solver"], ("solver",), "the solver")
    entries = document.items(root["schedule"], ("schedule",), '"schedule"')
    for index, entry in enumerate(entries):
        if type(entry) is not dict or tuple(entry) != _ENTRY_KEYS or type(entry["job"]) is not str:
            document.fields(entry, ("schedule", index), "an entry of the schedule", _ENTRY_KEYS)
            entry["job"] = document.name(entry["job"], ("schedule", index), "a job")
    try:
        makespan, lower_bound = (_steps(root[key], (key,), instance) for key in _STATED_KEYS)
        order = _places_of_jobs([entry["job"] for entry in entries], instance)
        starts = (_starts(entries, order, key, instance) for key in START_KEYS)
        claim = _number(root["claimed_bound"], ("claimed_bound",)) if "claimed_bound" in root else None
        return StatedSchedule(solver, makespan, lower_bound, Schedule(*starts), claim, _metrics(root))
    except _WrongValue as wrong:
        place, cause = wrong.args
        faults.add(str(document.source), document.line(place), cause)
        return None


def line_of_job(document: JsonDocument, job_id: str) -> int | None:
    """In a document that `parse_schedule` has taken."""
    index = [entry["job"] for entry in document.root["schedule"]].index(job_id)
    return document.line(("schedule", index))


def _metrics(root: dict[str, Any]) -> dict[str, float]:
    metrics = root.get("metrics", {})
    if not isinstance(metrics, dict):
        raise _WrongValue(("metrics",), f"metrics is {shown(metrics)}, and not numbers by their names")
    return {name: _number(value, ("metrics", name)) for name, value in metrics.items()}


def _number(value: Any, place: tuple[str, ...]) -> float:
    if type(value) is not int and not isinstance(value, Decimal):
        raise _WrongValue(place, f"{place[-1]} is {shown(value)}, which is no number")
    return float(Decimal(value))  # which, unlike an int, cannot overflow


def _places_of_jobs(listed: list[str], instance: Instance) -> range | list[int]:
    """For each job of the instance, the index of its entry."""
    if tuple(listed) == instance.ids:
        return range(instance.n)
    known = set(instance.ids)
    places: dict[str, int] = {}
    for index, job_id in enumerate(listed):
        if job_id in places:
            raise _WrongValue(("schedule", index), f"job {quoted(job_id)} is scheduled twice")
        if job_id not in known:
            raise _WrongValue(("schedule", index), f"job {quoted(job_id)} is not in the instance")
        places[job_id] = index
    if len(places) < instance.n:
        absent = next(job_id for job_id in instance.ids if job_id not in places)
        raise _WrongValue(("schedule",), f"job {quoted(absent)} is missing from the schedule")
    return [places[job_id] for job_id in instance.ids]


def _starts(entries: list[Any], order: range | list[int], key: str, instance: Instance) -> list[int]:
    times = [entries[index][key] for index in order]
    are_whole = instance.decimals == 0 and set(map(type, times)) == {int}
    if are_whole and max(map(abs, times)) <= MAX_TIME:
        return times
    return [
        _steps(time, ("schedule", index, key), instance) for index, time in zip(order, times, strict=True)
    ]


def _steps(time: Any, place: tuple[str | int, ...], instance: Instance) -> int:
    """A time in the instance's steps. It is refused rather than rounded."""
    if type(time) is not int and not (isinstance(time, Decimal) and time.is_finite()):
        cause = "which is no number"
    elif decimal_places(time) > instance.decimals:
        cause = f"and this instance counts in steps of {number_json(instance.in_units(1))}"
    elif (steps := in_steps(time, instance.decimals)) is None:
        cause = "beyond the 2^53 steps that are exact"
    else:
        return steps
    raise _WrongValue(place, f"{place[-1]} is {shown(time)}, {cause}")
