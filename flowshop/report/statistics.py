"""The estimates and tests behind the figures and tables. The same values always give the same answer."""

import math

import numpy as np
from numpy.typing import ArrayLike

RESAMPLES = 1000
EXACT_UP_TO = 200


def bootstrap_interval(values: ArrayLike) -> tuple[float, float]:
    """The percentile bootstrap's 95% interval for the mean. One value gives none."""
    sample = np.sort(np.asarray(values, float))
    distinct, counts = np.unique(sample, return_counts=True)
    n, rng = len(sample), np.random.default_rng(0)
    if n < 2:
        return math.nan, math.nan
    if len(distinct) == 1:
        return float(sample[0]), float(sample[0])
    if 10 * len(distinct) < n:  # how often each value is drawn has the same law, and is faster
        means = (rng.multinomial(n, counts / n, RESAMPLES) * distinct).sum(axis=1) / n
    else:
        batch = RESAMPLES if n < 1000 else 20
        draws = (sample[rng.integers(n, size=(batch, n))] for _ in range(RESAMPLES // batch))
        means = np.concatenate([draw.mean(axis=1) for draw in draws])
    low, high = np.quantile(means, [0.025, 0.975])
    return float(low), float(high)


def power_law(x: ArrayLike, y: ArrayLike) -> tuple[float, float]:
    """The exponent b and the factor a of y = a x^b, by least squares on the logarithms.

    >>> [round(value, 6) for value in power_law([1, 2, 4], [3, 12, 48])]
    [2.0, 3.0]
    """
    exponent, intercept = np.polyfit(np.log(x), np.log(y), 1)
    return float(exponent), math.exp(intercept)


def wilcoxon(differences: ArrayLike) -> float:
    """The two-sided p-value of the signed-rank test, with zeros dropped and midranks for equal sizes.

    It is exact up to 200 differences, ties included, which makespans are full of: SciPy's is exact with
    ties only by trying all 2^n signs. Beyond that it is the normal approximation.

    >>> wilcoxon([1, 1, 2, 2, 3, 0])
    0.0625
    """
    changes = np.asarray(differences, float)
    changes = changes[changes != 0]
    if not len(changes):
        return math.nan
    _, size, counts = np.unique(np.abs(changes), return_inverse=True, return_counts=True)
    ranks = (2 * np.cumsum(counts) - counts + 1)[size]  # doubled, which makes midranks whole
    smaller = int(min(ranks[changes > 0].sum(), ranks[changes < 0].sum()))
    if len(ranks) > EXACT_UP_TO:
        return math.erfc((ranks.sum() - 2 * smaller) / math.sqrt(2 * np.square(ranks, dtype=float).sum()))
    chance = np.zeros(smaller + 1)  # of each sum of ranks with a plus sign
    chance[0] = 1
    for rank in ranks:
        chance[rank:] += chance[:-rank].copy()
        chance /= 2
    return min(1.0, 2 * float(chance.sum()))


def holm(p_values: ArrayLike) -> np.ndarray:
    """Holm's correction for testing all of these at once. NaN stands for no test.

    >>> holm([0.04, 0.01, np.nan]).tolist()
    [0.04, 0.02, nan]
    """
    adjusted = np.array(p_values, float)
    order = np.argsort(adjusted)[: np.isfinite(adjusted).sum()]
    adjusted[order] = np.minimum(1, np.maximum.accumulate(adjusted[order] * np.arange(len(order), 0, -1)))
    return adjusted
