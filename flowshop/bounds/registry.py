"""The built-in lower bounds, each as a record, and the choice among them that `solve` reports."""

from collections.abc import Callable
from dataclasses import dataclass

from flowshop.bounds.clique import clique_bound
from flowshop.bounds.johnson import johnson_bound
from flowshop.bounds.two_cliques import two_clique_bound
from flowshop.bounds.two_matching import path_count_bound
from flowshop.errors import InputError, UnsupportedInstance, unknown
from flowshop.model.classes import InstanceClass
from flowshop.model.instance import Instance
from flowshop.model.recognition import objection


@dataclass(frozen=True)
class BoundRecord:
    """A lower bound on the makespan. The file of its function says why it holds.

    Attributes
    ----------
    name
        What it is called.
    takes
        The instances for which it holds.
    function
        Computes it from the instance alone. It does not check that the instance is in `takes`.
    """

    name: str
    takes: InstanceClass
    function: Callable[[Instance], int]

    def applies_to(self, instance: Instance) -> bool:
        """Whether the instance is in the class that the bound takes."""
        return objection(instance, self.takes) is None

    def value_on(self, instance: Instance) -> int:
        """The bound, or `UnsupportedInstance` if it does not apply."""
        if cause := objection(instance, self.takes):
            raise UnsupportedInstance(f"the bound {self.name} needs {self.takes}, but {cause}")
        return int(self.function(instance))


_JOHNSON = BoundRecord("johnson", InstanceClass.ANYTHING, johnson_bound)
_CLIQUE = BoundRecord("clique", InstanceClass.ANYTHING, clique_bound)
_TWO_CLIQUES = BoundRecord("two-cliques", InstanceClass.TWO_CLIQUES, two_clique_bound)
_TWO_MATCHING = BoundRecord("two-matching", InstanceClass.UNIT_JOBS, path_count_bound)
BOUNDS = {record.name: record for record in (_JOHNSON, _CLIQUE, _TWO_CLIQUES, _TWO_MATCHING)}

# `lower_bound` computes the first row whose bounds all apply. What a row leaves out could not raise it.
_CHOICES = (
    # The two-clique bound is at least the work of either clique, and for unit jobs it is the optimum.
    (_TWO_CLIQUES, _JOHNSON),
    # For unit jobs, this is at least Johnson's n + 1. It is also at least the work 2q of a clique of q jobs,
    # since every agreement has an end outside the clique, and so a 2-matching has at most 2(n - q) edges.
    (_TWO_MATCHING,),
    (_JOHNSON, _CLIQUE),
)


def bound_record(name: str) -> BoundRecord:
    """The record of a built-in bound. Any other name raises an `InputError` that suggests the nearest."""
    if name not in BOUNDS:
        raise InputError(unknown("bound", name, BOUNDS))
    return BOUNDS[name]


def lower_bound(instance: Instance) -> int:
    """The best bound that needs no search. It depends on the instance alone."""
    chosen = next(row for row in _CHOICES if all(record.applies_to(instance) for record in row))
    return max(record.function(instance) for record in chosen)
