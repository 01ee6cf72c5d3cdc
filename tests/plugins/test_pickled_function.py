"""A function is keyed by what it does, and reaches another process whole."""

import runpy
import subprocess
import sys
import threading
from functools import partial

import pytest

import flowshop
from tests.harness.support import TREES, key_of, records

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
