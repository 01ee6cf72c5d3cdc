"""Units of time, as a column's title names them or a row of their own does.

    job,M1 (min),M2 (min)        job,p1,p2
                                 ,[min],[min]

Times are never converted. The units only serve to refuse a table whose two columns differ in them.
"""

import re

# The spellings that may end a title without a gap, as in `M1min`.
USUAL_SPELLINGS = {
    "hours": "h|hrs?|hours?",
    "minutes": "mins?|minutes?",
    "seconds": "s|secs?|seconds?",
    "days": "days?",
}
_FURTHER_SPELLINGS = {
    "hours": "std|stunden|heures|horas",
    "minutes": "mn|minuten|minutos|minuti",
    "seconds": "sek|sekunden|secondes|segundos",
    "days": "tage|jours",
    "milliseconds": "ms|msecs?|milliseconds?",
    "weeks": "wks?|weeks?",
}
# These say nothing at the end of a title, as in `M1` or `unit 2`, and so count only in a cell of their own.
_LONE_SPELLINGS = {"minutes": "m", "days": "d", "time units": r"(time )?units?|t\.?u|u\.?t"}
_LONE_UNIT = re.compile(r"[(\[]? ?(?:in |/ ?)?(?P<word>[a-z][a-z. ]*?)\.? ?[)\]]?")
_LONGEST_UNIT = 20  # characters
# What stands in a row of units where a column has none.
_NO_UNIT = re.compile(r"|units?:?|einheit(en)?:?|[-\u2013\u2014/]|\[[^]]*\]|\([^)]*\)", re.IGNORECASE)


def unit_in_title(title: str) -> str | None:
    """The unit that a title's last word names.

    >>> unit_in_title("M1 (min)"), unit_in_title("M1")
    ('minutes', None)
    """
    words = re.findall("[a-z]+", title.lower())
    return _unit_spelled(words[-1], USUAL_SPELLINGS, _FURTHER_SPELLINGS) if words else None


def unit_in_cell(cell: str) -> str | None:
    """The unit that is all of a cell.

    >>> unit_in_cell("[s]"), unit_in_cell("in Min."), unit_in_cell("5 min")
    ('seconds', 'minutes', None)
    """
    match = _LONE_UNIT.fullmatch(cell.lower()) if len(cell) <= _LONGEST_UNIT else None
    if not match:
        return None
    return _unit_spelled(match["word"], USUAL_SPELLINGS, _FURTHER_SPELLINGS, _LONE_SPELLINGS)


def stands_for_no_unit(cell: str) -> bool:
    """Whether a cell in a column of names may belong to a row of units, and not to a job."""
    return bool(_NO_UNIT.fullmatch(cell))


def _unit_spelled(word: str, *tables: dict[str, str]) -> str | None:
    spellings = (entry for table in tables for entry in table.items())
    return next((unit for unit, pattern in spellings if re.fullmatch(pattern, word)), None)
