"""An instance as JSON."""

import json
from decimal import Decimal
from typing import Any

import numpy as np

from flowshop.arrays import MAX_TIME, Ints
from flowshop.formats.documents import Document, document_json, list_json, number_json, shown
from flowshop.formats.files import FilePath
from flowshop.formats.times import MAX_DECIMALS, decimal_places, in_steps
from flowshop.model.instance import Instance, Relation, build_instance

_MACHINES = ("p1", "p2")


def parse_instance(source: FilePath, text: str) -> tuple[Instance, Ints]:
    """The instance, and its pairs as the file lists them."""
    document = Document(source, text)
    document.refuse_other_versions()
    root = document.fields(document.root, (), "an instance", ["jobs"], [*map(str, Relation), "version"])
    relations = [Relation(key) for key in root if key in list(Relation)]
    if len(relations) > 1:
        raise document.error((relations[1],), 'give "conflicts" or "agreements", not both')
    relation = relations[0] if relations else Relation.CONFLICTS

    numbers: dict[str, int] = {}
    groups: list[str | None] = []
    jobs = document.items(root["jobs"], ("jobs",), '"jobs"')
    for index, job in enumerate(jobs):
        document.fields(job, ("jobs", index), "a job", ("id",), (*_MACHINES, "group"))
        name = document.name(job["id"], ("jobs", index, "id"), "an id")
        if numbers.setdefault(name, index) != index:
            raise document.error(("jobs", index, "id"), f"the id {name!r} names more than one job")
        group = job.get("group")
        groups.append(None if group is None else document.name(group, ("jobs", index, "group"), "a group"))
    times, decimals = _times(document, jobs)
    pairs = _pairs(document, str(relation), numbers)
    instance = build_instance(
        relation, pairs, p1=times[:, 0], p2=times[:, 1], ids=numbers, groups=groups, decimals=decimals
    )
    return instance, pairs


def _times(document: Document, jobs: list[dict[str, Any]]) -> tuple[Ints, int]:
    """A row for each job in steps of 10^-decimals, and the fewest decimals that make all times whole."""
    times: list[int | Decimal] = []
    decimals = 0
    for index, job in enumerate(jobs):
        for key in _MACHINES:
            place, what = ("jobs", index, key), f"{key} of job {str(job['id'])!r}"
            time = document.number(job.get(key, 1), place, what)
            if time < 0:
                raise document.error(place, f"{what} is {shown(time)}, and no time may be negative")
            decimals = max(decimals, decimal_places(time))
            if decimals > MAX_DECIMALS:
                cause = f"{what} is {shown(time)}, with more than {MAX_DECIMALS} decimal places; round it"
                raise document.error(place, cause)
            times.append(time)
    scaled, total = [], 0
    for position, time in enumerate(times):
        steps = in_steps(time, decimals)
        if steps is None or (total := total + steps) > MAX_TIME:
            unit = f" steps of 10^-{decimals}" if decimals else ""
            cause = f"the times add up to more than 2^53{unit}, beyond which makespans are not exact"
            raise document.error(("jobs", position // 2, _MACHINES[position % 2]), cause)
        scaled.append(steps)
    return np.array(scaled, np.int64).reshape(-1, 2), decimals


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
    pairs = (f"[{ids[u]}, {ids[v]}]" for u, v in zip(*instance._listed.T.tolist(), strict=True))
    return document_json({"jobs": list_json(jobs), instance.relation: list_json(pairs)})
