"""The claims, each with its statement, the runs that it needs and its judge."""

from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

import pandas as pd

from flowshop.studies.claims import judges
from flowshop.studies.claims.experiments import (
    INTERVALS,
    PATCH,
    PATHS,
    SERIAL,
    SHORT_PATHS,
    SINGLETONS,
    TIME_STEPS,
    A,
    B,
    C,
)
from flowshop.studies.claims.judges import Judge, Verdict


class Claim(NamedTuple):
    statement: str
    labels: tuple[str, ...]
    judge: Judge
    expected: Verdict = Verdict.HOLDS
    in_paper: bool = True


def _minimum(statement: str, solver: str, **oracles: str) -> Claim:
    return Claim(statement, (solver, *oracles.values()), judges.minimum(solver, oracles))


def _ratio(subject: str, solver: str, bound: str, *oracles: str) -> Claim:
    statement = f"{subject} is at most {bound} times the optimum."
    return Claim(statement, (solver, *oracles), judges.ratio(solver, Fraction(bound)))


CLAIMS = {
    "theorem-2.3": _minimum("Algorithm A's cover has the fewest singletons.", A, singletons=SINGLETONS),
    "theorem-2.5": _minimum(
        "Algorithm B's cover, with the search repaired, has the fewest short paths.",
        B,
        short_paths=SHORT_PATHS,
    ),
    "remark-2.5": _minimum(
        "One cover has the fewest short paths and the fewest singletons.",
        B,
        short_paths=SHORT_PATHS,
        singletons=SINGLETONS,
    ),
    "lemma-2.6": Claim(
        "For unit jobs, the optimal makespan is n plus the fewest paths.",
        (TIME_STEPS, PATHS),
        judges.makespan_is_n_plus_paths,
    ),
    "theorem-2.7": _ratio("Algorithm B's makespan", B, "4/3", PATHS),
    "remark-2.7": _ratio("Algorithm A's makespan", A, "3/2", PATHS),
    "tightness-b": Claim(
        "On a chain of k triangles, B gives 4k against 3k + 1, which tends to 4/3.",
        (B,),
        judges.tightness(B, "triangle-chain", Fraction(4, 3)),
    ),
    "theorem-3.1": _ratio("On two cliques, Algorithm C's makespan", C, "3/2", INTERVALS),
    "tightness-c": Claim(
        "On two equal cliques of unit jobs, C gives 3n/2 against n + 1.",
        (C,),
        judges.tightness(C, "balanced-cliques", Fraction(3, 2)),
    ),
    "serial": _ratio("The makespan of one job after another", SERIAL, "2", PATHS, INTERVALS),
    "running-time": Claim(
        "A and B take O(m² log n) time, here with m = 2n, and C takes O(n) on given cliques.",
        (A, B, C),
        judges.running_time,
    ),
    "lemma-2.4": Claim(
        "A breadth-first search finds an alternating path that saves an object, if there is one.",
        (),
        judges.printed_search_is_right,
        Verdict.REFUTED,
    ),
    "patch-11-9": _ratio(
        "Not the paper's: for unit jobs, the makespan of cycle patching", PATCH, "11/9", PATHS
    )._replace(in_paper=False),
}


def verdicts_on(runs: pd.DataFrame, claims: Collection[str], swapped: Collection[str]) -> pd.DataFrame:
    rows = []
    for name, claim in ((name, claim) for name, claim in CLAIMS.items() if name in claims):
        found = claim.judge(runs)
        if found.verdict is Verdict.HOLDS and runs.attrs["missing"]:
            found = found._replace(verdict=Verdict.INCONCLUSIVE, detail="Some runs are still missing.")
        if replaced := [label for label in claim.labels if label in swapped]:
            found = found._replace(finding=f"{found.finding}, with other code as {', '.join(replaced)}")
        row = {"claim": name, "verdict": str(found.verdict), "expected": str(claim.expected)}
        rows.append(
            row
            | dict(zip(found._fields[1:], found[1:], strict=True))
            | {"statement": claim.statement, "in_paper": claim.in_paper}
        )
    return pd.DataFrame(rows)
