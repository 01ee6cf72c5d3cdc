"""An edit reruns what it affects, and nothing else."""

import runpy
import shutil
import subprocess
import sys
import threading
from functools import partial
from pathlib import Path

import pytest

import flowshop
from flowshop.harness.planning.config import read_config
from flowshop.harness.planning.planner import make_plan
from tests.harness.support import ONE_BY_ONE, records, start, sweep

TREES = [{"family": "tree", "n": 5, "repeats": 2}]
PADDED = """import flowshop
def solve(instance):
    from tools.pause import GAP
    starts = [(2 + GAP) * job for job in range(instance.n)]
    return flowshop.Schedule(starts, [start + 1 for start in starts])
"""
SCRIPT = """import dataclasses, functools, flowshop
UNUSED = 1
SIZES = {"small", "large"}
@dataclasses.dataclass
class Pace:
    gap: int = 0
    def step(self):
        return 2 + self.gap
@functools.cache
def start_of(job):
    return start_of(job - 1) + Pace().step() if job else len(SIZES) - 2
def solve(instance, delay=0):
    starts = [start_of(job) + delay for job in range(instance.n)]
    return flowshop.Schedule(starts, [start + 1 for start in starts])
"""


def key_of(solver, **settings):
    return make_plan(read_config({"solvers": [solver], "instances": TREES} | settings)).solvers[0].key


def test_the_key_covers_options_and_limits_but_not_the_label():
    changes = [{}, {"work_limit": 1}, {"work_limit": 2}, {"time_limit": 3}, {"memory_limit": 99}, {"seed": 1}]
    keys = [key_of({"solver": "cpsat"} | change) for change in changes]
    assert len(set(keys)) == len(changes)
    assert key_of({"solver": "cpsat", "label": "exact"}) == keys[0] != key_of("auto")
    assert key_of("cpsat", time_limit=3.0) == keys[3]


def test_the_key_of_an_instance_file_covers_its_content(write):
    def key(text):
        write("i.json", text)
        config = {"solvers": ["serial"], "instances": [{"files": "i.json"}]}
        return make_plan(read_config(config)).instances[0].key

    assert key('{"jobs": [{"id": "a", "p1": 2}], "conflicts": []}') == key(
        '{"conflicts": [],\n"jobs": [{"p1": 2, "id": "a"}]}'
    )
    assert key('{"jobs": [{"id": "a", "p1": 2}], "conflicts": []}') != key(
        '{"jobs": [{"id": "a", "p1": 3}], "conflicts": []}'
    )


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


def test_a_function_is_keyed_by_what_it_does(write):
    def function(text):
        return runpy.run_path(write("script.py", text), run_name="__main__")["solve"]

    solve = function(SCRIPT)
    key = key_of(solve)
    assert key_of(function("# moved down\n\n" + SCRIPT.replace("UNUSED = 1", "UNUSED = 2"))) == key
    edits = [("2 + self", "3 + self"), ("int = 0", "int = 1"), ("delay=0", "delay=1"), ('"large"', '"huge"')]
    others = [key_of(function(SCRIPT.replace(*edit))) for edit in edits]
    others += [key_of(partial(solve, delay=delay)) for delay in (1, 2)]
    assert len({key, *others}) == 7


def test_functions_of_a_script_run_and_are_not_run_again_by_its_next_start(write, tmp_path):

    script = write(
        "script.py",
        SCRIPT
        + f"""
solvers = {{"plain": solve, "late": functools.partial(solve, delay=3), "anonymous": lambda i: solve(i, 1)}}
config = {{"solvers": [{{"solver": solve, "delay": [7]}}], "instances": {TREES}}}
print(flowshop.sweep(config, "out", solvers=solvers, jobs=1, report=False).makespan.tolist())
""",
    )
    for _ in range(2):
        assert subprocess.check_output([sys.executable, script], text=True) == f"{[17, 10, 13, 11] * 2}\n"
        assert len(records(tmp_path / "out")) == 8


def test_a_function_that_cannot_be_sent_is_refused():
    lock = threading.Lock()
    with pytest.raises(flowshop.InputError, match="cannot be sent to a worker"):
        key_of(lambda instance: lock)


def test_a_sweep_stops_when_the_package_is_edited_under_it(write, tmp_path):
    # In this folder, `python -m flowshop` is the copy.
    shutil.copytree(Path(flowshop.__file__).parent, "flowshop", ignore=shutil.ignore_patterns("__pycache__"))
    edit = "open('flowshop/solvers/approximation/algorithm_c.py', 'a').write('#')"
    write("mine.py", f"import flowshop\ndef solve(instance):\n    {edit}\n    return {ONE_BY_ONE}")
    write("c.toml", 'solvers = ["mine.py:solve", "algorithm-c"]\n[[instances]]\nfamily = "tree"\nn = 2')
    process = start("c.toml", "--out", "out", "--jobs", 1, env={"NUMBA_DISABLE_JIT": "1"})
    assert "algorithm_c.py changed while the sweep ran" in process.communicate()[1]
    assert process.returncode == 2
    assert len(records(tmp_path / "out")) == 1
