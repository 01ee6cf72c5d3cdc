"""Each judge can refute its claim, and the line is where the claim puts it."""

import numpy as np
import pandas as pd
import pytest

from flowshop.studies.claims.catalogue import CLAIMS


def judged(claim, *rows):
    shared = {"instance": "one", "status": "feasible", "message": "", "n": 30}
    return CLAIMS[claim].judge(pd.DataFrame([shared | row for row in rows]))


@pytest.mark.parametrize(
    ("claim", "solver", "most"),
    [
        ("theorem-2.7", "algorithm-b", 48),
        ("remark-2.7", "algorithm-a", 54),
        ("theorem-3.1", "algorithm-c", 54),
        ("serial", "serial", 72),
        ("patch-11-9", "patch", 44),
    ],
)
def test_a_ratio_holds_at_its_bound_and_not_one_unit_above(claim, solver, most):
    oracle = {"solver": "oracle-intervals", "makespan": 36}
    verdicts = [judged(claim, {"solver": solver, "makespan": m}, oracle).verdict for m in (most, most + 1)]
    assert verdicts == ["holds", "refuted"]


def test_a_failed_oracle_leaves_the_claim_open():
    oracle = {"solver": "oracle-paths", "status": "timeout", "message": "too slow"}
    found = judged("theorem-2.7", {"solver": "algorithm-b", "makespan": 31}, oracle)
    assert (found.verdict, found.detail) == ("inconclusive", "too slow")


def test_the_remark_needs_both_minima():
    rows = [
        {"solver": "algorithm-b", "short_paths": 2, "singletons": 1},
        {"solver": "oracle-short-paths", "short_paths": 2, "singletons": 2},
        {"solver": "oracle-singletons", "short_paths": 3, "singletons": 0},
    ]
    assert [judged(claim, *rows).verdict for claim in ("theorem-2.5", "remark-2.5")] == ["holds", "refuted"]


@pytest.mark.parametrize(("makespan", "verdict"), [(31, "refuted"), (32, "holds"), (33, "refuted")])
def test_the_makespan_is_exactly_n_plus_paths(makespan, verdict):
    steps = {"solver": "oracle-time-steps", "makespan": makespan, "paths": 2}
    assert judged("lemma-2.6", steps, {"solver": "oracle-paths", "paths": 2}).verdict == verdict


@pytest.mark.parametrize(("makespan", "verdict"), [(39, "refuted"), (40, "holds"), (41, "refuted")])
def test_a_tight_family_gives_exactly_its_closed_form(makespan, verdict):
    row = {"solver": "algorithm-b", "family": "triangle-chain", "makespan": makespan, "optimum": 31}
    assert judged("tightness-b", row).verdict == verdict


@pytest.mark.parametrize(
    ("exponents", "verdict"), [((1.1, 2, 1), "holds"), ((1, 3, 1), "refuted"), ((1, 1, 2), "refuted")]
)
def test_growth_is_fitted_to_the_fastest_runs(exponents, verdict):
    rows = [
        {
            "instance": f"{n}/{delay}",
            "solver": f"algorithm-{x}",
            "n": n,
            "seconds": (n / 1e5) ** power + delay,
        }
        for x, power in zip("abc", exponents, strict=True)
        for n in 4000 * 2 ** np.arange(5)
        for delay in (0, 1, 2)
    ]
    found = judged("running-time", *rows)
    assert found.verdict == verdict
    assert found.finding == "exponents A {:.2f}, B {:.2f}, C {:.2f}".format(*exponents)


def test_equal_draws_count_once():
    shared = {"solver": "algorithm-b", "family": "triangle-chain", "optimum": 31}
    draws = [("a", "x", 41), ("b", "x", 41), ("c", "y", 40)]
    rows = [shared | {"instance": name, "content": content, "makespan": m} for name, content, m in draws]
    found = judged("tightness-b", *rows)
    assert (found.instances, "on 1 of 2 instances" in found.detail) == (2, True)


def test_a_slower_machine_for_the_larger_sizes_refutes_nothing():
    rows = [
        {"solver": f"algorithm-{x}", "n": n, "seconds": n * factor, "machine": machine}
        for x in "abc"
        for machine, factor, least in (("fast", 1, 4000), ("slow", 50, 32_000))
        for n in least * 2 ** np.arange(3)
    ]
    found = judged("running-time", *rows)
    assert (found.verdict, "C 1.00 on fast, C 1.00 on slow" in found.finding) == ("holds", True)
