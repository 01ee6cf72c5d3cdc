"""A range in place of a list: `{ from = 10, to = 1000, count = 5, log = true }`, or with a `step`.

The arithmetic is decimal, so the values are those that one would write out: 0.3, and never
0.30000000000000004. Names and seeds hash the values, so their rounding must never change.
"""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from typing import Any

import numpy as np

from flowshop._util.settings import SettingError
from flowshop.errors import InputNotice, unknown

_KEYS = ("from", "to", "count", "step", "log")
_ARITHMETIC = Context(prec=34)  # twice a float's digits, whatever context the caller has set
_SLACK = Decimal("1e-20")  # of a step, by which logarithms may miss an end that is reached exactly
_TIDY = Context(prec=24)  # drops the digits that a long chain of products may spoil
_SHORT_DIGITS = 6  # significant ones, to which a value such as 1/3 is rounded
_LONG_DIGITS = 15  # in their place, if two values would else be equal


def is_range(value: Any) -> bool:
    return isinstance(value, Mapping) and any(key in value for key in _KEYS)


@dataclass(frozen=True)
class NumberRange:
    """A checked range. Its `count` is known before any value is made, so a huge one costs nothing."""

    key: str  # whose values it gives
    first: Decimal
    last: Decimal
    count: int
    step: Decimal | None  # on a log scale, the factor
    is_log: bool
    is_written_whole: bool  # its ends and its step have no decimal point

    @staticmethod
    def parse(key: str, table: Mapping[str, Any]) -> "NumberRange":
        """Raises a `SettingError` for `key`."""
        try:
            with localcontext(_ARITHMETIC):
                return _parsed(key, table)
        except ValueError as fault:
            raise SettingError(f"the range of {key}: {fault}", key) from None

    def values(self, wanted: type | None) -> list[int] | list[float]:
        """Without repeats. `wanted` is `int`, `float`, or None if the way of writing is to decide."""
        with localcontext(_ARITHMETIC):
            exact = self._exact_values()
            if not self._is_whole(wanted):
                return _short_floats(exact)
            whole = list(dict.fromkeys(int(_tidy(each).to_integral_value(ROUND_HALF_UP)) for each in exact))
        if wanted is None and len(whole) < self.count:
            notice = f"the range of {self.key} gives only {len(whole)} whole numbers, and not {self.count}"
            warnings.warn(f"{notice}. For fractions, write from = {self.first}.0", InputNotice, stacklevel=2)
        return whole

    def _is_whole(self, wanted: type | None) -> bool:
        if wanted is None:
            return self.is_written_whole
        given = [self.first, self.last] if self.is_log else [self.first, self.last, self.step or Decimal(1)]
        return wanted is int and all(number == number.to_integral_value() for number in given)

    def _exact_values(self) -> list[Decimal]:
        places = range(self.count)
        intervals = max(self.count - 1, 1)
        if self.is_log:
            factor = self.step or (self.last / self.first) ** (Decimal(1) / intervals)
            return [self.first * factor**place for place in places]
        if self.step:
            return [self.first + self.step * place for place in places]
        return [self.first + (self.last - self.first) * place / intervals for place in places]


def _parsed(key: str, table: Mapping[str, Any]) -> NumberRange:
    given = {name: value.item() if isinstance(value, np.generic) else value for name, value in table.items()}
    for name in given:
        if name not in _KEYS:
            raise ValueError(unknown("key", name, _KEYS))
    first = _number(given, "from")
    last = _number(given, "to")
    is_log = given.get("log", False)
    if not isinstance(is_log, bool):
        raise ValueError(f"log must be true or false, not {is_log!r}")
    if is_log and min(first, last) <= 0:
        raise ValueError("on a log scale, both ends must be above 0")
    is_written_whole = all(type(given.get(name, 0)) is int for name in ("from", "to", "step"))
    if "count" not in given and "step" not in given and is_written_whole and not is_log:
        given["step"] = 1 if first <= last else -1
    if ("count" in given) == ("step" in given):
        raise ValueError("give one of count and step")
    if "step" in given:
        step = _number(given, "step")
        count = _count_of_steps(first, last, step, is_log)
        return NumberRange(key, first, last, count, step, is_log, is_written_whole)
    count = given["count"]
    fewest = 1 if first == last else 2
    if type(count) is not int or count < fewest:
        raise ValueError(f"count must be a whole number, {fewest} or more, not {count!r}")
    return NumberRange(key, first, last, count, None, is_log, is_written_whole)


def _number(given: dict[str, Any], name: str) -> Decimal:
    if name not in given:
        raise ValueError(f"`{name}` is missing")
    value = given[name]
    if type(value) not in (int, float) or not Decimal(value).is_finite():
        raise ValueError(f"`{name}` must be a number, not {value!r}")
    return Decimal(repr(value))


def _count_of_steps(first: Decimal, last: Decimal, step: Decimal, is_log: bool) -> int:
    """The values from `first` on that do not pass `last`."""
    if is_log and (step <= 0 or step == 1):
        raise ValueError("on a log scale, step is a factor: above 0, and not 1")
    distance, stride = ((last / first).ln(), step.ln()) if is_log else (last - first, step)
    if stride == 0 or distance / stride < 0:
        raise ValueError(f"a step of {step} does not lead from {first} to {last}")
    return math.floor(distance / stride + _SLACK) + 1


def _tidy(value: Decimal) -> Decimal:
    """Without the error in the last digits of a power, by which 100 may come out as 99.99...9."""
    return _TIDY.normalize(value)


def _short_floats(exact: list[Decimal]) -> list[float]:
    """A value that a float holds as it is written stays so, as both ends do. The others are rounded."""
    tidy = list(map(_tidy, exact))
    floats: list[float] = []
    for digits in (_SHORT_DIGITS, _LONG_DIGITS):
        rounding = Context(prec=digits)
        floats = [float(each if _is_short(each) else rounding.plus(each)) for each in tidy]
        if len(set(floats)) == len(floats):
            break
    return list(dict.fromkeys(floats))


def _is_short(value: Decimal) -> bool:
    """Whether a float is written just so."""
    return Decimal(repr(float(value))) == value
