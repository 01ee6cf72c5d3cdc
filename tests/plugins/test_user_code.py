"""A sweep runs a user's file as it was fingerprinted, with the modules that it imports and no others."""

import pytest

from tests.harness.support import ONE_BY_ONE, TREES, records, sweep

PADDED = """import flowshop
def solve(instance):
    from tools.pause import GAP
    starts = [(2 + GAP) * job for job in range(instance.n)]
    return flowshop.Schedule(starts, [start + 1 for start in starts])
"""


@pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")
def test_an_edit_to_a_helper_reruns_only_the_solver_that_imports_it(write, tmp_path):
    for folder in ("one", "two"):  # their modules have the same names
        write(f"{folder}/mine.py", PADDED)
        write(f"{folder}/tools/__init__.py", "")
        write(f"{folder}/tools/pause.py", "from .deep import GAP")
    write("one/tools/deep.py", "GAP = 0")
    write("two/tools/deep.py", "GAP = 1")
    config = {"solvers": ["serial", "one/mine.py:solve", "two/mine.py:solve"], "instances": TREES}
    assert sweep(config, "out").makespan.tolist() == [10, 10, 14] * 2

    write("one/unused.py", "GAP = 5")
    write("two/tools/deep.py", "GAP = 2")
    assert sweep(config, "out").makespan.tolist() == [10, 10, 18] * 2
    assert [run["makespan"] for run in records(tmp_path / "out")[6:]] == [18, 18]

    write("two/tools/deep.py", "GAP = 1")  # the first results are still there
    assert sweep(config, "out").makespan.tolist() == [10, 10, 14] * 2
    assert len(records(tmp_path / "out")) == 8


@pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")
def test_a_cached_kernel_sees_the_edit_to_its_helper(write):
    write(
        "mine.py",
        """import flowshop, joblib, numba
from pause import GAP
@numba.njit(cache=True)
def step():
    return 2 + GAP
def start_of(job, step):
    return job * step
def solve(instance):
    starts = joblib.Parallel(1 + GAP)(joblib.delayed(start_of)(job, step()) for job in range(instance.n))
    return flowshop.Schedule(starts, [start + 1 for start in starts])
""",
    )
    config = {"solvers": ["mine.py:solve"], "time_limit": 60, "instances": [{"family": "tree", "n": 5}]}
    for gap, makespan in ((0, 10), (1, 14)):  # the second time, it starts processes of its own too
        write("pause.py", f"GAP = {gap}")
        assert sweep(config, "out").makespan.tolist() == [makespan]


def test_a_module_that_the_key_cannot_see_is_not_imported(write, monkeypatch, tmp_path):
    write("lib/hidden.py", "")
    monkeypatch.syspath_prepend(tmp_path / "lib")
    body = f"sys.path.append({str(tmp_path / 'lib')!r}); __import__('hid' + 'den')"
    write("mine.py", f"import sys, flowshop\ndef solve(instance):\n    {body}\n    return {ONE_BY_ONE}")
    runs = sweep({"solvers": ["mine.py:solve"], "instances": TREES}, "out")
    assert set(runs.status) == {"error"}
    assert "would not notice edits to hidden.py" in runs.message[0]
