"""Decimal times as whole numbers of steps, without rounding.

This is fixed-point arithmetic. All times of an instance share one step, 10^-decimals, so that solvers and the
checker see only integers. The times 7.5 and 12 become 75 and 120, with one decimal.
"""

from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np

from flowshop._util.arrays import MAX_TIME, Ints
from flowshop.errors import InputError

MAX_DECIMALS = 15  # with one more, the time 1 alone would exceed `MAX_TIME` steps


def decimal_places(time: int | Decimal) -> int:
    """The decimal places that a finite number needs.

    >>> [decimal_places(Decimal(text)) for text in ("7.50", "3.0", "1e-3", "0.00", "2e3")]
    [1, 0, 3, 0, 0]
    """
    if isinstance(time, int) or not time:
        return 0
    significant = "".join(map(str, time.as_tuple().digits)).rstrip("0")
    leading_power = time.adjusted()  # the power of ten of the first significant digit
    return max(0, len(significant) - 1 - leading_power)


def in_steps(time: int | Decimal, decimals: int) -> int | None:
    """A time of at most `decimals` places in steps of 10^-`decimals`, or None beyond 2^53 steps.

    >>> in_steps(Decimal("7.5"), 2), in_steps(Decimal("1e999"), 0)
    (750, None)
    """
    if not -MAX_TIME <= time <= MAX_TIME:  # tested first, so that a huge exponent is never multiplied out
        return None
    numerator, denominator = time.as_integer_ratio()
    steps = numerator * 10**decimals // denominator
    return steps if abs(steps) <= MAX_TIME else None


def whole_steps(
    times: Sequence[int | Decimal], what: Callable[[int], str], error: Callable[[int, str], InputError]
) -> tuple[Ints, int]:
    """Scale the `times`, which are p1 and p2 of each job in turn, by the fewest decimals that serve them all.

    Return a row (p1, p2) for each job in steps of 10^-decimals, and those decimals. `what` names the time
    at a position, and `error` places a fault there.
    """
    decimals = _common_decimals(times, what, error)
    scaled = []
    total = 0
    for position, time in enumerate(times):
        steps = in_steps(time, decimals)
        if steps is None or total + steps > MAX_TIME:
            raise error(position, _too_long(decimals))
        total += steps
        scaled.append(steps)
    return np.array(scaled, np.int64).reshape(-1, 2), decimals


def _common_decimals(
    times: Sequence[int | Decimal], what: Callable[[int], str], error: Callable[[int, str], InputError]
) -> int:
    """The most places that any time needs. A time that is negative or too fine is refused."""
    decimals = 0
    for position, time in enumerate(times):
        if not isinstance(time, int):
            decimals = max(decimals, decimal_places(time))
        if time < 0:
            raise error(position, f"{what(position)} is {time!s:.40}, and no time may be negative")
        if decimals > MAX_DECIMALS:
            cause = f"is {time!s:.40}, with more than {MAX_DECIMALS} decimal places; round it"
            raise error(position, f"{what(position)} {cause}")
    return decimals


def _too_long(decimals: int) -> str:
    unit = f" steps of 10^-{decimals}" if decimals else ""
    advice = "; round them" if decimals else ""
    return f"the times add up to more than 2^53{unit}, beyond which makespans are not exact{advice}"
