"""Judge users' claimed bounds again: which are false, and which of the others the plan trusts.

This shares no code with `storage.claims`, which judged them for the sweep. No claim can be proved here.
"""

from collections.abc import Mapping
from typing import NamedTuple

from flowshop.model.status import Status
from flowshop.studies.supplement.checking.run_rows import PlanCheck, RunRow
from flowshop.studies.supplement.faults import Faults, in_words
from flowshop.studies.supplement.layout import CLAIMED, TRUSTED


class JudgedClaims(NamedTuple):
    """The rows whose claims are false, and by content those whose claims count as bounds."""

    false: list[RunRow]
    trusted: dict[str, list[RunRow]]


def check_claims(
    rows: list[RunRow], best_known: Mapping[str, float | None], plan: PlanCheck, faults: Faults
) -> JudgedClaims:
    """A row is an error if and only if its claim lies above the `best_known` makespan of its content."""
    false: list[RunRow] = []
    standing: list[RunRow] = []
    for row in rows:
        if row.claim is None:
            continue
        best = best_known[row["content"]]
        stated = f"{'value' if row.is_bound else 'claimed_bound'} is {in_words(row.claim)}"
        is_false = best is not None and row.claim > best
        if is_false and row["status"] != Status.ERROR:
            row.blame(faults, f"{stated}, above the best known makespan {in_words(best)}, yet it is no error")
        elif not is_false and row["status"] == Status.ERROR:
            row.blame(faults, f"it is an error, but {stated}, and no known makespan lies below that")
        (false if is_false else standing).append(row)
    discredited = {plan.solver_of(row).key for row in false}
    trusted: dict[str, list[RunRow]] = {}
    for row in standing:
        solver = plan.solver_of(row)
        is_trusted = solver.trust_bound and not row["outdated"] and solver.key not in discredited
        if is_trusted:
            trusted.setdefault(row["content"], []).append(row)
        if row.is_bound and row["status"] != Status.ERROR:
            row.require("status", TRUSTED if is_trusted else CLAIMED, "the plan makes it", faults)
    return JudgedClaims(false, trusted)
