"""Write a result as JSON, or its schedule as a table."""

import json
from collections.abc import Iterable

from flowshop._util.files import FilePath
from flowshop.formats.schedules.table import schedule_table
from flowshop.formats.text.json_document import document_json, list_json, number_json
from flowshop.formats.writing import checked_ending, write_text
from flowshop.model.result import Result

_DELIMITERS = {".csv": ",", ".tsv": "\t"}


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
    """Write the schedule as a table if the name ends in .csv or .tsv, and else the result as JSON."""
    delimiter = _DELIMITERS.get(result_ending(path))
    write_text(path, schedule_table(path, result, delimiter) if delimiter else result_json(result) + "\n")


def result_ending(path: FilePath) -> str:
    return checked_ending(path, list(_DELIMITERS))
