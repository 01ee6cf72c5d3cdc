"""Judge the lower bounds that users' code has claimed, against all checked schedules on the same instance.

A claim above such a schedule is false. Any other proves nothing, unless its solver has `trust_bound`. One
false claim costs a solver that trust on all instances, since its fault may be at work there too.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from flowshop.harness.planning.plan import Run, RunKey
from flowshop.harness.storage.outcome import Outcome


class BoundClaim(NamedTuple):
    """A run's claimed bound on an instance's content."""

    run: Run
    outcome: Outcome
    content: str
    value: int
    is_trusted: bool


class TrustedClaim(NamedTuple):
    """The highest trusted claim on an instance, and the labels of all that make it."""

    value: int
    labels: tuple[str, ...]


class ClaimVerdicts(NamedTuple):
    """What the schedules say of a sweep's claims."""

    false: dict[RunKey, BoundClaim]  # by the key of the planned run
    trusted: dict[str, TrustedClaim]  # by content
    discredited: frozenset[str]  # the keys of the solvers with a false claim


def judge_claims(claims: Iterable[BoundClaim], best_known: Mapping[str, int | None]) -> ClaimVerdicts:
    """`best_known` has the shortest makespan that is known for each content."""
    claims = list(claims)
    false = {claim.run.key: claim for claim in claims if _is_above(claim.value, best_known[claim.content])}
    discredited = frozenset(key.solver for key in false)
    trusted: dict[str, TrustedClaim] = {}
    for claim in claims:
        if not claim.is_trusted or claim.run.solver.key in discredited:
            continue
        label = claim.run.solver.label
        highest = trusted.get(claim.content)
        if highest is None or claim.value > highest.value:
            trusted[claim.content] = TrustedClaim(claim.value, (label,))
        elif claim.value == highest.value and label not in highest.labels:
            trusted[claim.content] = highest._replace(labels=(*highest.labels, label))
    return ClaimVerdicts(false, trusted, discredited)


def _is_above(bound: int, makespan: int | None) -> bool:
    return makespan is not None and bound > makespan
