"""Write a result as JSON, or its schedule as a table. "Output" in docs/formats.md lists the keys."""

import json
from collections.abc import Iterable

from flowshop._util.files import FilePath, notify
from flowshop.formats.schedules.table import schedule_table
from flowshop.formats.text.json_document import document_json, list_json, number_json
from flowshop.formats.writing import checked_ending, default_format_notes, write_text
from flowshop.model.result import Result
from flowshop.solvers.registry import SOLVERS

_TABLE_DELIMITERS = {".csv": ",", ".tsv": "\t"}  # by the ending of the file's name
_WRITTEN_ENDINGS = (".json", *_TABLE_DELIMITERS)


def result_json(result: Result) -> str:
    """One JSON object, without a final newline. Jobs go by their ids, and times are in the input's unit."""
    instance, schedule = result.instance, result.schedule

    def time_json(steps: int) -> str:
        return number_json(instance.in_units(steps))

    def ids_of(jobs: Iterable[int]) -> list[str]:
        return [instance.ids[job] for job in jobs]

    starts = zip(instance.ids, schedule.start1.tolist(), schedule.start2.tolist(), strict=True)
    members = {
        "solver": json.dumps(result.solver),
        "n": str(instance.n),
        "status": json.dumps(result.status),
        "makespan": time_json(result.makespan),
        "lower_bound": time_json(result.lower_bound),
        "seconds": json.dumps(result.seconds),
        "schedule": list_json(
            f'{{"job": {json.dumps(job_id)}, "start1": {time_json(start1)}, "start2": {time_json(start2)}}}'
            for job_id, start1, start2 in starts
        ),
    }
    if result.claimed_bound is not None:
        members["claimed_bound"] = time_json(result.claimed_bound)
    if result.metrics:
        members["metrics"] = json.dumps(result.metrics)
    if result.paths is not None:
        members["paths"] = list_json(json.dumps(ids_of(path)) for path in result.paths)
    if result.certificate is not None:
        certificate = {"separator": ids_of(result.certificate.separator)}
        # If singletons are all that is certified, their separator is the one above.
        if not _certifies_only_singletons(result.solver):
            certificate["singleton_separator"] = ids_of(result.certificate.singleton_separator)
        members["certificate"] = json.dumps(certificate)
    return document_json(members)


def _certifies_only_singletons(solver: str) -> bool:
    record = SOLVERS.get(solver)  # a user's solver has none
    return record is not None and record.certified_sizes == (1,)


def write_result(result: Result, path: FilePath) -> None:
    """Write the schedule as a table if the name ends in .csv or .tsv, and else the result as JSON."""
    delimiter = _TABLE_DELIMITERS.get(result_ending(path))
    if delimiter:
        write_text(path, schedule_table(path, result, delimiter))
    else:
        write_text(path, result_json(result) + "\n")
        notify(path, default_format_notes(path, _WRITTEN_ENDINGS))


def result_ending(path: FilePath) -> str:
    """The ending of a name for `write_result`. A command calls it before solving, to be refused in time."""
    return checked_ending(path, _WRITTEN_ENDINGS)
