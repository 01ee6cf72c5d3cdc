"""The terminal's summary of a sweep."""

import re

from flowshop.cli.summary import print_summary
from tests.report.samples import run, table


def printed(capsys, rows):
    print_summary(table(rows))
    return [re.split(r"  +", line) for line in capsys.readouterr().out.splitlines()]


def test_an_unproven_instance_is_not_passed_over(capsys):
    rows = [run("a", 0, 100, 100, ratio_min=1), run("a", 1, 120, 100, proven=False, ratio_min=120 / 112)]
    assert printed(capsys, rows)[1] == ["a", "2 of 2", "2", "0", "1.0357 to 1.1000", "<=1.2000"]


def test_several_runs_show_their_mean_their_best_and_their_spread(capsys):
    rows = [run("a", 0, makespan, 10, run=k) for k, makespan in enumerate([11, 12, 13])] + [
        run("a", 1, 10, 10)
    ]
    assert dict(zip(*printed(capsys, rows)[:2], strict=True)) == {
        "SOLVER": "a",
        "INSTANCES": "2 of 2",
        "RUNS": "4",
        "FAILED": "0",
        "MEAN RATIO": "1.1000",
        "BEST": "1.0500",
        "SPREAD": "0.1000",
        "WORST RUN": "1.3000",
    }


def test_failing_on_the_hard_instance_does_not_make_a_solver_look_better(capsys):
    rows = [
        run("a", 0, 10, 10),
        run("a", 1, 15, 10),
        run("b", 0, 11, 10),
        run("b", 1, 0, 10, status="timeout"),
    ]
    lines = printed(capsys, rows)
    assert [(line[1], line[4]) for line in lines[1:3]] == [("2 of 2", "1.2500"), ("1 of 2", "1.1000")]
    assert "cannot be compared. On the 1 instance that" in lines[4][0]
    assert [line[4] for line in lines[6:]] == ["1.0000", "1.1000"]
