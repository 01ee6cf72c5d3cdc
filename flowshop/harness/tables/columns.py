"""The columns of the table of runs, by type and in order. docs/sweeps.md says what each means."""

TIMES = ["makespan", "lower_bound", "best_known", "optimum", "solver_bound"]  # whole, unless a file's are not
FLOATS = ["ratio", "ratio_min", "ratio_max", "guarantee", "seconds"]
COUNTS = ["agreements", "paths", "singletons", "short_paths"]
NUMBERING = ["repeat", "seed", "run", "solver_seed"]  # whole, and never empty
TEXTS = ["instance", "family", "solver", "status", "message", "content", "machine"]
FLAGS = ["kept", "outdated"]

# These come last, so that the others keep their places.
_SINCE_JOURNAL_2 = ["run", "solver_seed", "content", "machine", *FLAGS]


def in_order(parameters: list[str]) -> list[str]:
    others = [name for name in parameters if name != "n"]  # every row has `n`, in a place of its own
    identity = ["instance", "family", *others, "repeat", "seed", "solver"]
    return [*identity, "n", "status", *TIMES, *FLOATS, *COUNTS, "message", *_SINCE_JOURNAL_2]


def in_every_release() -> list[str]:
    return [name for name in in_order([]) if name not in _SINCE_JOURNAL_2]
