"""The table of a config's `bounds`: a row for each bound on each instance."""

from typing import Any

import pandas as pd

from flowshop.harness.storage.standing import FinishedRun, Standing
from flowshop.harness.tables.columns import in_units
from flowshop.harness.tables.refutation import refutation
from flowshop.model.status import SOLVED, Status

COLUMNS = ["instance", "bound", "value", "seconds", "status", "message", "content", "outdated"]
PROVED, TRUSTED, CLAIMED = "proved", "trusted", "claimed"  # the statuses of a row that has a sound value


def bounds_table(standing: Standing) -> pd.DataFrame:
    """A run that failed has its `Status`. A false claim is an `error` that keeps its value."""
    table = pd.DataFrame([_row(finished, standing) for finished in standing.bounds], columns=COLUMNS)
    has_decimals = any(finished.outcome.decimals for finished in standing.bounds)
    return table.astype(
        {"value": "float64" if has_decimals else "Int64", "seconds": "float64", "outdated": bool}
    )


def _row(finished: FinishedRun, standing: Standing) -> dict[str, Any]:
    outcome = finished.outcome
    status, message = _verdict(finished, standing)
    value = outcome.claimed_bound if outcome.bound is None else outcome.bound
    return {
        "instance": finished.planned.instance.id,
        "bound": finished.planned.solver.label,
        "value": in_units(value, outcome.decimals),
        "seconds": outcome.seconds,
        "status": status,
        "message": message,
        "content": standing.facts_of(finished.done_as.instance).content,
        "outdated": finished.is_outdated,
    }


def _verdict(finished: FinishedRun, standing: Standing) -> tuple[str, str]:
    outcome, bound = finished.outcome, finished.planned.solver
    if outcome.status not in SOLVED:
        return str(outcome.status), outcome.message
    if outcome.bound is not None:
        return PROVED, ""
    if claim := standing.claims.false.get(finished.planned.key):
        return str(Status.ERROR), refutation(claim, standing)
    is_trusted = (
        bound.trust_bound and not finished.is_outdated and bound.key not in standing.claims.discredited
    )
    return TRUSTED if is_trusted else CLAIMED, ""
