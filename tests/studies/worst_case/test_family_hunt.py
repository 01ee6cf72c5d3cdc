"""A hunt that stays within a family."""

import json
from fractions import Fraction

import pytest

import flowshop
from flowshop.cli.hunting import _generate_command
from flowshop.studies.worst_case.findings import summary_of
from tests import oracles

MINE = """import flowshop
def ring(rng, n, longest):
    pairs = [(job, (job + 1) % n) for job in range(n)]
    p1, p2 = rng.integers(1, longest, (2, n))
    return flowshop.Instance.from_conflicts(pairs, p1=p1, p2=p2, ids=[f"j{job}" for job in range(n)])
"""


def test_the_finding_is_a_draw_that_its_command_gives_again(run, tmp_path):
    (tmp_path / "mine.py").write_text(MINE)
    how = {"claim": 1.5, "time_limit": 120, "jobs": 1, "progress": False}
    found = flowshop.hunt("serial", 5, family="mine.py:ring", parameters={"longest": 9}, **how)
    assert found.ratio > Fraction(3, 2)
    assert found.optimal.makespan == oracles.optimum_of(found.instance)
    assert found.instance == flowshop.generate(found.family, seed=found.family_seed, **found.parameters)
    assert run(_generate_command(found).removeprefix("flowshop ")).exit_code == 0
    assert json.loads((tmp_path / "worst.json").read_text()) == summary_of(found)["instance"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "needs a --size, or a --family"),
        ("--size 4 n=4", "n is for a --family"),
        ("--family tre n=4", "did you mean 'tree'"),
        ("--family tree", "n is missing"),
        ("--family tree n=4 --size 5", "n is given twice"),
        ("--family tree n=4 seed=1", "--seed"),
        ("--family tree n=4 repeats=2", "no parameter of a family"),
        ("--family tree n=4 --kind unit", "no --kind"),
        ("--family tree n=1000000", "at most 200"),
    ],
)
def test_a_bad_request_is_refused(run, words, cause):
    done = run(f"hunt --solver serial {words}")
    assert done.exit_code == 2
    assert cause in done.stderr
