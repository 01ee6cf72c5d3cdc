from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from flowshop.report import paired_table, summary_table
from flowshop.report.statistics import wilcoxon
from flowshop.report.tables import typeset
from flowshop.report.tables.macros import macros
from tests.report.samples import run, table


@pytest.fixture
def runs():
    """Eight instances with the optimum 30. `mine` fails on one, and does not take another."""
    ours, theirs = [30, 30, 31, 32, 33, 40, 30, 30], [30, 31, 33, 35, 37, 35]
    return table(
        [
            *(run("patch", i, makespan, 30, seconds=2**i) for i, makespan in enumerate(ours)),
            *(run("mine", i, makespan, 30, seconds=0.5) for i, makespan in enumerate(theirs)),
            run("mine", 6, None, 30, status="timeout", seconds=99),
            run("mine", 7, None, 30, status="unsupported"),
            run("patch", "open", 4, 3, proven=False, family="tree"),
        ]
    )


def test_the_summarys_cells(runs):
    assert typeset.summary("summary", summary_table(runs)).cells.values.tolist() == [
        # 256/240, and between 8 and 16 s
        ["gnp", "patch", "8", "8", "1.0667", "1.0667", "1.3333", "50.0%", "12.0", "0"],
        ["gnp", "mine", "6", "7", "1.1167", "1.1167", "1.2333", "14.3%", "0.500", "1"],  # 201/180, 1 of 7
        ["tree", "patch", "1", "1", "≥1.0000", "≤1.3334", "≤1.3334", "≥0.0%", "1.00", "0"],
    ]


def test_the_summary_warns_of_unequal_samples(runs):
    captions = [typeset.summary("", summary_table(rows)).caption for rows in (runs, runs[:8])]
    assert ["different instances" in caption for caption in captions] == [True, False]


def test_wins_ties_and_losses(runs):
    # The leads are 1, 2, 3, 4 and -5. Ten of the 32 sets of ranks add up to at most 5.
    (row,) = typeset.pairs("pairs", paired_table(runs)).cells.values.tolist()
    assert row == ["gnp", "patch", "mine", "6", "4", "1", "1", "1", "0.625", "0.625"]


@pytest.mark.parametrize("seed", range(5))
def test_the_signed_rank_test_is_exact_with_ties(seed):
    leads = np.random.default_rng(seed).choice([-2, -1, 1, 1, 2, 3], 11)
    ranks = stats.rankdata(abs(leads))
    sums = np.array(list(product([-1, 1], repeat=11))) @ ranks
    assert wilcoxon([*leads, 0]) == approx(np.mean(abs(sums) >= abs(np.sign(leads) @ ranks)))


def test_the_signed_rank_test_of_many_pairs_agrees_with_scipys():
    leads = np.random.default_rng(0).integers(-5, 7, 900)
    assert wilcoxon(leads) == approx(stats.wilcoxon(leads).pvalue)


def test_markdown_latex_and_macros_hold_the_same_numbers(runs):
    summary = typeset.summary("summary", summary_table(runs))
    assert "| gnp | mine | 6 | 7 | 1.1167 | 1.1167 | 1.2333 | 14.3% | 0.500 | 1 |\n" in summary.as_markdown(
        ""
    )
    assert r"mine & 6 & 7 & 1.1167 & 1.1167 & 1.2333 & 14.3\% & 0.500 & 1 \\" in summary.as_latex("")
    defined = macros(runs, [summary], "")
    assert r"\flowshopdefine{gnp/mine/mean-ratio}{1.1167}" in defined
    assert r"\flowshopdefine{tree/patch/worst-ratio}{\ensuremath{\leq}1.3334}" in defined


def test_labels_that_differ_only_in_punctuation_get_macros_of_their_own():
    runs = table([run("a+b", 0, 11, 10), run("a&b", 0, 12, 10)])
    lines = macros(runs, [typeset.summary("summary", summary_table(runs))], "").splitlines()
    keys, values = zip(*(line.split("}{") for line in lines if "/mean-ratio" in line), strict=True)
    assert (len(set(keys)), values) == (2, ("1.1000}", "1.2000}"))
