"""How a run ended. Nothing heavy is imported here."""

from enum import StrEnum


class Status(StrEnum):
    """A `Result` is optimal or feasible. The rest are the ways in which a sweep's run can fail."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    TIMEOUT = "timeout"
    MEMORY = "memory"
    CRASHED = "crashed"
    ERROR = "error"
    INVALID = "invalid"
    UNSUPPORTED = "unsupported"


SOLVED = (Status.OPTIMAL, Status.FEASIBLE)
