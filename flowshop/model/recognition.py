"""Whether an instance lies in a solver's class and, if it does not, which jobs show that."""

import numpy as np

from flowshop._util.arrays import Mask
from flowshop.model.classes import InstanceClass
from flowshop.model.instance import Instance, Relation


def objection(instance: Instance, takes: InstanceClass) -> str | None:
    if takes is InstanceClass.UNIT_JOBS and not instance.is_unit:
        j = int(np.argmax((instance.p1 != 10**instance.decimals) | (instance.p2 != 10**instance.decimals)))
        times = f"{instance.in_units(instance.p1[j])} and {instance.in_units(instance.p2[j])}"
        return f"job {instance.ids[j]!r} has the times {times}"
    if takes is InstanceClass.NO_CONFLICTS and instance.conflict_count:
        u = int(instance.agreement_graph.degrees(instance._everyone).argmin())
        return f"jobs {instance.ids[u]!r} and {instance.ids[_rivals(instance, u).argmax()]!r} conflict"
    return _broken_cliques(instance) if takes is InstanceClass.TWO_CLIQUES else None


def first_clique(instance: Instance) -> Mask:
    """Of two cliques, the one that holds job 0."""
    if _is_two_groups(instance):
        return np.asarray(instance.group_numbers == 0)
    first = _rivals(instance, 0) if instance.n else np.zeros(0, np.bool_)
    first[:1] = True
    return first


def _is_two_groups(instance: Instance) -> bool:
    groups = instance.group_numbers
    only_groups = instance.relation is Relation.CONFLICTS and not instance.listed_count
    return only_groups and groups is not None and len(instance.group_names) <= 2 and groups.min() >= 0


def _rivals(instance: Instance, job: int) -> Mask:
    return instance.in_conflict(job, np.arange(instance.n))


def _broken_cliques(instance: Instance) -> str | None:
    """In linear time: the agreement graph must be complete between job 0's clique and the rest."""
    if _is_two_groups(instance):
        return None
    graph, first = instance.agreement_graph, first_clique(instance)
    for side, third in ((first, "though both conflict with"), (~first, "and neither conflicts with")):
        if (within := graph.degrees(side)).any():
            u = int(within.argmax())
            v = int((side & ~_rivals(instance, u) & (np.arange(instance.n) != u)).argmax())
            ids = instance.ids
            return f"jobs {ids[u]!r} and {ids[v]!r} do not conflict, {third} job {ids[0]!r}"
    if (short := first & (graph.degrees(instance._everyone) < np.count_nonzero(~first))).any():
        u, ids = int(short.argmax()), instance.ids
        v = int((~first & _rivals(instance, u)).argmax())
        return f"jobs {ids[0]!r} and {ids[v]!r} do not conflict, though both conflict with job {ids[u]!r}"
    return None
