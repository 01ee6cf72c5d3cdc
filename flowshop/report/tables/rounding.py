"""Numbers as text. A bound is rounded outwards, so that it stays one, and any other number to the nearest."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal

NOTHING = "\N{EN DASH}"
_RATIO_PLACES = 4


def _rounded(value: float, places: int, rounding: str) -> Decimal:
    # Twelve digits drop the noise of floating point, which would otherwise be rounded outwards.
    return Decimal(f"{value:.12f}").quantize(Decimal(10) ** -places, rounding)


def ratio(value: float, is_bound: bool = False) -> str:
    """A ratio as text. An upper bound is rounded up, so that it stays one.

    >>> ratio(4 / 3), ratio(4 / 3, is_bound=True)
    ('1.3333', '≤1.3334')
    """
    if not math.isfinite(value):
        return NOTHING if math.isnan(value) else "inf"
    if is_bound:
        return f"≤{_rounded(value, _RATIO_PLACES, ROUND_CEILING)}"
    return str(_rounded(value, _RATIO_PLACES, ROUND_HALF_UP))


def least_ratio(value: float, is_bound: bool) -> str:
    """The lower end of a bracket as text.

    >>> least_ratio(5 / 3, is_bound=True)
    '≥1.6666'
    """
    if is_bound and math.isfinite(value):
        return f"≥{_rounded(value, _RATIO_PLACES, ROUND_FLOOR)}"
    return ratio(value)


def share(value: float, is_bound: bool = False) -> str:
    """A share as a percentage. Only all is 100%, only none is 0%, and a lower bound is rounded down.

    >>> share(0.9999), share(1.0), share(2 / 3, is_bound=True)
    ('>99.9%', '100.0%', '≥66.6%')
    """
    if math.isnan(value):
        return NOTHING
    if is_bound:
        return f"≥{_rounded(100 * value, 1, ROUND_FLOOR)}%"
    percent = _rounded(100 * value, 1, ROUND_HALF_UP)
    if percent == 100 and value < 1:
        return ">99.9%"
    if percent == 0 and value > 0:
        return "<0.1%"
    return f"{percent}%"


def percentage(value: float) -> str:
    """A mean gap, which is 0.00% only if there is none.

    >>> percentage(0.12345), percentage(1e-6), percentage(0)
    ('12.35%', '<0.01%', '0.00%')
    """
    if math.isnan(value):
        return NOTHING
    percent = _rounded(100 * value, 2, ROUND_HALF_UP)
    return "<0.01%" if percent == 0 and value > 0 else f"{percent}%"


def significant(value: float, digits: int = 3) -> str:
    """A number with this many significant digits, and no exponent.

    >>> significant(0.000012345), significant(12345.0), significant(0.09996)
    ('0.0000123', '12,300', '0.100')
    """
    return NOTHING if math.isnan(value) else f"{Decimal(f'{value:.{digits - 1}e}'):,f}"


def p_value(value: float) -> str:
    return "<0.0001" if value < 1e-4 else significant(value)
