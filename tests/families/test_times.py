"""The distributions of the times, judged by their statistics."""

import numpy as np
import pytest
from scipy import stats

from flowshop import InputError, generate, known_optimum

KINDS = ["job-correlated", "machine-correlated", "mixed-correlated", "heavy-tailed"]


def times_of(kind, seed=0, n=20_000, **more):
    instance = generate("groups", n=n, groups=2, times=kind, seed=seed, **{"max_time": 99} | more)
    return np.array([instance.p1, instance.p2])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("lowest", "highest"), [(0, 1), (1, 99), (50, 60), (0, 10**12)])
def test_times_keep_to_their_range_and_leave_the_graph_alone(kind, lowest, highest):
    for n in (0, 1, 300):
        given = {"n": n, "min_time": lowest, "max_time": highest, "seed": 5}
        instance = generate("tree", times=kind, **given)
        assert instance == generate("tree", times=kind, **given)
        assert all(lowest <= time <= highest for time in (*instance.p1, *instance.p2))
        assert np.array_equal(instance.agreements(), generate("tree", **given).agreements())
    assert known_optimum("triangle-chain", k=2, times=kind, min_time=lowest, max_time=highest) is None


@pytest.mark.parametrize("spread", [0, 0.1, 0.5, 1])
def test_the_correlation_by_job_is_the_share_of_the_centres_in_the_variance(spread):
    p1, p2 = times_of("job-correlated", time_spread=spread, seed=1)
    of_centres = ((round(98 * spread) + 1) ** 2 - 1) / 12
    within = np.mean([half * (half + 1) / 3 for half in range(1, 6)])
    assert np.corrcoef(p1, p2)[0, 1] == pytest.approx(of_centres / (of_centres + within), abs=0.03)
    assert np.abs(p1 - p2).max() <= 10


def test_each_machine_has_a_narrow_interval_of_its_own():
    draws = [times_of("machine-correlated", seed, n=500) for seed in range(200)]
    assert max(np.ptp(times, axis=1).max() for times in draws) == 10
    assert stats.kstest([times[0].mean() for times in draws], stats.uniform(0.5, 99).cdf).pvalue > 0.01
    assert np.mean([abs(times[0].mean() - times[1].mean()) for times in draws]) == pytest.approx(33, abs=4)
    assert abs(np.mean([np.corrcoef(times)[0, 1] for times in draws])) < 0.02


def test_mixed_times_rank_the_jobs_alike_on_both_machines():
    for seed in range(20):
        p1, p2 = times_of("mixed-correlated", seed, n=200, max_time=9999)
        assert np.all(np.diff(p2[np.lexsort((p2, p1))]) >= 0)
        assert 0 < np.ptp(p1) <= 1020


@pytest.mark.parametrize(("tail", "lowest"), [(1.1, 1), (0.5, 0), (2, 10)])
def test_heavy_tailed_times_follow_the_bounded_pareto_distribution(tail, lowest):
    times = times_of("heavy-tailed", time_tail=tail, min_time=lowest, max_time=1000)
    shift = lowest == 0
    law = stats.truncpareto(tail, (1001 + shift) / (lowest + shift), scale=lowest + shift)
    for limit in (lowest, lowest + 1, 20, 100, 900):
        assert (times <= limit).mean() == pytest.approx(law.cdf(limit + 1 + shift), abs=0.008)
    assert abs(stats.spearmanr(*times).statistic) < 0.03


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"times": "heavy-tailed"}, "need a max_time above min_time"),
        ({"times": "normal", "max_time": 9}, "'job-correlated'"),
        ({"time_spread": 0.5, "max_time": 9}, "is for correlated times"),
        ({"time_tail": 2, "times": "job-correlated", "max_time": 9}, "is for heavy-tailed times"),
    ],
)
def test_a_setting_without_effect_is_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        generate("tree", n=4, **given)
