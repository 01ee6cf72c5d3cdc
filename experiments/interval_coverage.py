"""How often a "95%" interval for a mean ratio holds the true mean, by Monte Carlo simulation.

    python experiments/interval_coverage.py

A population is a solver's ratios on many instances of one family, or a skewed distribution. Samples are drawn
from it with replacement, so its own mean is the true one. The three methods are judged on the same samples:
those for which the figures draw an interval. It takes a few minutes. The exit status is 3 if a target is
missed.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from targets import Figure, at_least, finish, noted

import flowshop
from flowshop.report import mean_interval

SIZES = (5, 10, 30)  # instances in a sample
INSTANCES = 600  # in a real population
SYNTHETIC_VALUES = 100_000  # enough for the mean of a heavy tail to settle
SAMPLES = 4000  # of each size and population; a coverage of 95% then has a standard error of 0.35 points
FEWEST_DRAWN = 400  # samples with an interval; the coverage of fewer is too noisy to judge
RESAMPLES = 1000  # of the bootstrap
BATCHES = 20  # of samples; those of one batch share the bootstrap's random choices
CHOSEN = "t and Willink"

# A family with its parameters, and the solvers whose ratios on it are populations.
COVERS = ("algorithm-a", "algorithm-b", "patch")
REAL: list[tuple[str, dict[str, Any], tuple[str, ...]]] = [
    *(("gnp", {"n": n, "agreement_degree": degree}, COVERS) for n in (20, 100) for degree in (1, 2, 4, 8)),
    ("sun-rich", {"n": 40}, COVERS),
    ("geometric", {"n": 40, "agreement_degree": 4}, COVERS),
    *(("balanced-cliques", {"n": n, "max_time": 99}, ("algorithm-c", "phases", "serial")) for n in (10, 50)),
]


def ratios(family: str, parameters: dict[str, Any], solvers: tuple[str, ...], seed: int) -> list[float]:
    """Each solver's `ratio_max` on one instance. The searches are limited by work, so they repeat."""
    instance = flowshop.generate(family, seed=seed, **parameters)
    limits = {"phases": {"work_limit": 0.001}}
    results = [flowshop.solve(instance, solver, seed=seed, **limits.get(solver, {})) for solver in solvers]
    bound = max(result.lower_bound for result in results)
    if instance.is_unit:
        bound = max(bound, flowshop.solve(instance, "auto", work_limit=0.01).lower_bound)
    return [result.makespan / bound for result in results]


def populations() -> Iterator[tuple[str, str, np.ndarray]]:
    """The kind, the name and the values of each."""
    for family, parameters, solvers in REAL:
        table = np.array([ratios(family, parameters, solvers, seed) for seed in range(INSTANCES)])
        words = " ".join(f"{key}={value}" for key, value in parameters.items())
        for solver, values in zip(solvers, table.T, strict=True):
            if np.ptp(values):  # a solver that is always optimal has no interval to judge
                yield "real", f"{solver} on {family} {words}", values
    rng = np.random.default_rng(0)
    excesses = {
        "exponential": rng.exponential(size=SYNTHETIC_VALUES),
        "half zeros, half exponential": rng.exponential(size=SYNTHETIC_VALUES)
        * rng.integers(2, size=SYNTHETIC_VALUES),
        **{f"lognormal, sigma={sigma}": rng.lognormal(0, sigma, SYNTHETIC_VALUES) for sigma in (0.5, 1, 1.5)},
    }
    for name, excess in excesses.items():
        yield "synthetic", name, 1 + 0.02 * excess


def intervals(samples: np.ndarray, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """For each method, the lower and the upper ends for each row of `samples`."""
    n = samples.shape[1]
    means = samples.mean(axis=1)
    reach = stats.t.ppf(0.975, n - 1) * stats.sem(samples, axis=1)
    # Efron's percentile bootstrap. A resample is given by how often it holds each value.
    weights = rng.multinomial(n, np.full(n, 1 / n), RESAMPLES) / n
    return {
        "bootstrap": np.quantile(samples @ weights.T, [0.025, 0.975], axis=1),
        "Student's t": np.array([np.maximum(means - reach, 1), means + reach]),
        CHOSEN: np.array([mean_interval(sample, least=1) for sample in samples]).T,
    }


def simulated(values: np.ndarray, size: int) -> Iterator[dict[str, Any]]:
    """A row for each method."""
    rng = np.random.default_rng(size)
    batches = [intervals(part, rng) for part in np.split(rng.choice(values, (SAMPLES, size)), BATCHES)]
    ends = {method: np.hstack([batch[method] for batch in batches]) for method in batches[0]}
    is_drawn = ~np.isnan(ends[CHOSEN][0])
    is_judged = is_drawn.sum() >= FEWEST_DRAWN
    for method, both in ends.items():
        low, high = both[:, is_drawn]
        covers = (low <= values.mean()) & (values.mean() <= high)
        yield {
            "size": size,
            "method": method,
            "none_drawn": 100 * (1 - is_drawn.mean()),
            "coverage": 100 * covers.mean() if is_judged else np.nan,
            "median_width": np.median(high - low) if is_judged else np.nan,
        }


def coverage(out: Path) -> Iterator[Figure]:
    table = pd.DataFrame(
        {"kind": kind, "population": name, "skewness": stats.skew(values), **row}
        for kind, name, values in populations()
        for size in SIZES
        for row in simulated(values, size)
    )
    out.mkdir(parents=True, exist_ok=True)
    table.to_csv(out / "populations.csv", index=False, float_format="%.4g")
    for kind, of_kind in table.groupby("kind"):
        yield noted(f"{kind} populations", of_kind["population"].nunique())
        for size, rows in of_kind.groupby("size"):
            yield from summed_up(f"{kind}, {size} instances", rows, has_target=kind == "real")


def summed_up(what: str, rows: pd.DataFrame, has_target: bool) -> Iterator[Figure]:
    """The figures for one size of sample, over the populations of one kind."""
    for method, own in rows.groupby("method", sort=False):
        yield noted(f"{what}, {method}: mean coverage, %", own["coverage"].mean())
        least = f"{what}, {method}: least coverage, %", own["coverage"].min()
        yield at_least(*least, 90) if has_target and method == CHOSEN else noted(*least)
    widths = rows.pivot(index="population", columns="method", values="median_width")
    yield noted(f"{what}: median width over that of t", (widths[CHOSEN] / widths["Student's t"]).median())
    yield noted(f"{what}: none drawn, mean %", rows["none_drawn"].mean())
    yield noted(f"{what}: none drawn, most %", rows["none_drawn"].max())
    yield noted(f"{what}: populations too seldom drawn to judge", widths[CHOSEN].isna().sum())


if __name__ == "__main__":
    finish(__doc__, (coverage,), "results/interval-coverage")
