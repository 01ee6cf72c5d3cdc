"""An instance as JSON."""

import json
from typing import Any

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop.formats.jobs.jobs_file import JobsFile
from flowshop.formats.text.json_document import Document, Place, document_json, list_json, number_json, shown
from flowshop.formats.text.times import whole_steps
from flowshop.model.instance import Instance
from flowshop.model.relation import Relation

_MACHINES = ("p1", "p2")


def parse_instance(source: FilePath, text: str) -> JobsFile:
    document = Document(source, text)
    document.refuse_other_versions()
    root = document.fields(document.root, (), "an instance", ["jobs"], [*map(str, Relation), "version"])
    relations = [Relation(key) for key in root if key in list(Relation)]
    if len(relations) > 1:
        raise document.error((relations[1],), 'give "conflicts" or "agreements", not both')
    relation = relations[0] if relations else None

    numbers: dict[str, int] = {}
    groups: list[str] = []
    jobs = document.items(root["jobs"], ("jobs",), '"jobs"')
    for index, job in enumerate(jobs):
        document.fields(job, ("jobs", index), "a job", ("id",), (*_MACHINES, "group"))
        name = document.name(job["id"], ("jobs", index, "id"), "an id")
        if numbers.setdefault(name, index) != index:
            raise document.error(("jobs", index, "id"), f"the id {name!r} names more than one job")
        group = job.get("group")
        groups.append("" if group is None else document.name(group, ("jobs", index, "group"), "a group"))
    times, decimals = _times(document, jobs)
    pairs = _pairs(document, str(relation or Relation.CONFLICTS), numbers)
    return JobsFile(list(numbers), times, decimals, groups, pairs=pairs, relation=relation)


def _times(document: Document, jobs: list[dict[str, Any]]) -> tuple[Ints, int]:
    def place(position: int) -> Place:
        return "jobs", position // 2, _MACHINES[position % 2]

    def what(position: int) -> str:
        return f"{_MACHINES[position % 2]} of job {str(jobs[position // 2]['id'])!r}"

    given = (job.get(key, 1) for job in jobs for key in _MACHINES)
    times = [document.number(time, place(position), what(position)) for position, time in enumerate(given)]
    return whole_steps(times, what, lambda position, cause: document.error(place(position), cause))


def _pairs(document: Document, key: str, numbers: dict[str, int]) -> Ints:
    ends = []
    for index, pair in enumerate(document.items(document.root.get(key, []), (key,), f'"{key}"')):
        place = (key, index)
        if not isinstance(pair, list) or len(pair) != 2:
            raise document.error(place, f'each of the "{key}" must be a list of two ids, not {shown(pair)}')
        for end in pair:
            name = document.name(end, place, "an id")
            if name not in numbers:
                raise document.error(place, f'the "{key}" name {name!r}, which is not among the "jobs"')
            ends.append(numbers[name])
    return np.array(ends, np.int64).reshape(-1, 2)


def instance_json(instance: Instance) -> str:
    """The instance with its relation as it was given: neither groups nor a complement are spelled out."""
    ids = list(map(json.dumps, instance.ids))

    def job(name: str, p1: int, p2: int, group: str | None) -> str:
        text = f'"id": {name}'
        if not instance.is_unit:
            text += f', "p1": {number_json(instance.in_units(p1))}'
            text += f', "p2": {number_json(instance.in_units(p2))}'
        if group is not None:
            text += f', "group": {json.dumps(group)}'
        return f"{{{text}}}"

    jobs = map(job, ids, instance.p1.tolist(), instance.p2.tolist(), instance.groups)
    pairs = (f"[{ids[u]}, {ids[v]}]" for u, v in zip(*instance.listed_pairs().T.tolist(), strict=True))
    return document_json({"jobs": list_json(jobs), instance.relation: list_json(pairs)})
