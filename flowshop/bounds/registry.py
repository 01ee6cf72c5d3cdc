"""Lower bounds on the makespan. docs/algorithms.md says why each holds."""

from flowshop.bounds.clique import clique_bound
from flowshop.bounds.johnson import johnson_makespan
from flowshop.bounds.two_cliques import two_clique_bound
from flowshop.graph.matching.two_matching import TwoMatching
from flowshop.model.classes import InstanceClass
from flowshop.model.instance import Instance
from flowshop.model.recognition import first_clique, objection


def lower_bound(instance: Instance) -> int:
    """The best bound that needs no search. It depends on the instance alone."""
    if objection(instance, InstanceClass.TWO_CLIQUES) is None:
        return max(
            two_clique_bound(instance, first_clique(instance)), johnson_makespan(instance.p1, instance.p2)
        )
    if instance.is_unit:
        return instance.n + TwoMatching(instance.agreement_graph).min_path_count()
    return max(johnson_makespan(instance.p1, instance.p2), clique_bound(instance))
