"""The processing times that every built-in family draws, whatever its graph.

The correlated kinds follow the structured flow-shop generator of Watson, Barbulescu, Whitley and Howe. Each
job, or each machine, gets a narrow interval of its own, and its operations are uniform within that. The
heavy-tailed kind is the bounded Pareto distribution, drawn by inverting its distribution function.
"""

from typing import Annotated, Literal, Self

import numpy as np
from numpy.random import Generator
from pydantic import Field, model_validator

from flowshop._util.arrays import Ints
from flowshop._util.settings import Settings

# A round limit, well below the 2^53 that all the times of an instance may add up to.
_LONGEST_TIME = 10**12
Time = Annotated[int, Field(ge=0, le=_LONGEST_TIME)]
TimesKind = Literal["uniform", "job-correlated", "machine-correlated", "mixed-correlated", "heavy-tailed"]

# Watson et al. draw half-widths from 1 to 5 for times from 1 to 99. Other ranges keep that proportion.
_WIDEST_HALF_SHARE = 5 / 98
_DEFAULT_SPREAD = 1.0  # the intervals may lie anywhere from min_time to max_time
_DEFAULT_TAIL = 1.1  # just above 1, at which the mean would grow without limit as max_time does


class RandomTimes(Settings):
    """Times from `min_time` to `max_time`, of the kind `times`. The default is unit jobs.

    `time_spread` is Watson's alpha: the share of the range over which the intervals' centres lie.
    `time_tail` is Pareto's index: the share of times above t falls as t to the power of minus this.
    """

    min_time: Time = 1
    max_time: Time = 1
    times: TimesKind = "uniform"
    time_spread: Annotated[float, Field(ge=0, le=1)] = _DEFAULT_SPREAD
    time_tail: Annotated[float, Field(ge=0.01, le=10)] = _DEFAULT_TAIL

    @model_validator(mode="after")
    def _require_fitting_times(self) -> Self:
        if self.min_time > self.max_time:
            raise ValueError(f"min_time {self.min_time} is above max_time {self.max_time}")
        if self.times != "uniform" and self.min_time == self.max_time:
            raise ValueError(f"{self.times} times need a max_time above min_time, such as 99")
        if self.time_spread != _DEFAULT_SPREAD and not self.times.endswith("correlated"):
            raise ValueError(f"time_spread is for correlated times, and these are {self.times}")
        if self.time_tail != _DEFAULT_TAIL and self.times != "heavy-tailed":
            raise ValueError(f"time_tail is for heavy-tailed times, and these are {self.times}")
        return self

    @property
    def has_unit_times(self) -> bool:
        """Whether every draw gives unit jobs."""
        return self.min_time == self.max_time == 1

    def draw_times(self, n: int, rng: Generator) -> Ints:
        """The times of n jobs, by machine and then by job."""
        match self.times:
            case "uniform":
                return rng.integers(self.min_time, self.max_time, (2, n), endpoint=True)
            case "job-correlated":
                times = rng.integers(*self._intervals((1, n), rng), (2, n), endpoint=True)
            case "machine-correlated":
                times = rng.integers(*self._intervals((2, 1), rng), (2, n), endpoint=True)
            case "mixed-correlated":  # by machine, and a job has the same place in both intervals
                lowest, highest = self._intervals((2, 1), rng)
                places = rng.random(n)
                times = lowest + np.rint(places * (highest - lowest)).astype(np.int64)
            case "heavy-tailed":
                times = self._bounded_pareto(n, rng)
        return np.clip(times, self.min_time, self.max_time)

    def _intervals(self, shape: tuple[int, int], rng: Generator) -> tuple[Ints, Ints]:
        """The lower and the upper ends of narrow intervals. They may reach past the range of the times."""
        whole_range = self.max_time - self.min_time
        window = round(self.time_spread * whole_range)
        start = rng.integers(self.min_time, self.max_time - window, endpoint=True)
        centres = rng.integers(start, start + window, shape, endpoint=True)
        widest = max(1, round(_WIDEST_HALF_SHARE * whole_range))
        half_widths = rng.integers(1, widest, shape, endpoint=True)
        return centres - half_widths, centres + half_widths

    def _bounded_pareto(self, n: int, rng: Generator) -> Ints:
        """A real number from min_time up to max_time + 1, rounded down."""
        shift = 1 if self.min_time == 0 else 0  # a power law cannot start at 0
        lowest = self.min_time + shift
        beyond = self.max_time + shift + 1
        share_in_range = 1 - (lowest / beyond) ** self.time_tail
        shares_above = 1 - share_in_range * rng.random((2, n))
        return (lowest * shares_above ** (-1 / self.time_tail)).astype(np.int64) - shift
