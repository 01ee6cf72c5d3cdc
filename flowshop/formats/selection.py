"""Choose among the instances or the graphs of a file that holds several."""

from typing import NamedTuple

from flowshop._util.files import FilePath
from flowshop._util.messages import counted, some
from flowshop.errors import file_error

# The options that would read just this part of a file, such as {"instance": "car2"} or {"graph": 3}.
Choices = dict[str, int | str]

_NAMES_SHOWN = 40  # in a refusal: enough for all 31 instances of the OR-Library's flowshop1.txt


class SelectedPart(NamedTuple):
    """One instance or graph of a file."""

    position: int  # from 0
    choices: Choices  # empty if the file holds no other
    notes: list[str]


def select_parts(
    source: FilePath, option: str, names: list[str], wanted: int | str | None, every: bool
) -> list[SelectedPart]:
    """The wanted part of a file. If none is wanted: `every` part, or else the first with a note.

    Parameters
    ----------
    option
        The option that chooses, which is also the word for a part: "instance" or "graph".
    names
        The name of each part, of which there is at least one. A part without a name has its number.
    wanted
        The option's value: a name, or a number from 1.
    """
    notes = []
    if wanted is not None:
        positions = [_position_of(source, option, names, wanted)]
    elif every:
        positions = list(range(len(names)))
    else:
        positions = [0]
        if len(names) > 1:
            notes.append(f"took the first of {len(names):,} {option}s (--{option} chooses)")
    if len(names) == 1:
        return [SelectedPart(0, {}, notes)]
    # A sweep names its instances after these choices, so they must tell the parts apart.
    are_names_telling = len(set(names)) == len(names) and not any(map(str.isdigit, names))
    return [
        SelectedPart(position, {option: names[position] if are_names_telling else position + 1}, notes)
        for position in positions
    ]


def _position_of(source: FilePath, option: str, names: list[str], wanted: int | str) -> int:
    """A name counts in any case, and before a number."""
    found = [position for position, name in enumerate(names) if name.casefold() == str(wanted).casefold()]
    if not found:
        found = [position for position in range(len(names)) if str(position + 1) == str(wanted)]
    if len(found) != 1:
        listed = ", numbered from 1" if names[0].isdigit() else f": {some(names, _NAMES_SHOWN)}"
        held = counted(len(names), option)
        raise file_error(
            source, None, f"there is no single {option} {wanted!r}; the file holds {held}{listed}"
        )
    return found[0]
