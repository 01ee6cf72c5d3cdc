"""Schedules and instances as short text, for the journal. docs/journal.md gives both forms.

Numbers are shuffled as in HDF5 and Blosc: all first bytes, then all second bytes, and so on. The high bytes
are mostly zero, and so become long runs that zlib compresses well.
"""

import base64
import zlib
from typing import Any

import numpy as np

from flowshop._util.arrays import Ints
from flowshop.model.instance import Instance, build_instance
from flowshop.model.relation import Relation
from flowshop.model.schedule import Schedule

# Jobs and listed pairs together. An instance of this size takes about half a megabyte.
MAX_STORED_SIZE = 200_000
_NUMBER = np.dtype("<i8")

PackedInstance = dict[str, Any]  # plain values that JSON can store


def _pack_numbers(*arrays: Ints) -> str:
    numbers = np.concatenate(arrays).astype(_NUMBER)
    planes = numbers.view(np.uint8).reshape(-1, _NUMBER.itemsize).T
    return base64.b64encode(zlib.compress(planes.tobytes(), zlib.Z_BEST_SPEED)).decode()


def _unpack_numbers(text: str) -> Ints:
    content = zlib.decompress(base64.b64decode(text))
    planes = np.frombuffer(content, np.uint8).reshape(_NUMBER.itemsize, -1)
    return planes.T.copy().view(_NUMBER).reshape(-1)


def pack_schedule(schedule: Schedule) -> str:
    """The starts on M1, and then the delays to M2.

    >>> unpack_schedule(pack_schedule(Schedule([0, 300], [7, 310]))).start2.tolist()
    [7, 310]
    """
    return _pack_numbers(schedule.start1, schedule.start2 - schedule.start1)


def unpack_schedule(text: str) -> Schedule:
    start1, delays = _unpack_numbers(text).reshape(2, -1)
    return Schedule(start1, start1 + delays)


def pack_instance(instance: Instance, largest: float = MAX_STORED_SIZE) -> PackedInstance | None:
    """All of an instance, or None if its jobs and listed pairs are more than `largest`.

    >>> instance = Instance.from_conflicts([(0, 2)], p1=[3, 8, 1], groups=["a", None, "a"], ids=list("xyz"))
    >>> unpack_instance(pack_instance(instance)) == instance
    True
    """
    n = instance.n
    if n > largest or n + instance.listed_count > largest:
        return None
    lower, higher = instance.listed_pairs().astype(np.int64).T
    gaps = np.diff(lower * n + higher, prepend=0)  # the pairs are sorted, so these are small
    groups = [] if instance.group_numbers is None else [instance.group_numbers]
    packed: PackedInstance = {
        "relation": str(instance.relation),
        "n": n,
        "decimals": instance.decimals,
        "numbers": _pack_numbers(instance.p1, instance.p2, *groups, gaps),
    }
    if groups:
        packed["groups"] = list(instance.group_names)
    if instance.ids != tuple(map(str, range(n))):
        packed["ids"] = list(instance.ids)
    return packed


def unpack_instance(packed: PackedInstance) -> Instance:
    n = packed["n"]
    p1, p2, rest = np.split(_unpack_numbers(packed["numbers"]), [n, 2 * n])
    groups = None
    if "groups" in packed:
        names = [*packed["groups"], None]  # the number -1 finds the last entry
        groups = [names[number] for number in rest[:n].tolist()]
        rest = rest[n:]
    pairs = np.column_stack(np.divmod(np.cumsum(rest), max(n, 1)))
    return build_instance(
        Relation(packed["relation"]),
        pairs,
        p1=p1,
        p2=p2,
        ids=packed.get("ids"),
        groups=groups,
        decimals=packed["decimals"],
    )
