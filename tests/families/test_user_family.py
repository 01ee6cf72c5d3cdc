"""A user's family outside a sweep: in `generate`, from Python and from the command line."""

import random

import numpy as np
import pytest

import flowshop

MINE = """import random
import numpy as np
from flowshop import Instance
def noisy(rng, n, longest=9):
    print("drawing")
    return Instance.from_conflicts([], p1=rng.integers(longest, size=n),
        p2=np.random.randint(99, size=n) + random.randrange(99))
def broken(rng): return 1 / 0
def graph(rng): return [(0, 1)]
def fresh(rng): return Instance.from_conflicts([], p1=np.random.default_rng().integers(10**9, size=3))
def seeded(rng, seed): pass
def bare(): pass
"""


def test_a_file_a_function_and_the_command_draw_the_same_from_all_generators(run, tmp_path):
    (tmp_path / "mine.py").write_text(MINE)
    exec(MINE, names := {})
    before = random.getstate(), np.random.get_state()[1].tolist()
    drawn = flowshop.generate("mine.py:noisy", n=6, seed=3)
    assert (random.getstate(), np.random.get_state()[1].tolist()) == before
    assert drawn == flowshop.generate(names["noisy"], n=6, seed=3)
    assert drawn.p2.tolist() != flowshop.generate(names["noisy"], n=6, seed=4).p2.tolist()
    done = run("generate mine.py:noisy n=6 seed=3 --output one.json")
    assert done.stdout == "6 jobs, 0 conflicts\n"
    assert flowshop.read_instance("one.json") == drawn
    assert flowshop.known_optimum("mine.py:noisy", n=2) is None
    with pytest.raises(flowshop.InputError, match="noisy: n is missing"):
        flowshop.generate(names["noisy"])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("mine.py:noisy", "n is missing"),
        ("mine.py:noisy n=3 longst=2", "did you mean 'longest'"),
        ("mine.py:noisy n=3 seed=-1", "the seed must be a whole number"),
        ("mine.py:nosy n=3", "did you mean 'noisy'"),
        ("mine.py:broken", "raised ZeroDivisionError: division by zero (mine.py, line 8)"),
        ("mine.py:graph", "returned [(0, 1)], and not a flowshop.Instance"),
        ("mine.py:fresh", "is not repeatable"),
        ("mine.py:seeded", "gets no `seed`"),
        ("mine.py:bare", "must take a NumPy Generator"),
    ],
)
def test_a_faulty_family_is_refused_with_its_cause(run, tmp_path, words, cause):
    (tmp_path / "mine.py").write_text(MINE)
    done = run(f"generate {words} --output one.json")
    assert done.exit_code == 2
    assert cause in done.stderr
