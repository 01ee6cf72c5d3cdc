"""Results as JSON, and the schedules in them."""

import json
from collections.abc import Iterable
from typing import Any

from flowshop.errors import CheckFailed
from flowshop.formats.documents import Document, Place, document_json, list_json, number_json, shown
from flowshop.formats.files import FilePath, read_text, write_atomically
from flowshop.formats.times import decimal_places, in_steps
from flowshop.model.instance import Instance
from flowshop.model.result import Result
from flowshop.model.schedule import Schedule

_UNREAD = ("version", "solver", "n", "makespan", "lower_bound", "seconds", "status", "paths", "certificate")


def result_json(result: Result) -> str:
    """One JSON object, without a final newline. Jobs go by their ids, and times are in the input's unit."""
    instance, schedule = result.instance, result.schedule

    def time(steps: int) -> str:
        return number_json(instance.in_units(steps))

    def named(jobs: Iterable[int]) -> list[str]:
        return [instance.ids[job] for job in jobs]

    starts = zip(instance.ids, schedule.start1.tolist(), schedule.start2.tolist(), strict=True)
    members = {
        "solver": json.dumps(result.solver),
        "n": str(instance.n),
        "status": json.dumps(result.status),
        "makespan": time(result.makespan),
        "lower_bound": time(result.lower_bound),
        "seconds": json.dumps(result.seconds),
        "schedule": list_json(
            f'{{"job": {json.dumps(job)}, "start1": {time(first)}, "start2": {time(second)}}}'
            for job, first, second in starts
        ),
    }
    if result.paths is not None:
        members["paths"] = list_json(json.dumps(named(path)) for path in result.paths)
    if result.certificate is not None:
        certificate = {"separator": named(result.certificate.separator)}
        if result.solver != "algorithm-a":  # whose one separator is that of the singletons
            certificate["singleton_separator"] = named(result.certificate.singleton_separator)
        members["certificate"] = json.dumps(certificate)
    return document_json(members)


def write_result(result: Result, path: FilePath) -> None:
    write_atomically(path, result_json(result) + "\n")


def read_schedule(path: FilePath, instance: Instance) -> Schedule:
    """The start times in a result, or in a bare list of its entries. Only `check` judges them.

    A malformed file raises `InputError`. An unknown, repeated or missing job raises `CheckFailed`.
    """
    document = Document(path, read_text(path))
    document.refuse_other_versions()
    entries = document.root
    top: Place = ()
    if isinstance(entries, dict):
        entries, top = (
            document.fields(entries, (), "a result", ["schedule"], _UNREAD)["schedule"],
            ("schedule",),
        )
    rows = [
        _entry(document, entry, (*top, index), instance)
        for index, entry in enumerate(document.items(entries, top, "a schedule"))
    ]
    known = set(instance.ids)
    starts: dict[str, list[int]] = {}
    for index, (job, times) in enumerate(rows):
        if job in starts or job not in known:
            fault = "is scheduled twice" if job in starts else "is not in the instance"
            raise CheckFailed(str(document.error((*top, index), f"job {job!r} {fault}")))
        starts[job] = times
    if missing := [job for job in instance.ids if job not in starts]:
        others = f" and {len(missing) - 1:,} more are" if len(missing) > 1 else " is"
        raise CheckFailed(f"{path}: job {missing[0]!r}{others} missing from the schedule")
    return Schedule([starts[job][0] for job in instance.ids], [starts[job][1] for job in instance.ids])


def _entry(document: Document, entry: Any, place: Place, instance: Instance) -> tuple[str, list[int]]:
    document.fields(entry, place, "an entry of the schedule", ("job", "start1", "start2"))
    job = document.name(entry["job"], (*place, "job"), "a job")
    times = []
    for key in ("start1", "start2"):
        at, what = (*place, key), f"{key} of job {job!r}"
        time = document.number(entry[key], at, what)
        if decimal_places(time) > instance.decimals:
            step = number_json(instance.in_units(1))
            raise document.error(at, f"{what} is {shown(time)}, and this instance counts in steps of {step}")
        steps = in_steps(time, instance.decimals)
        if steps is None:
            raise document.error(at, f"{what} is {shown(time)}, beyond the 2^53 steps that are exact")
        times.append(steps)
    return job, times
