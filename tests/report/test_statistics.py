"""The interval for a mean: its formula, its coverage, and where none is drawn."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from flowshop import InputError
from flowshop.report import mean_interval, plot_ratio, plotted_data
from tests.report.samples import run, table, words_of


@pytest.mark.parametrize("n", [5, 10, 30])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_interval_spans_students_and_willinks(n, sign):
    """Willink's ends are found here by solving for the mean at which his cubic transform of t is critical."""
    sample = sign * np.random.default_rng(n).lognormal(size=n)
    a = stats.skew(sample, bias=False) / (6 * np.sqrt(n))

    def excess(mean, critical):
        t = stats.ttest_1samp(sample, mean).statistic
        return t + 2 * a * t**2 + 4 / 3 * a**2 * t**3 + a - critical

    ends = [optimize.brentq(excess, -99, 99, args=(critical,)) for critical in stats.t.interval(0.95, n - 1)]
    ends += stats.ttest_1samp(sample, 0).confidence_interval()
    assert mean_interval(sample) == approx((min(ends), max(ends)))


def test_without_skewness_it_is_students():
    assert mean_interval([1, 2, 3, 4, 5]) == approx(stats.t.interval(0.95, 4, 3, stats.sem([1, 2, 3, 4, 5])))


@pytest.mark.parametrize("n", [5, 10, 30])
def test_it_covers_the_mean_of_skewed_ratios(n):
    samples = 1 + np.random.default_rng(0).exponential(0.02, (2000, n))
    low, high = np.array([mean_interval(sample, least=1) for sample in samples]).T
    assert 0.93 < np.mean((low <= 1.02) & (high >= 1.02)) < 0.98
    assert low.min() >= 1


def test_none_is_drawn_where_it_would_mislead_and_the_legend_says_so():
    makespans = {10: [10, 11, 12, 13], 20: [11] * 6, 30: [10, 10, 10, 10, 15]}
    rows = [
        run("a", (n, i), m, 10, n=n, run=k)
        for n, own in makespans.items()
        for i, m in enumerate(own)
        for k in range(3)
    ]
    ax = plot_ratio(table(rows), "n")
    data = plotted_data(ax)
    assert data.low.tolist() == approx([np.nan, np.nan, 1], nan_ok=True)
    (bar,) = ax.collections[-1].get_segments()  # a band could not show a single point
    assert bar.tolist() == [[30, 1], [30, data.high[2]]]
    words = words_of(ax.figure)
    assert (
        "Each point: 4 to 6 instances. No interval under 5 instances. No interval where all values" in words
    )


def test_a_missing_value_is_refused():
    with pytest.raises(InputError, match="one finite number"):
        mean_interval([1, 2, 3, 4, 5, np.nan])


def test_rounding_noise_is_no_spread():
    assert np.isnan(mean_interval([0.1 + 0.2, *[0.3] * 9])).all()
