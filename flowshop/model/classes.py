"""The classes of instances that a solver or a bound may be limited to. Nothing heavy is imported here."""

from enum import StrEnum


class InstanceClass(StrEnum):
    ANYTHING = "anything"
    NO_CONFLICTS = "no conflicts"
    UNIT_JOBS = "unit jobs"
    TWO_CLIQUES = "two cliques"
