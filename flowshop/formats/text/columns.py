"""Find a table's header, and which column holds what."""

import itertools
import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import lru_cache

from flowshop._util.files import FilePath
from flowshop._util.messages import quoted, some
from flowshop.errors import file_error, unknown
from flowshop.formats.options import ROLES
from flowshop.formats.text.cells import DELIMITERS, Row, split_line, tidy

HEADER_WITHIN = 100  # rows

_JOB = "(job|task|patient|order|item|case)"
_STAGE = "(p|m|t|machine|stage|step|phase|station|op|operation|time|duration|minutes|proc|processing|on)"
_UNITS = {
    "hours": "h|hrs?|hours?",
    "minutes": "mins?|minutes?",
    "seconds": "s|secs?|seconds?",
    "days": "days?",
}
_TIME = rf"{_STAGE}{{1,4}}0?([0-9])(time|duration|{'|'.join(_UNITS.values())})?"
# Of several columns that could hold the ids, the first pattern's is taken.
_IDS = (rf"{_JOB}?id|jobs?|j|job(no|nr|number)", rf"{_JOB}?name|{_JOB}s?", rf"{_JOB}?(no|nr|number)|label")
_GROUP = (
    "(conflict)?(group|clique|doctor|dr|physician|surgeon|clinician|therapist|tool|resource|operator)s?"
    "(id|name|no|nr|number)?"
)


def plain_title(title: str) -> str:
    """
    >>> plain_title(" Machine_1 (min)")
    'machine1'
    """
    title = re.sub(r"\([^()]*\)|\[[^][]*\]", "", unicodedata.normalize("NFKC", title[:200]).casefold())
    return "".join(filter(str.isalnum, title))


@lru_cache(maxsize=1024)
def role_of(title: str) -> str | None:
    """One of `ROLES`, or such as "p3" for the times on a further machine."""
    plain = plain_title(title)
    if time := re.fullmatch(_TIME, plain):
        return f"p{time[2]}"
    if re.fullmatch(_GROUP, plain):
        return "group"
    return "id" if any(re.fullmatch(pattern, plain) for pattern in _IDS) else None


def header_score(cells: list[str], named: Mapping[str, str]) -> int:
    """How many roles a row names."""
    titles = {tidy(cell).casefold() for cell in cells[:1000]} - {""}
    given = {role for role, title in named.items() if tidy(title).casefold() in titles}
    return len(given | set(map(role_of, titles)) & set(ROLES))


def find_header(text: str, score: Callable[[list[str]], int]) -> tuple[str, int] | None:
    """The delimiter and the line number of the first row with the highest score, unless that is 0."""
    best, found = 0, None
    for number, line in enumerate(itertools.islice(re.finditer(r"(?m)^.*", text), HEADER_WITHIN), 1):
        for delimiter in DELIMITERS if len(line[0]) < 100_000 else ():
            cells = split_line(line[0], delimiter) if delimiter in line[0] or delimiter == "," else []
            points = score(cells)
            # Between spaces, a sentence of the title could pass for the header.
            if points > best and (delimiter != " " or points > min(len(cells) - 1, 2)):
                best, found = points, (delimiter, number)
        if best > 2:
            break
    return found


def has_full_header(text: str, named: Mapping[str, str]) -> bool:
    """Whether a row names three roles, as nothing but a jobs table does."""
    return bool(find_header(text, lambda cells: 3 * (header_score(cells, named) > 2)))


def assign_columns(source: FilePath, header: Row, named: Mapping[str, str]) -> dict[str, int]:
    """The position of each role that has a column. A role that is named "" has none."""
    titles = list(map(tidy, header.cells))

    def only(role: str, places: list[int]) -> int | None:
        if len(places) > 1:
            both = some([titles[place] for place in places])
            cause = f"the columns {both} could each be the {role}; choose with --column {role}=TITLE"
            raise file_error(source, header.number, cause)
        return places[0] if places else None

    found: dict[str, int | None] = {}
    for role, title in named.items():
        places = [
            at for at, other in enumerate(titles) if title and other.casefold() == tidy(title).casefold()
        ]
        if title and not places:
            raise file_error(source, header.number, unknown("column", title, filter(None, titles[:50])))
        if len(places) > 1:
            raise file_error(source, header.number, f"two columns are called {quoted(title)}; rename one")
        found[role] = places[0] if places else None
    roles = {at: role_of(title) for at, title in enumerate(titles) if at not in found.values()}
    for role in (role for role in ROLES if role not in named):
        places = [at for at in roles if roles[at] == role]
        if role == "id":
            tiers = ([at for at in places if re.fullmatch(tier, plain_title(titles[at]))] for tier in _IDS)
            places = next(filter(None, tiers), [])
        found[role] = only(role, places)
    columns = {role: at for role, at in found.items() if at is not None}
    if not {"p1", "p2"} <= set(named):
        _refuse_doubtful_times(source, Row(header.number, titles), columns, roles)
    if ("p1" in columns) != ("p2" in columns):
        lacking = "p2" if "p1" in columns else "p1"
        raise file_error(source, header.number, f"no column holds {lacking}; give --column {lacking}=TITLE")
    return columns


def _refuse_doubtful_times(
    source: FilePath, header: Row, columns: dict[str, int], roles: dict[int, str | None]
) -> None:
    titles, choose = header.cells, "--column p1=TITLE --column p2=TITLE"
    if further := [titles[at] for at, role in roles.items() if role and role not in ROLES]:
        cause = f"{some(further)} looks like a further machine; choose the two with {choose}"
        raise file_error(source, header.number, cause)
    words = [re.findall("[a-z]+", titles[columns[role]].lower()) for role in ("p1", "p2") if role in columns]
    units = [unit for x in words for unit in _UNITS if x and re.fullmatch(_UNITS[unit], x[-1])]
    if len(set(units)) > 1:
        cause = (
            f"p1 is in {units[0]} and p2 in {units[1]}; convert one, or take them as they are with {choose}"
        )
        raise file_error(source, header.number, cause)
