"""A schedule as a file lists it, before it is held against an instance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from flowshop.errors import InputError

START_KEYS = ("start1", "start2")  # the keys in JSON, and the titles in a table
START_SUM = "sum_of_starts"  # a key of the schedules in a supplement


class ScheduleEntry(NamedTuple):
    job_id: str
    starts: list[int | Decimal]  # on M1 and on M2, in the file's unit


@dataclass(frozen=True)
class ScheduleFile:
    """The entries in the file's order. They may name unknown jobs, repeat jobs or leave some out."""

    entries: list[ScheduleEntry]
    error: Callable[[int, str], InputError]  # places a cause at the line of the entry with this index
    notes: Sequence[str] = ()
