"""The table of progress: a row each time that a run's best makespan fell."""

import pandas as pd

from flowshop.harness.storage.outcome import Outcome
from flowshop.harness.storage.standing import Standing
from flowshop.harness.tables.columns import in_units

COLUMNS = ["instance", "solver", "run", "seconds", "makespan"]


def traces_table(standing: Standing) -> pd.DataFrame:
    """Each row of the table of runs that has a makespan has a trace, which ends in that makespan."""
    rows = [
        (run.instance.id, run.solver.label, run.number, seconds, in_units(makespan, outcome.decimals))
        for run, outcome, _, _ in standing.rows
        if outcome.claimed_bound is None or run.key not in standing.claims.false
        for seconds, makespan in _steps(outcome)
    ]
    return pd.DataFrame(rows, columns=COLUMNS)


def _steps(outcome: Outcome) -> list[tuple[float, int]]:
    """A solver that reports no improvements has one step, at its end."""
    if outcome.makespan is None or outcome.seconds is None:
        return []
    steps = [(min(seconds, outcome.seconds), makespan) for seconds, makespan in outcome.trace or ()]
    if not steps or steps[-1][1] > outcome.makespan:
        steps.append((outcome.seconds, outcome.makespan))
    return steps
