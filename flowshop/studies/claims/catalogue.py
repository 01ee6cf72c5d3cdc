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
    TIGHT_FOR_B,
    TIGHT_FOR_C,
    TIME_STEPS,
    A,
    B,
    C,
)
from flowshop.studies.claims.judges import Judge, Judgement, Verdict


class Claim(NamedTuple):
    """A statement that runs can contradict.

    Attributes
    ----------
    statement
        The claim in words.
    labels
        The algorithms and the oracles whose runs it needs.
    judge
        What decides it from the table of runs.
    expected
        The verdict that it is known to get. Any other makes `flowshop reproduce` exit with status 1.
    in_paper
        Whether the paper makes it.
    """

    statement: str
    labels: tuple[str, ...]
    judge: Judge
    expected: Verdict = Verdict.HOLDS
    in_paper: bool = True


def _minimum(statement: str, solver: str, **oracles: str) -> Claim:
    """The claim that the solver minimises some counts. Each keyword is a column of runs, with its oracle."""
    return Claim(statement, (solver, *oracles.values()), judges.minimum(solver, oracles))


def _ratio(subject: str, solver: str, bound: str, *oracles: str, in_paper: bool = True) -> Claim:
    """The claim of an approximation ratio, on the instances that these oracles solve."""
    statement = f"{subject} is at most {bound} times the optimum."
    return Claim(statement, (solver, *oracles), judges.ratio(solver, Fraction(bound)), in_paper=in_paper)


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
        judges.tightness(TIGHT_FOR_B),
    ),
    "theorem-3.1": _ratio("On two cliques, Algorithm C's makespan", C, "3/2", INTERVALS),
    "tightness-c": Claim(
        "On two equal cliques of unit jobs, C gives 3n/2 against n + 1.",
        (C,),
        judges.tightness(TIGHT_FOR_C),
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
        expected=Verdict.REFUTED,
    ),
    "patch-11-9": _ratio(
        "Not the paper's: for unit jobs, the makespan of cycle patching", PATCH, "11/9", PATHS, in_paper=False
    ),
}


def verdicts_on(runs: pd.DataFrame, claims: Collection[str], swapped: Collection[str]) -> pd.DataFrame:
    """The table of claims.csv, in the catalogue's order. A user's code ran as the labels in `swapped`."""
    rows = []
    for name, claim in CLAIMS.items():
        if name not in claims:
            continue
        judgement = _judge(claim, runs, swapped)
        rows.append(
            {
                "claim": name,
                "verdict": str(judgement.verdict),
                "expected": str(claim.expected),
                "instances": judgement.instances,
                "worst_instance": judgement.worst_instance,
                "finding": judgement.finding,
                "detail": judgement.detail,
                "worst_solver": judgement.worst_solver,
                "statement": claim.statement,
                "in_paper": claim.in_paper,
            }
        )
    return pd.DataFrame(rows)


def _judge(claim: Claim, runs: pd.DataFrame, swapped: Collection[str]) -> Judgement:
    """The claim's own judgement, amended by what the rows cannot show: missing runs and swapped code."""
    judgement = claim.judge(runs)
    if judgement.verdict is Verdict.HOLDS and runs.attrs["missing"]:
        judgement = judgement._replace(verdict=Verdict.INCONCLUSIVE, detail="Some runs are still missing.")
    replaced = ", ".join(label for label in claim.labels if label in swapped)
    if replaced:
        judgement = judgement._replace(finding=f"{judgement.finding}, with other code as {replaced}")
    return judgement
