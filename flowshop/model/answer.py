"""What a solver hands back, before the checker has seen it."""

from dataclasses import dataclass
from typing import NamedTuple

from flowshop.model.schedule import Schedule


@dataclass(frozen=True)
class Certificate:
    """Sets S of jobs that prove a path cover's minimum, in the agreement graph G.

    A path cover has at least isolated(G - S) - 2|S| singletons, and at least suns(G - S) - 2|S| short paths,
    whatever S is. A cover that meets such a bound cannot be beaten.

    Attributes
    ----------
    separator : list of int
        The S for what the algorithm minimises: the singletons for Algorithm A, and the short paths for B.
    singleton_separator : list of int
        The S for the singletons, of which B has the fewest too.
    """

    separator: list[int]
    singleton_separator: list[int]


class Answer(NamedTuple):
    """A schedule, with what its solver has proved. `judged` turns it into a `Result`."""

    schedule: Schedule
    lower_bound: int | None = None  # None leaves the bound to `solve`
    certificate: Certificate | None = None
