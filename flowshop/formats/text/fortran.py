"""Numbers as Fortran prints them, which other programs do not read.

1.0D+00  2.5d-1  1.0Q+00      D marks the exponent in double precision, and Q in quadruple
0.1+100                       an exponent of three digits takes the letter's place
"""

import re

_LETTERS = str.maketrans("DdQqE", "eeeee")
_UNMARKED_EXPONENT = re.compile(r"(\.[0-9]*+)(?=[-+][0-9])")
_LONG_EXPONENT = re.compile(r"e([-+]?)0*+[0-9]{3,}")


def with_plain_exponents(numbers: str) -> str:
    """A text of numbers with `e` before each exponent, for a reader that asks only which of them are 0.

    An exponent beyond 99 becomes 99, so that no number overflows a float or is rounded to 0.

    >>> with_plain_exponents("1.0D+00 -2.5q-1 0.1-400")
    '1.0e+00 -2.5e-1 0.1e-99'
    """
    marked = _UNMARKED_EXPONENT.sub(r"\1e", numbers.translate(_LETTERS))
    return _LONG_EXPONENT.sub(r"e\g<1>99", marked)
