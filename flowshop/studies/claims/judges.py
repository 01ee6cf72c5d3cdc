"""How each kind of claim is decided from a table of runs. All comparisons are in whole numbers."""

from collections.abc import Callable
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

import pandas as pd

from flowshop.model.status import SOLVED, Status
from flowshop.report.statistics import power_law
from flowshop.studies.claims import printed_search
from flowshop.studies.claims.experiments import INTERVALS, ON_TRIAL, PATHS, TIME_STEPS, TIMED_FROM, A, B, C

STATED_EXPONENTS = {A: 2, B: 2, C: 1}
EXPONENT_TOLERANCE = 0.35  # for caches and a noisy clock


class Verdict(StrEnum):
    HOLDS = "holds"
    REFUTED = "refuted"
    INCONCLUSIVE = "inconclusive"


class Finding(NamedTuple):
    verdict: Verdict
    instances: int
    worst_instance: str
    finding: str
    detail: str = ""
    worst_solver: str = ""  # whose schedule of the worst instance can be replayed


Judge = Callable[[pd.DataFrame], Finding]


def _paired(runs: pd.DataFrame, solver: str, *oracles: str) -> pd.DataFrame:
    """The solver's rows beside an oracle's, whose columns end in `_oracle`."""
    return runs[runs.solver == solver].merge(
        runs[runs.solver.isin(oracles)], on="instance", suffixes=("", "_oracle")
    )


def with_optimum(runs: pd.DataFrame) -> pd.DataFrame:
    """The algorithms' rows on the instances that an oracle solves.

    The tight and the timed instances go to some algorithms only, and would skew a comparison of means.
    """
    known = runs.instance[runs.solver.isin([PATHS, INTERVALS])]
    return runs[runs.instance.isin(known) & runs.solver.isin(ON_TRIAL)]


def _decided(
    rows: pd.DataFrame, badness: pd.Series, broken: pd.Series, say: Callable[[pd.Series], str]
) -> Finding:
    """One counterexample refutes. A run that failed is never passed over: it leaves the claim open."""
    count, statuses = rows.instance.nunique(), rows.filter(regex="^status")
    if len(invalid := rows[rows.status == Status.INVALID]):
        return Finding(
            Verdict.REFUTED, count, invalid.instance.iloc[0], "a check failed", invalid.message.iloc[0]
        )
    broken = broken.fillna(False).astype(bool)
    if broken.any():
        worst = rows.loc[badness[broken].idxmax()]
        share = f"{rows.instance[broken].nunique():,} of {count:,} instances"
        detail = f"It fails on {share}. On {worst.instance}: {say(worst)}."
        return Finding(Verdict.REFUTED, count, worst.instance, say(worst), detail, worst.solver)
    if len(failed := rows[~statuses.isin(SOLVED).all(axis=1)]):
        detail = " ".join(failed.filter(regex="^message").iloc[0]).strip()
        return Finding(
            Verdict.INCONCLUSIVE, count, failed.instance.iloc[0], f"{len(failed):,} runs failed", detail
        )
    if rows.empty:
        return Finding(Verdict.INCONCLUSIVE, 0, "", "no runs", "No run has finished.")
    worst = rows.loc[badness.idxmax()]
    return Finding(Verdict.HOLDS, count, worst.instance, say(worst), "", worst.solver)


def minimum(solver: str, oracles: dict[str, str]) -> Judge:
    """The solver's count in each column equals that of the column's oracle."""

    def judge(runs: pd.DataFrame) -> Finding:
        rows = pd.concat(
            [
                _paired(runs, solver, oracle).assign(
                    what=what, own=lambda r, c=what: r[c], least=lambda r, c=what: r[f"{c}_oracle"]
                )
                for what, oracle in oracles.items()
            ],
            ignore_index=True,
        )
        excess = rows.own - rows.least
        # Where nothing is in excess, the worst instance is the one that forces the most.
        badness = 1000 * excess + rows.least if (excess == 0).all() else excess - rows.n / 1e6
        return _decided(
            rows, badness, excess != 0, lambda r: f"{r.own} {r.what.replace('_', ' ')}, minimum {r.least}"
        )

    return judge


