"""Decimal times as whole numbers of steps, without rounding."""

from decimal import Decimal

from flowshop.arrays import MAX_TIME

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
