"""What is known of one run: the record that a worker fills in and the journal keeps."""

import base64
import zlib
from dataclasses import dataclass

import numpy as np

from flowshop.model.schedule import Schedule
from flowshop.model.status import Status


@dataclass(slots=True)
class Outcome:
    instance: str  # the keys of the planned instance and solver
    solver: str
    status: Status = Status.CRASHED
    message: str = ""
    seconds: float | None = None
    # Of the instance:
    digest: str | None = None
    n: int | None = None
    agreements: int | None = None
    decimals: int = 0
    optimum: int | None = None  # where its family proves it
    # Of a checked schedule:
    makespan: int | None = None
    bound: int | None = None
    paths: int | None = None
    singletons: int | None = None
    short_paths: int | None = None
    schedule: str | None = None
    cpu: str | None = None  # of the Dask worker


def pack(schedule: Schedule) -> str:
    """The starts on M1 and the delays to M2 as 64-bit integers, byte plane by byte plane, deflated."""
    numbers = np.concatenate([schedule.start1, schedule.start2 - schedule.start1]).astype("<i8")
    return base64.b64encode(zlib.compress(numbers.view(np.uint8).reshape(-1, 8).T.tobytes(), 1)).decode()


def unpack(text: str) -> Schedule:
    planes = np.frombuffer(zlib.decompress(base64.b64decode(text)), np.uint8).reshape(8, -1)
    start1, delay = planes.T.copy().view("<i8").reshape(2, -1)
    return Schedule(start1, start1 + delay)
