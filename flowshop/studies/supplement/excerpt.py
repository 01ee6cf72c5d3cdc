"""What a supplement holds in place of an instance with too many pairs to list."""

import numpy as np

from flowshop._util.arrays import Ints
from flowshop.model.instance import Instance, build_instance
from flowshop.model.relation import Relation
from flowshop.model.schedule import Schedule


def excerpt(instance: Instance, schedules: list[Schedule]) -> Instance:
    """The same jobs, with only the agreements that these schedules use: at most 2n for each.

    It has every conflict of the instance, so a schedule that is feasible for it is feasible for both.
    """
    pairs = [np.zeros((0, 2), np.int64)]
    for schedule in schedules:
        pairs.append(_met_at_start(schedule.start1, instance.p1, schedule.start2, instance.p2))
        pairs.append(_met_at_start(schedule.start2, instance.p2, schedule.start1, instance.p1))
    used = np.concatenate(pairs)
    agreeing = used[~instance.in_conflict(*used.T)]
    p1, p2, decimals = instance.p1, instance.p2, instance.decimals
    return build_instance(Relation.AGREEMENTS, agreeing, p1=p1, p2=p2, ids=instance.ids, decimals=decimals)


def _met_at_start(start: Ints, length: Ints, other_start: Ints, other_length: Ints) -> Ints:
    """Each job that begins on one machine while the other is busy, paired with the job that runs there."""
    jobs, others = np.flatnonzero(length), np.flatnonzero(other_length)
    others = others[np.argsort(other_start[others])]
    latest = np.searchsorted(other_start[others], start[jobs], side="right") - 1
    jobs, met = jobs[latest >= 0], others[latest[latest >= 0]]
    return np.column_stack([jobs, met])[start[jobs] < other_start[met] + other_length[met]]
