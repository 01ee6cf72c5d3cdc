"""Read and write an instance as JSON, the one format that holds all of it: ids, times, groups and pairs."""

import json
import re
from typing import Any

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop.formats.graphs.graph6 import looks_like_graph6
from flowshop.formats.graphs.node_link import has_graph_keys
from flowshop.formats.jobs.jobs_file import JobsFile, bare_graph_error
from flowshop.formats.options import Options
from flowshop.formats.text.json_document import (
    JsonDocument,
    Place,
    document_json,
    list_json,
    number_json,
    shown,
)
from flowshop.formats.text.times import whole_steps
from flowshop.model.instance import Instance
from flowshop.model.relation import Relation

_TIME_KEYS = ("p1", "p2")
# An object or a list, perhaps below a comment or a Markdown fence. Only a bare object is valid, but the
# others are meant as JSON, and are best refused as such.
_START = re.compile(r"\s*(//.*\s*|```.*\s*)?(\{|\[\s*([\[\]{\"0-9]|\Z))")


def looks_like_json(text: str) -> bool:
    """By its first bracket, unless it is a graph: in JSON, or in graph6, whose alphabet has brackets."""
    return bool(_START.match(text)) and not looks_like_graph6(text) and not has_graph_keys(text)


def parse_instance(source: FilePath, text: str, options: Options) -> JobsFile:
    """The jobs with their pairs. An unknown or repeated key is refused."""
    if has_graph_keys(text):
        raise bare_graph_error(source)
    document = JsonDocument(source, text)
    document.refuse_other_versions()
    root = document.fields(document.root, (), "an instance", ["jobs"], [*map(str, Relation), "version"])
    relations = [Relation(key) for key in root if key in list(Relation)]
    if len(relations) > 1:
        raise document.error((relations[1],), 'give "conflicts" or "agreements", not both')
    relation = relations[0] if relations else None

    jobs = document.items(root["jobs"], ("jobs",), '"jobs"')
    job_of_id, groups = _ids_and_groups(document, jobs)
    times, decimals = _times(document, jobs)
    pairs = _pairs(document, str(relation or Relation.CONFLICTS), job_of_id)
    return JobsFile(list(job_of_id), times, decimals, groups, pairs=pairs, relation=relation)


def _ids_and_groups(document: JsonDocument, jobs: list[Any]) -> tuple[dict[str, int], list[str]]:
    """The position of each id, and each job's group. This also checks that each job has the right keys."""
    job_of_id: dict[str, int] = {}
    groups: list[str] = []
    for index, job in enumerate(jobs):
        document.fields(job, ("jobs", index), "a job", ("id",), (*_TIME_KEYS, "group"))
        name = document.name(job["id"], ("jobs", index, "id"), "an id")
        if name in job_of_id:
            raise document.error(("jobs", index, "id"), f"the id {name!r} names more than one job")
        job_of_id[name] = index
        group = job.get("group")
        groups.append("" if group is None else document.name(group, ("jobs", index, "group"), "a group"))
    return job_of_id, groups


def _times(document: JsonDocument, jobs: list[dict[str, Any]]) -> tuple[Ints, int]:
    """The times in whole steps, and the decimals of a step. A position counts each job's p1 and p2."""

    def place(position: int) -> Place:
        return "jobs", position // 2, _TIME_KEYS[position % 2]

    def what(position: int) -> str:
        job_id = str(jobs[position // 2]["id"])
        return f"{_TIME_KEYS[position % 2]} of job {job_id!r}"

    given = (job.get(key, 1) for job in jobs for key in _TIME_KEYS)
    times = [document.number(time, place(position), what(position)) for position, time in enumerate(given)]
    return whole_steps(times, what, lambda position, cause: document.error(place(position), cause))


def _pairs(document: JsonDocument, key: str, job_of_id: dict[str, int]) -> Ints:
    """The pairs under `key` as rows of two jobs. There are none if the key is absent."""
    ends = []
    for index, pair in enumerate(document.items(document.root.get(key, []), (key,), f'"{key}"')):
        place = (key, index)
        if not isinstance(pair, list) or len(pair) != 2:
            raise document.error(place, f'each of the "{key}" must be a list of two ids, not {shown(pair)}')
        for end in pair:
            name = document.name(end, place, "an id")
            if name not in job_of_id:
                raise document.error(place, f'the "{key}" name {name!r}, which is not among the "jobs"')
            ends.append(job_of_id[name])
    return np.array(ends, np.int64).reshape(-1, 2)


def instance_json(instance: Instance) -> str:
    """The instance with its relation as it was given: neither groups nor a complement are spelled out.

    The text is put together here because `json.dumps` cannot write a `Decimal` as an exact number.
    """
    quoted_ids = list(map(json.dumps, instance.ids))

    def job_json(quoted_id: str, p1: int, p2: int, group: str | None) -> str:
        members = f'"id": {quoted_id}'
        if not instance.is_unit:
            members += f', "p1": {number_json(instance.in_units(p1))}'
            members += f', "p2": {number_json(instance.in_units(p2))}'
        if group is not None:
            members += f', "group": {json.dumps(group)}'
        return f"{{{members}}}"

    jobs = map(job_json, quoted_ids, instance.p1.tolist(), instance.p2.tolist(), instance.groups)
    ends = zip(*instance.listed_pairs().T.tolist(), strict=True)
    pairs = (f"[{quoted_ids[u]}, {quoted_ids[v]}]" for u, v in ends)
    return document_json({"jobs": list_json(jobs), instance.relation: list_json(pairs)})
