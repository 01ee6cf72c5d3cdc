"""Decimal times as whole numbers of steps, without rounding."""

from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np

from flowshop._util.arrays import MAX_TIME, Ints
from flowshop.errors import InputError

MAX_DECIMALS = 15


def decimal_places(time: int | Decimal) -> int:
    """The places that a finite number needs.

    >>> [decimal_places(Decimal(text)) for text in ("7.50", "3.0", "1e-3", "0.00", "2e3")]
    [1, 0, 3, 0, 0]
    """
    if isinstance(time, int) or not time:
        return 0
    significant = "".join(map(str, time.as_tuple().digits)).rstrip("0")
    return max(0, len(significant) - 1 - time.adjusted())


def in_steps(time: int | Decimal, decimals: int) -> int | None:
    """A time of at most `decimals` places in steps of 10^-`decimals`, or None beyond 2^53 steps.

    >>> in_steps(Decimal("7.5"), 2), in_steps(Decimal("1e999"), 0)
    (750, None)
    """
    if not -MAX_TIME <= time <= MAX_TIME:
        return None
    numerator, denominator = time.as_integer_ratio()
    steps = numerator * 10**decimals // denominator
    return steps if abs(steps) <= MAX_TIME else None


def whole_steps(
    times: Sequence[int | Decimal], what: Callable[[int], str], error: Callable[[int, str], InputError]
) -> tuple[Ints, int]:
    """The p1 and p2 of each job in turn, as rows in steps of 10^-decimals, with the fewest such decimals.

    `what` names the time at a position, and `error` places a fault there.
    """
    decimals = 0
    for position, time in enumerate(times):
        decimals = max(decimals, decimal_places(time))
        if time < 0:
            raise error(position, f"{what(position)} is {time!s:.40}, and no time may be negative")
        if decimals > MAX_DECIMALS:
            cause = f"is {time!s:.40}, with more than {MAX_DECIMALS} decimal places; round it"
            raise error(position, f"{what(position)} {cause}")
    scaled, total = [], 0
    for position, time in enumerate(times):
        steps = in_steps(time, decimals)
        if steps is None or (total := total + steps) > MAX_TIME:
            unit = f" steps of 10^-{decimals}" if decimals else ""
            cause = f"the times add up to more than 2^53{unit}, beyond which makespans are not exact"
            raise error(position, cause + "; round them" * bool(decimals))
        scaled.append(steps)
    return np.array(scaled, np.int64).reshape(-1, 2), decimals
