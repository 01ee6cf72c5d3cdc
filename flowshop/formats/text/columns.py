"""Find a table's header, and the role of each column: a job's id, its times p1 and p2, or its group.

    Patient ID;Machine 1 (min);M2 (min);Doctor;Remark
    id         p1              p2       group              the roles of these titles

Titles are reduced to their letters and digits, and matched against the usual words for each role. The user's
`--column ROLE=TITLE` goes before those words. It arrives here as `named`, which maps roles to titles.
"""

import itertools
import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple

from flowshop._util.files import FilePath
from flowshop._util.messages import quoted, some
from flowshop.errors import file_error, unknown
from flowshop.formats.doubts import Remedy, doubt
from flowshop.formats.options import ROLES
from flowshop.formats.text.cells import DELIMITERS, Row, split_line, tidy
from flowshop.formats.text.column_choices import as_times
from flowshop.formats.text.units import USUAL_SPELLINGS

HEADER_WITHIN = 100  # rows. More would allow a longer preamble, and slow down each file without a header
FULL_SCORE = 3  # a row that names so many roles is surely the header, so the search ends there

# These lie far beyond any real header, and bound the work on a file that is no table.
_LONGEST_LINE = 100_000  # characters
_LONGEST_TITLE = 200  # characters
_MOST_TITLES = 1000

_MOST_SUGGESTIONS = 50  # titles that a message offers in place of an unknown one

# The patterns below are for plain titles.
_JOB = "(job|task|patient|order|item|case)"
_STAGE = "(p|m|t|machine|stage|step|phase|station|op|operation|time|duration|minutes|proc|processing|on)"
_TIME = rf"{_STAGE}{{1,4}}0?(?P<machine>[0-9])(time|duration|{'|'.join(USUAL_SPELLINGS.values())})?"
# Of several columns that could hold the ids, the first pattern's is taken.
_IDS = (rf"{_JOB}?id|jobs?|j|job(no|nr|number)", rf"{_JOB}?name|{_JOB}s?", rf"{_JOB}?(no|nr|number)|label")
_GROUP = (
    "(conflict)?(group|clique|doctor|dr|physician|surgeon|clinician|therapist|tool|resource|operator)s?"
    "(id|name|no|nr|number)?"
)


class HeaderPlace(NamedTuple):
    """Where a table's header is, and what divides its cells."""

    delimiter: str
    number: int  # of its line, from 1


def plain_title(title: str) -> str:
    """A title's letters and digits in lower case, without any remark in brackets.

    >>> plain_title(" Machine_1 (min)")
    'machine1'
    """
    folded = unicodedata.normalize("NFKC", title[:_LONGEST_TITLE]).casefold()
    without_remarks = re.sub(r"\([^()]*\)|\[[^][]*\]", "", folded)
    return "".join(filter(str.isalnum, without_remarks))


@lru_cache(maxsize=1024)  # the search for a header meets a cell again under each delimiter
def role_of(title: str) -> str | None:
    """One of `ROLES`, or such as "p3" for the times on a further machine. None for any other title."""
    plain = plain_title(title)
    if time := re.fullmatch(_TIME, plain):
        return f"p{time['machine']}"
    if re.fullmatch(_GROUP, plain):
        return "group"
    return "id" if any(re.fullmatch(pattern, plain) for pattern in _IDS) else None


def header_score(cells: list[str], named: Mapping[str, str]) -> int:
    """How many roles a row names."""
    titles = {tidy(cell).casefold() for cell in cells[:_MOST_TITLES]} - {""}
    by_option = {role for role, title in named.items() if tidy(title).casefold() in titles}
    by_usual_title = set(map(role_of, titles)) & set(ROLES)
    return len(by_option | by_usual_title)


