"""What a solver hands back, before the checker has seen it."""

from dataclasses import dataclass
from typing import NamedTuple

from flowshop.model.schedule import Schedule


@dataclass(frozen=True)
class Certificate:
    """Job numbers S that prove a cover's minimum, in the agreement graph G.

    For Algorithm A, the singletons number isolated(G - S) - 2|S| with S = `separator`. For B, the short
    paths number suns(G - S) - 2|S| with S = `separator`, and `singleton_separator` does for the singletons.
    """

    separator: list[int]
    singleton_separator: list[int]


class Answer(NamedTuple):
    schedule: Schedule
    lower_bound: int | None = None  # None leaves the bound to `solve`
    certificate: Certificate | None = None
