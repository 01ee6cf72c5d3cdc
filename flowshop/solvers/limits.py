"""What a time limit means for a solver that does not keep it. Nothing heavy is imported here."""

# In a supervised child, this variable names a folder that it may make, and that is removed if it is killed.
SCRATCH_VARIABLE = "FLOWSHOP_SCRATCH"


def hard_deadline(time_limit: float) -> float:
    """The seconds after which a solver is killed: a tenth more than its limit, and at least a second more.

    A solver that searches until its limit needs a moment to hand in its answer.
    """
    return time_limit + max(1, time_limit / 10)


def stopped_at(time_limit: float) -> str:
    """The message of a run that has a schedule, and did not end by itself."""
    return f"stopped after the time limit of {time_limit:g} s"
