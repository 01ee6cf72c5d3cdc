"""Numbers as people type them: with a decimal point or a decimal comma, and with thousands marked."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal

from flowshop._util.messages import quoted
from flowshop.errors import InputError

MARKS = {"point": ".", "comma": ","}
DECIMAL_CHOICE = "--decimal point or --decimal comma settles it"

_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")  # 1.234 is about one, or over a thousand
_NUMBER = {
    mark: re.compile(
        rf"([-+]?)([0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other} \u202f\u2009'\u2019])"
        r"[0-9]{3}(?:(?P=gap)[0-9]{3})*)"
        rf"(?:[{mark}]([0-9]*))?([eE][-+]?[0-9]{{1,4}})?"
    )
    for mark, other in (".,", ",.")
}
_USUAL_MARK = {";": ","}  # beside any other delimiter, the point


def number(cell: str, mark: str) -> int | Decimal | None:
    """
    >>> number("1.234,50", ","), number("1 200", "."), number("7,5", "."), number("inf", ".")
    (Decimal('1234.50'), Decimal('1200'), None, None)
    """
    if len(cell) > 100:
        return None
    if cell.isascii() and cell.isdigit():
        return int(cell)
    match = _NUMBER[mark].fullmatch(cell.replace("\N{MINUS SIGN}", "-"))
    if not match or not (match[2] or match[4]):
        return None
    whole = re.sub("[^0-9]", "", match[2])
    return Decimal(f"{match[1]}{whole or 0}.{match[4] or ''}{match[5] or ''}")


def is_number(cell: str) -> bool:
    return any(number(cell, mark) is not None for mark in ".,")


def read_numbers(
    cells: Sequence[str],
    delimiter: str,
    decimal: str | None,
    what: Callable[[int], str],
    error: Callable[[int, str], InputError],
) -> tuple[list[int | Decimal], list[str]]:
    """The numbers of one file, and the notes. `decimal` is a key of `MARKS`, or None to tell by the cells."""
    marks, notes = (MARKS[decimal], []) if decimal else _marks(cells, delimiter, what, error)
    values = []
    for position, cell in enumerate(cells):
        value = number(cell, marks[0])
        if value is None and (value := number(cell, marks[-1])) is None:
            form = f" with a decimal {decimal}" if decimal else " such as 12 or 7.5"
            fault = f"is {quoted(cell)}, and not a finite number{form}" if cell else "is missing"
            raise error(position, f"{what(position)} {fault}")
        values.append(value)
    return values, notes


def _marks(
    cells: Sequence[str], delimiter: str, what: Callable[[int], str], error: Callable[[int, str], InputError]
) -> tuple[str, list[str]]:
    """The marks by which the cells are read. Both serve where no cell has two readings."""
    doubtful = [(position, match[1]) for position, match in enumerate(map(_EITHER.fullmatch, cells)) if match]
    if not doubtful:
        return ".,", []
    readings = ("".join(mark for mark in ".," if number(cell, mark) is not None) for cell in set(cells))
    shown = {marks for marks in readings if len(marks) == 1}
    if len(shown) == 1:
        return shown.pop(), []
    usual = _USUAL_MARK.get(delimiter, ".")
    position, mark = next((entry for entry in doubtful if entry[1] != usual), doubtful[0])
    if shown or mark != usual:
        cause = (
            f"is {quoted(cells[position])}, whose {mark!r} may mark decimals or thousands; {DECIMAL_CHOICE}"
        )
        raise error(position, f"{what(position)} {cause}")
    note = f"read the {mark!r} in {quoted(cells[position])} as a decimal mark ({DECIMAL_CHOICE})"
    return usual, [] if delimiter == "," else [note]
