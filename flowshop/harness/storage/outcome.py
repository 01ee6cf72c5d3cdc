"""What is known of one run: the record that a child process fills in and the journal keeps."""

import base64
import zlib
from dataclasses import dataclass

import numpy as np

from flowshop.harness.planning.plan import RunKey
from flowshop.model.schedule import Schedule
from flowshop.model.status import Status

_STORED_TIME = np.dtype("<i8")


@dataclass(slots=True)
class Outcome:
    """A run's line in the journal, where these fields stand under their names and in this order.

    A run that fails keeps what was known by then. Times are whole numbers, in steps of 10^-`decimals`.
    """

    instance: str  # the planned instance's key
    solver: str  # the planned solver's key
    status: Status = Status.CRASHED  # until the run gets far enough to say otherwise
    message: str = ""  # why it failed
    seconds: float | None = None

    # Known once the instance is built:
    digest: str | None = None  # of its content, which shows whether two processes drew the same
    n: int | None = None
    agreements: int | None = None
    decimals: int = 0
    optimum: int | None = None  # where its family proves it

    # Known once the schedule has passed the checker:
    makespan: int | None = None
    bound: int | None = None  # the lower bound that this run had by itself
    paths: int | None = None  # for unit jobs, those of the schedule's path cover
    singletons: int | None = None  # the paths of one job
    short_paths: int | None = None  # the paths of at most two
    schedule: str | None = None  # see `pack`

    cpu: str | None = None  # the model that it ran on, if that was a Dask worker's

    @property
    def key(self) -> RunKey:
        return RunKey(self.instance, self.solver)


Outcomes = dict[RunKey, Outcome]


def pack(schedule: Schedule) -> str:
    """A schedule as short text: the starts on M1 and then the delays to M2, shuffled, in zlib and base64.

    The shuffle is that of HDF5 and Blosc: all first bytes of the numbers, then all second bytes, and so on.
    The high bytes are mostly zero, and so become long runs that compress well.

    >>> unpack(pack(Schedule([0, 300], [7, 310]))).start2.tolist()
    [7, 310]
    """
    delays = schedule.start2 - schedule.start1
    numbers = np.concatenate([schedule.start1, delays]).astype(_STORED_TIME)
    planes = numbers.view(np.uint8).reshape(-1, _STORED_TIME.itemsize).T
    return base64.b64encode(zlib.compress(planes.tobytes(), zlib.Z_BEST_SPEED)).decode()


def unpack(text: str) -> Schedule:
    content = zlib.decompress(base64.b64decode(text))
    planes = np.frombuffer(content, np.uint8).reshape(_STORED_TIME.itemsize, -1)
    start1, delays = planes.T.copy().view(_STORED_TIME).reshape(2, -1)
    return Schedule(start1, start1 + delays)
