"""Read a supplement's instance: in bulk if it is as `export` writes whole times, and else value by value.

The usual reader checks each value by itself, to name the line of a fault, and takes several times as long. So
it gets whatever the quick way is not sure of, and all messages are its own.
"""

import json
from itertools import chain

import numpy as np

from flowshop.formats.jobs.json_instance import parse_instance
from flowshop.formats.options import Options
from flowshop.model.instance import Instance, build_instance
from flowshop.model.relation import Relation

_JOB_KEYS = {"id", "p1", "p2", "group"}


def instance_from(name: str, text: str) -> Instance:
    """The instance in a file's text. An `InputError` names the line of a fault."""
    try:
        return _in_bulk(text)
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        jobs = parse_instance(name, text, Options())
    p1, p2 = jobs.times.T
    relation = jobs.relation or Relation.CONFLICTS
    return build_instance(
        relation, jobs.pairs, p1=p1, p2=p2, ids=jobs.ids, groups=jobs.groups, decimals=jobs.decimals
    )


def _in_bulk(text: str) -> Instance:
    """Raises at the first sign of anything unusual, without saying what or where."""
    root = json.loads(text)
    (relation,) = root.keys() - {"version", "jobs"}
    jobs, pairs = root["jobs"], root[relation]
    ids = [job["id"] for job in jobs]
    groups = [job.get("group", "") for job in jobs]
    p1, p2 = ([job.get(key, 1) for job in jobs] for key in ("p1", "p2"))
    is_usual = (
        root["version"] == 1
        and text.count(":") == len(root) + sum(map(len, jobs))  # so no key is repeated
        and "\\ud" not in text.lower()  # which could be half of a surrogate pair
        and set(chain.from_iterable(jobs)) <= _JOB_KEYS
        and set(map(type, chain(ids, groups))) <= {str}
        and set(map(type, chain([root["version"]], p1, p2))) <= {int}
        and set(map(type, [jobs, pairs, *pairs])) <= {list}
        and set(map(len, pairs)) <= {2}
    )
    if not is_usual:
        raise ValueError
    job_of = {job_id: job for job, job_id in enumerate(ids)}
    ends = np.fromiter(map(job_of.__getitem__, chain.from_iterable(pairs)), np.int64).reshape(-1, 2)
    return build_instance(Relation(relation), ends, p1=p1, p2=p2, ids=ids, groups=groups)
