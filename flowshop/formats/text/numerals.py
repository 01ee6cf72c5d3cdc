"""Numbers as people type them: with a decimal point or a decimal comma, and with thousands marked.

Most cells have one reading at most, such as `7,5`, `1.234,5` and `1 234.5`. But `1.234` is a little over
one with a decimal point, and over a thousand with a decimal comma. Such an ambiguous cell is read by the
mark that the file's other cells show, or failing that by the mark that is usual beside its delimiter.
"""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal

from flowshop._util.messages import quoted
from flowshop.errors import InputError

MARKS = {"point": ".", "comma": ","}
DECIMAL_CHOICE = "--decimal point or --decimal comma settles it"

_BOTH_MARKS = ".,"
_LONGEST_NUMBER = 100  # characters: far more than a time needs, and it bounds the work on a cell
_AMBIGUOUS = re.compile(r"[-+]?[1-9][0-9]{0,2}(?P<mark>[.,])[0-9]{3}")


def _number_pattern(decimal_mark: str, thousands_mark: str) -> re.Pattern[str]:
    """Spaces and apostrophes may mark thousands too, but a number keeps to one such gap."""
    gap = rf"[{thousands_mark} \u202f\u2009'\u2019]"
    grouped = rf"[1-9][0-9]{{0,2}}(?P<gap>{gap})[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    # Fortran writes D for E, and no letter before three digits. Without a fraction, 2d6 and 5-010 are names.
    letter = r"[eE]|[dD](?=[-+])|(?(fraction)(?:[dD]|(?<=[0-9])(?=[-+]0[0-9]{2}$))|(?!))"
    return re.compile(
        rf"(?P<sign>[-+]?)(?P<whole>[0-9]*|{grouped})"
        rf"(?:[{decimal_mark}](?P<fraction>[0-9]*))?"
        rf"(?(gap)|(?:(?:{letter})(?P<exponent>[-+]?[0-9]{{1,4}}))?)"  # 1,234E+01 has no thousands
    )


_NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}


def number(cell: str, mark: str) -> int | Decimal | None:
    """The exact value of a cell whose decimal mark is `mark`, or None if it is no finite number.

    >>> number("1.234,50", ","), number("1 200", "."), number("7,5", "."), number("inf", ".")
    (Decimal('1234.50'), Decimal('1200'), None, None)
    >>> [float(number(cell, ".")) for cell in ("1.5D+01", "1.5d1", "0.15+002")]
    [15.0, 15.0, 15.0]
    """
    if len(cell) > _LONGEST_NUMBER:
        return None
    if cell.isascii() and cell.isdigit():
        return int(cell)
    match = _NUMBER[mark].fullmatch(cell.replace("\N{MINUS SIGN}", "-"))
    if not match:
        return None
    sign, whole, gap, fraction, exponent = match.groups("")
    if not (whole or fraction):
        return None
    if gap:
        whole = whole.replace(gap, "")
    return Decimal(f"{sign}{whole or 0}.{fraction}e{exponent or 0}")


def is_number(cell: str) -> bool:
    """Whether the cell is a number with either decimal mark."""
    return any(number(cell, mark) is not None for mark in _BOTH_MARKS)


def read_numbers(
    cells: Sequence[str],
    delimiter: str,
    decimal: str | None,
    what: Callable[[int], str],
    error: Callable[[int, str], InputError],
    ambiguity_error: Callable[[int, str], InputError],
) -> tuple[list[int | Decimal], list[str]]:
    """The numbers in all the cells of one file, and the notes on how they were read.

    `decimal` is a key of `MARKS`, or None to tell the mark by the cells. `what` names the cell at a
    position, and `error` places a fault there. `ambiguity_error` does so for a cell with two readings.
    """
    notes: list[str] = []
    if decimal:
        marks = MARKS[decimal]
    else:
        marks, notes = _infer_marks(cells, delimiter, what, ambiguity_error)
    values = []
    for position, cell in enumerate(cells):
        for mark in marks:
            value = number(cell, mark)
            if value is not None:
                values.append(value)
                break
        else:
            form = f"with a decimal {decimal}" if decimal else "such as 12 or 7.5"
            fault = f"is {quoted(cell)}, and not a finite number {form}" if cell else "is missing"
            raise error(position, f"{what(position)} {fault}")
    return values, notes


def _infer_marks(
    cells: Sequence[str], delimiter: str, what: Callable[[int], str], error: Callable[[int, str], InputError]
) -> tuple[str, list[str]]:
    """The decimal marks to try on each cell, and the notes. Both marks serve if no cell is ambiguous."""
    if not any(map(_AMBIGUOUS.fullmatch, set(cells))):
        return _BOTH_MARKS, []
    matches = enumerate(map(_AMBIGUOUS.fullmatch, cells))
    ambiguous = {position: match["mark"] for position, match in matches if match}
    shown = _marks_shown(cells)
    if len(shown) == 1:
        return shown.pop(), []
    usual = "," if delimiter == ";" else "."
    unusual = [position for position, mark in ambiguous.items() if mark != usual]
    position = min(unusual or ambiguous)
    cell, mark = quoted(cells[position]), ambiguous[position]
    if unusual or len(shown) > 1:
        cause = f"is {cell}, whose {mark!r} may mark decimals or thousands"
        raise error(position, f"{what(position)} {cause}")
    if delimiter == ",":  # where commas divide the cells, a decimal point goes without saying
        return usual, []
    return usual, [f"read the {mark!r} in {cell} as a decimal mark ({DECIMAL_CHOICE})"]


def _marks_shown(cells: Sequence[str]) -> set[str]:
    """The decimal marks that some cell cannot be read without, as `7,5` shows the comma."""
    shown: set[str] = set()
    for cell in set(cells):
        fitting = [mark for mark in _BOTH_MARKS if number(cell, mark) is not None]
        if len(fitting) == 1:
            shown.update(fitting)
    return shown
