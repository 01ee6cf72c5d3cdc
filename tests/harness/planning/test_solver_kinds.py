"""A name, a file and a function answer the same questions."""

import pickle
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import flowshop
from flowshop.harness.planning.solver_kinds import read_solver
from flowshop.solvers.progress import Progress

MINE = """import flowshop
def solve(instance, tries=1):
    return flowshop.solve(instance, "serial").schedule
"""


@pytest.fixture(params=["name", "file", "function"])
def solver(request, write):
    path = write("mine.py", MINE)
    function = runpy.run_path(path, run_name="__main__")["solve"]
    return {"name": "serial", "file": "mine.py:solve", "function": function}[request.param]


def test_each_kind_says_what_it_takes_promises_and_reaches(solver):
    code = read_solver(solver, Path())
    assert (code.option_names(), code.guarantee()) == (((), 2) if solver == "serial" else (("tries",), None))
    assert code.built_in_solvers() == ["serial"]
    assert flowshop.solve.__module__ in code.modules()


def test_each_kind_runs_from_its_pickle_alone(solver):
    original = read_solver(solver, Path())
    ingredients = original.ingredients()
    Path("mine.py").unlink()
    code = pickle.loads(pickle.dumps(original))
    assert code.ingredients() == ingredients
    code.prepare()
    instance = flowshop.generate("tree", n=4)
    answer = code.attempt(instance, time_limit=1, seed=0, options={}, progress=Progress(instance))
    assert flowshop.check(instance, answer.schedule) == 8


def test_reading_a_table_does_not_import_the_solvers():
    script = "import sys, flowshop; flowshop.read_runs; assert 'flowshop.solvers.solve' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