def find_header(text: str, score: Callable[[list[str]], int]) -> HeaderPlace | None:
    """The first row with the highest score under any delimiter, unless that score is 0.

    The search ends after `HEADER_WITHIN` lines, or with the first line that reaches `FULL_SCORE`.
    """
    best = 0
    found = None
    head = (match[0] for match in itertools.islice(re.finditer(r"(?m)^.*", text), HEADER_WITHIN))
    for number, line in enumerate(head, 1):
        if len(line) >= _LONGEST_LINE:
            continue
        for delimiter in DELIMITERS:
            # The comma is always tried, so that a table may have a single column.
            cells = split_line(line, delimiter) if delimiter in line or delimiter == "," else []
            points = score(cells)
            # A heading may mention a job or a doctor, so between spaces a low score must cover every word.
            may_be_sentence = delimiter == " " and points < min(len(cells), FULL_SCORE)
            if points > best and not may_be_sentence:
                best = points
                found = HeaderPlace(delimiter, number)
        if best >= FULL_SCORE:
            break
    return found


def has_full_header(text: str, named: Mapping[str, str]) -> bool:
    """Whether a row names three roles, as nothing but a jobs table does."""

    def all_or_nothing(cells: list[str]) -> int:
        return FULL_SCORE if header_score(cells, named) >= FULL_SCORE else 0

    return find_header(text, all_or_nothing) is not None


def assign_columns(source: FilePath, header: Row, named: Mapping[str, str]) -> dict[str, int]:
    """The position of each role that has a column. A role that is named "" has none."""
    header = Row(header.number, list(map(tidy, header.cells)))
    columns = {role: _column_called(source, header, title) for role, title in named.items() if title}
    usual_roles = {at: role_of(title) for at, title in enumerate(header.cells) if at not in columns.values()}
    for role in ROLES:
        if role not in named:
            column = _usual_column(source, header, role, usual_roles)
            if column is not None:
                columns[role] = column
    if not {"p1", "p2"} <= set(named):
        _refuse_further_machines(source, header, usual_roles, columns)
    if ("p1" in columns) != ("p2" in columns):
        lacking = "p2" if "p1" in columns else "p1"
        others = [title for at, title in enumerate(header.cells) if title and at not in columns.values()]
        otherwise = f"Add a column called {lacking}"
        raise doubt(source, header.number, f"no column holds {lacking}", _as_role(lacking, others), otherwise)
    return columns


def _column_called(source: FilePath, header: Row, title: str) -> int:
    """The one column with a title that the user gave, in any case."""
    wanted = tidy(title).casefold()
    places = [at for at, other in enumerate(header.cells) if other.casefold() == wanted]
    if not places:
        choices = filter(None, header.cells[:_MOST_SUGGESTIONS])
        raise file_error(source, header.number, unknown("column", title, choices))
    if len(places) > 1:
        raise file_error(source, header.number, f"two columns are called {quoted(title)}; rename one")
    return places[0]


def _usual_column(source: FilePath, header: Row, role: str, usual_roles: dict[int, str | None]) -> int | None:
    """The one column whose title is usual for a role, if there is any."""
    places = [at for at, other in usual_roles.items() if other == role]
    if role == "id":
        places = _likeliest_ids(header.cells, places)
    if len(places) > 1:
        rivals = [header.cells[at] for at in places]
        cause = f"the columns {some(rivals)} could each be the {role}"
        raise doubt(source, header.number, cause, _as_role(role, rivals), "Rename all but one")
    return places[0] if places else None


def _likeliest_ids(titles: list[str], places: list[int]) -> list[int]:
    for pattern in _IDS:
        if fitting := [at for at in places if re.fullmatch(pattern, plain_title(titles[at]))]:
            return fitting
    return []


def _as_role(role: str, titles: list[str]) -> list[Remedy]:
    return [
        Remedy({"columns": {role: title}}, f"if {quoted(title)} is the {role}")
        for title in titles[:_MOST_SUGGESTIONS]
    ]


def _refuse_further_machines(
    source: FilePath, header: Row, usual_roles: dict[int, str | None], columns: dict[str, int]
) -> None:
    further = [at for at, role in usual_roles.items() if role and role not in ROLES]
    if not further:
        return
    chosen = [columns[role] for role in ("p1", "p2") if role in columns]
    machines = sorted(
        (header.cells[at] for at in sorted(chosen + further)), key=lambda title: role_of(title) or ""
    )
    cause = f"{some([header.cells[at] for at in further])} looks like a further machine"
    raise doubt(source, header.number, cause, as_times(machines), "Keep the times of two machines")
