"""The estimates and tests behind the figures and tables. The same values always give the same answer."""

import math

import numpy as np
from numpy.typing import ArrayLike

RESAMPLES = 1000  # more would steady the ends of an interval, and take longer for each point of a plot
_MIN_REPEATS = 10  # values that occur more often than this, on average, are resampled by their counts
_LARGE_SAMPLE = 1000  # from this size on, the resamples are drawn in batches, to bound their memory
_BATCH = 20  # resamples; it divides RESAMPLES
EXACT_UP_TO = 200  # differences; the exact signed-rank test takes cubic time in their number


def bootstrap_interval(values: ArrayLike) -> tuple[float, float]:
    """The 95% interval for the mean by Efron's percentile bootstrap. Fewer than two values give NaN.

    `scipy.stats.bootstrap` draws each value of each resample, whereas ratios often have so few distinct
    values that it is much less work to draw how often each occurs.
    """
    sample = np.sort(np.asarray(values, float))  # so that the order of the runs does not matter
    if len(sample) < 2:
        return math.nan, math.nan
    if sample[0] == sample[-1]:  # all are equal, and a mean would only add rounding noise
        return float(sample[0]), float(sample[0])
    low, high = np.quantile(_resampled_means(sample), [0.025, 0.975])
    return float(low), float(high)


def _resampled_means(sample: np.ndarray) -> np.ndarray:
    n = len(sample)
    distinct, counts = np.unique(sample, return_counts=True)
    rng = np.random.default_rng(0)
    if _MIN_REPEATS * len(distinct) < n:
        # How often each value occurs in a resample has this multinomial distribution.
        return (rng.multinomial(n, counts / n, RESAMPLES) * distinct).sum(axis=1) / n
    batch = RESAMPLES if n < _LARGE_SAMPLE else _BATCH
    batches = (sample[rng.integers(n, size=(batch, n))] for _ in range(RESAMPLES // batch))
    return np.concatenate([resamples.mean(axis=1) for resamples in batches])


def power_law(x: ArrayLike, y: ArrayLike) -> tuple[float, float]:
    """The exponent b and the factor a of y = a x^b, by least squares on the logarithms.

    >>> [round(value, 6) for value in power_law([1, 2, 4], [3, 12, 48])]
    [2.0, 3.0]
    """
    exponent, intercept = np.polyfit(np.log(x), np.log(y), 1)
    return float(exponent), math.exp(intercept)


def wilcoxon(differences: ArrayLike) -> float:
    """The two-sided p-value of Wilcoxon's signed-rank test, with zeros dropped and midranks for ties.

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
    smaller_sum = int(min(ranks[changes > 0].sum(), ranks[changes < 0].sum()))
    if len(ranks) > EXACT_UP_TO:
        # Under random signs, the signed sum of the ranks has the mean 0 and this variance.
        variance = np.square(ranks, dtype=float).sum()
        return math.erfc((ranks.sum() - 2 * smaller_sum) / math.sqrt(2 * variance))
    return min(1.0, 2 * _chance_of_at_most(smaller_sum, ranks))


def _chance_of_at_most(limit: int, ranks: np.ndarray) -> float:
    """The chance that the ranks with a plus sign add up to at most `limit`, if each sign is a coin toss.

    This is the dynamic program for subset sums: `chance[s]` is that of the sum s among the ranks so far.
    """
    chance = np.zeros(limit + 1)
    chance[0] = 1
    for rank in ranks:
        chance[rank:] += chance[:-rank].copy()
        chance /= 2
    return float(chance.sum())


def holm(p_values: ArrayLike) -> np.ndarray:
    """Holm's step-down correction for testing all of these at once, which SciPy lacks. NaN is no test.

    Of m p-values, the smallest is multiplied by m, the next by m - 1, and so on. None then stays below an
    earlier one, or above 1.

    >>> holm([0.04, 0.01, np.nan]).tolist()
    [0.04, 0.02, nan]
    """
    adjusted = np.array(p_values, float)
    tests = np.isfinite(adjusted).sum()
    order = np.argsort(adjusted)[:tests]  # NaN sorts last
    scaled = adjusted[order] * np.arange(tests, 0, -1)
    adjusted[order] = np.minimum(1, np.maximum.accumulate(scaled))
    return adjusted
