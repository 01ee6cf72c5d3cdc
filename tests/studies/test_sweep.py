"""The checks on a sweep's table. The tests of the harness run whole sweeps."""

import pandas as pd
import pytest

from flowshop import CheckFailed
from flowshop.studies.sweep import check_promises, count_failures


def table(*rows):
    shared = {"solver": "mine", "instance": "one", "status": "feasible", "ratio_min": 1, "guarantee": 4 / 3}
    return pd.DataFrame([shared | row for row in rows])


def test_an_instance_that_a_solver_does_not_take_is_no_failure():
    statuses = ["optimal", "feasible", "unsupported", "timeout", "invalid"]
    assert count_failures(table(*({"status": status} for status in statuses))) == 2


def test_a_guarantee_may_be_met_but_not_passed():
    check_promises(table({"ratio_min": 12 / 9}, {"ratio_min": 9, "guarantee": None}))
    with pytest.raises(CheckFailed, match="mine passes its proved ratio on one"):
        check_promises(table({"ratio_min": 4001 / 3000}))


def test_an_infeasible_schedule_is_named_before_a_broken_guarantee():
    with pytest.raises(CheckFailed, match="mine on two: they conflict"):
        check_promises(
            table({"ratio_min": 2}, {"instance": "two", "status": "invalid", "message": "they conflict"})
        )
