"""The columns that a user names: a block's tags, and the parameters of a user's family."""

import math
import re
import reprlib
from collections.abc import Collection, Mapping
from typing import Any

from flowshop._util.settings import SettingError
from flowshop.harness.planning.grid import plain

FAMILY_N = "family_n"  # the column for a family's parameter `n`, where that is not the number of jobs
# The columns of every table of runs, and those that an export adds. A test holds this to both.
_TAKEN = {
    *("instance", "family", "repeat", "seed", "solver", "n", "status", "message", "agreements", FAMILY_N),
    *("makespan", "lower_bound", "best_known", "optimum", "solver_bound", "claimed_bound", "rests_on"),
    *("ratio", "ratio_min", "ratio_max", "guarantee", "seconds", "paths", "singletons", "short_paths"),
    *("run", "solver_seed", "content", "machine", "kept", "outdated"),
    *("instance_file", "schedule_file", "code_folder"),
}
_TAKEN_PREFIXES = ("metric_", "_")  # the solvers' metrics, and the report's working columns
_NAME = re.compile(r"\w([\w -]*\w)?")
_LARGEST_WHOLE = 2**63 - 1  # that a column of whole numbers holds


def is_taken(name: str) -> bool:
    return name in _TAKEN or name.startswith(_TAKEN_PREFIXES)


def check_parameters(family: str, parameters: Mapping[str, Any]) -> None:
    """Refuse those of a user's family that could not be columns. The table sees to `n` itself."""
    for name, value in parameters.items():
        if name == "seed":
            raise SettingError(f"{family} gets no `seed`: its first argument is a seeded generator", name)
        if name != "n" and is_taken(name):
            raise SettingError(
                f"{family}: the table has its own use for {name!r}; rename this parameter", name
            )
        if value is not None:
            _require_cell(f"{family}: {name}", value, name)


def checked_tags(tags: Mapping[str, Any]) -> dict[str, Any]:
    """A block's tags with plain values."""
    for name, value in tags.items():
        if not _NAME.fullmatch(name):
            raise SettingError(f"the tag {name!r} needs a name of letters, digits, spaces, - and _", "tags")
        if is_taken(name):
            raise SettingError(f"the table has its own use for {name!r}; rename this tag", "tags")
        if isinstance(value, str) and not value:
            raise SettingError(f"the tag {name} is empty; leave it out", "tags")
        _require_cell(f"the tag {name}", plain(value), "tags")
    return {name: plain(value) for name, value in tags.items()}


def _require_cell(what: str, value: object, key: str) -> None:
    if not fits_a_cell(value):
        raise SettingError(
            f"{what} must be a number, a text or a truth value, not {reprlib.repr(value)}", key
        )


def fits_a_cell(value: object) -> bool:
    if isinstance(value, float):
        return math.isfinite(value)
    return abs(value) <= _LARGEST_WHOLE if isinstance(value, int) else isinstance(value, str)


def refuse_parameters_as_tags(tags: Collection[str], parameters: Collection[str]) -> None:
    """One column must not mean a parameter in some rows and a tag in others."""
    for name in tags:
        if name in parameters:
            raise SettingError(f"{name!r} is a parameter of this sweep's instances; rename this tag", "tags")


def joined_tags(instance: str, old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    """The tags of an instance that is given twice. It has one row for each run, so one value for each tag."""
    for name, value in new.items():
        if old.get(name, value) != value:
            raise SettingError(
                f"{instance} is tagged both {name} = {old[name]!r} and {name} = {value!r}, but a row has one "
                "value. Give it only once, or use a tag for each set, as in tags = { in_b = true }",
                "tags",
            )
    return old | new if new else old