def ratio(solver: str, bound: Fraction) -> Judge:
    def judge(runs: pd.DataFrame) -> Finding:
        rows = _paired(runs, solver, PATHS, INTERVALS)
        own, best = rows.makespan, rows.makespan_oracle
        broken = own * bound.denominator > best * bound.numerator
        return _decided(
            rows, own / best.clip(lower=1), broken, lambda r: _quotient(r.makespan, r.makespan_oracle)
        )

    return judge


def _quotient(makespan: int, optimum: int) -> str:
    return f"ratio {makespan}/{optimum} = {makespan / max(optimum, 1):.4f}"


def makespan_is_n_plus_paths(runs: pd.DataFrame) -> Finding:
    rows = _paired(runs, TIME_STEPS, PATHS)
    # Both ways: the best cover gives the best makespan, and the best schedule gives a best cover.
    broken = (rows.makespan != rows.n + rows.paths_oracle) | (rows.paths != rows.paths_oracle)
    return _decided(
        rows, rows.paths, broken, lambda r: f"optimum {r.makespan}, n {r.n}, paths {r.paths_oracle}"
    )


def tightness(solver: str, family: str, makespan_per_job: Fraction) -> Judge:
    """On the family's unit instances, the makespan is that multiple of n, and the optimum is n + 1."""

    def judge(runs: pd.DataFrame) -> Finding:
        unit = runs.max_time.fillna(1) == 1 if "max_time" in runs else True
        rows = runs[(runs.solver == solver) & (runs.family == family) & unit]
        off_the_form = rows.makespan * makespan_per_job.denominator != rows.n * makespan_per_job.numerator
        broken = off_the_form | (rows.optimum != rows.n + 1)
        return _decided(rows, rows.n, broken, lambda r: _quotient(r.makespan, r.optimum))

    return judge


def timed(runs: pd.DataFrame) -> pd.DataFrame:
    return runs[runs.solver.isin(STATED_EXPONENTS) & (runs.n.fillna(0) >= TIMED_FROM)]


def running_time(runs: pd.DataFrame) -> Finding:
    """Fit the fastest time at each size. A fit can show growth above a bound, and cannot prove one."""
    rows = timed(runs)
    slopes, excess = {}, pd.Series(0.0, rows.index)
    for solver, stated in STATED_EXPONENTS.items():
        times = rows[(rows.solver == solver) & rows.status.isin(SOLVED)].groupby("n").seconds.min()
        if len(times) < 3:
            detail = f"A fit needs three sizes with a schedule, and {solver} has {len(times)}."
            return Finding(Verdict.INCONCLUSIVE, rows.instance.nunique(), "", "too few sizes", detail)
        slopes[solver] = power_law(times.index.to_numpy(float), times.to_numpy(float))[0]
        excess[rows.solver == solver] = slopes[solver] - stated
    exponents = "exponents " + ", ".join(
        f"{solver[-1].upper()} {slope:.2f}" for solver, slope in slopes.items()
    )
    return _decided(rows, rows.seconds, excess > EXPONENT_TOLERANCE, lambda _: exponents)


def printed_search_is_right(runs: pd.DataFrame) -> Finding:
    trials = printed_search.trials()
    if (shown := printed_search.clearest(trials)) is None:
        return Finding(Verdict.HOLDS, len(trials), "", "the search was right on every case")
    wrong = sum(trial.fault is not None for trial in trials)
    detail = (
        f"The printed breadth-first search goes wrong on {wrong} of {len(trials)} constructed graphs. "
        f"On {shown.name}, {shown.fault}. What fails is this search, not the ratio: with blossoms "
        "the search reaches the minimum of Theorem 2.5, on which the ratio 4/3 rests."
    )
    return Finding(Verdict.REFUTED, len(trials), shown.name, "the search fails, not the ratio", detail)
