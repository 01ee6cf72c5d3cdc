"""The processing times that every family draws, whatever its graph."""

from typing import Annotated, Self

from numpy.random import Generator
from pydantic import Field, model_validator

from flowshop._util.arrays import Ints
from flowshop._util.settings import Settings

# A round limit, well below the 2^53 that all the times of an instance may add up to.
_LONGEST_TIME = 10**12
Time = Annotated[int, Field(ge=0, le=_LONGEST_TIME)]


class UniformTimes(Settings):
    """Times that are independent and uniform from `min_time` to `max_time`. The default is unit jobs."""

    min_time: Time = 1
    max_time: Time = 1

    @model_validator(mode="after")
    def _require_ordered_times(self) -> Self:
        if self.min_time > self.max_time:
            raise ValueError(f"min_time {self.min_time} is above max_time {self.max_time}")
        return self

    @property
    def has_unit_times(self) -> bool:
        """Whether every draw gives unit jobs."""
        return self.min_time == self.max_time == 1

    def draw_times(self, n: int, rng: Generator) -> Ints:
        """The times of n jobs, by machine and then by job."""
        return rng.integers(self.min_time, self.max_time, (2, n), endpoint=True)
