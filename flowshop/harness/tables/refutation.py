"""Say why a claimed bound is false. Reading a table needs this, so it imports no solver."""

from flowshop.harness.storage.claims import BoundClaim
from flowshop.harness.storage.standing import Standing
from flowshop.harness.tables.columns import in_units


def refutation(claim: BoundClaim, standing: Standing) -> str:
    """The message of a run whose claim is false."""
    if shortest := standing.shortest_run(claim.content):
        evidence = f"{shortest.planned.solver.label} has a checked schedule of"
        best = shortest.outcome.makespan
    else:
        evidence = "the family's optimum is"
        best = claim.outcome.optimum or standing.facts_of(claim.run.instance).proved.best_known
    value, makespan = (in_units(time, claim.outcome.decimals) for time in (claim.value, best))
    return f"claims the lower bound {value}, but {evidence} {makespan}"
