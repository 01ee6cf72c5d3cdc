"""The columns of the table of runs, by type and in order. docs/sweeps.md says what each means."""

from collections.abc import Sequence

_BOUNDS_AND_MAKESPANS = ["makespan", "lower_bound", "best_known", "optimum", "solver_bound"]
TIMES = [*_BOUNDS_AND_MAKESPANS, "claimed_bound"]  # whole, unless a file's are not
FLOATS = ["ratio", "ratio_min", "ratio_max", "guarantee", "seconds"]
COUNTS = ["agreements", "paths", "singletons", "short_paths"]
NUMBERING = ["repeat", "seed", "run", "solver_seed"]  # whole, and never empty
TEXTS = ["instance", "family", "solver", "status", "message", "content", "machine", "rests_on"]
FLAGS = ["kept", "outdated"]
METRIC_PREFIX = "metric_"

# These come last, so that the others keep their places.
_SINCE_JOURNAL_2 = ["run", "solver_seed", "content", "machine", *FLAGS]
_SINCE_JOURNAL_3 = ["claimed_bound", "rests_on"]
LAST_FIXED = _SINCE_JOURNAL_3[-1]  # the solvers' options and metrics follow it


def in_order(parameters: Sequence[str], of_solvers: Sequence[str] = ()) -> list[str]:
    """With the columns for the instances' `parameters`, and those `of_solvers`: options, and then metrics."""
    others = [name for name in parameters if name != "n"]  # every row has `n`, in a place of its own
    identity = ["instance", "family", *others, "repeat", "seed", "solver"]
    released = [*identity, "n", "status", *_BOUNDS_AND_MAKESPANS, *FLOATS, *COUNTS, "message"]
    return [*released, *_SINCE_JOURNAL_2, *_SINCE_JOURNAL_3, *of_solvers]


def in_every_release() -> list[str]:
    return [name for name in in_order([]) if name not in (*_SINCE_JOURNAL_2, *_SINCE_JOURNAL_3)]


def in_units(time: int | None, decimals: int) -> float | None:
    """A time in steps as a cell, in the unit of its instance's file."""
    if time is None or not decimals:
        return time
    return time / 10**decimals
