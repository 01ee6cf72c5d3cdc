"""A lower bound from a user's code, as a whole number of steps."""

import math
from decimal import Decimal
from numbers import Integral, Real

from flowshop.errors import CheckFailed

# A linear program's value may come out a little above the whole number that it stands for.
_ROUNDING_ERROR = 1e-6
_LARGEST = 2**62  # far above any makespan, and small enough for a column of whole numbers


def whole_bound(value: object) -> int:
    """The bound, rounded up: with whole times, some optimal schedule has a whole makespan.

    >>> whole_bound(411.2), whole_bound(412.0000001), whole_bound(-math.inf)
    (412, 412, 0)
    """
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise CheckFailed(f"a lower bound must be a number, not {type(value).__name__}")
    if isinstance(value, Integral):
        return min(max(int(value), 0), _LARGEST)
    if math.isnan(value):
        raise CheckFailed("a lower bound must be a number, not NaN")
    return math.ceil(min(max(float(value), 0), _LARGEST) - _ROUNDING_ERROR)
