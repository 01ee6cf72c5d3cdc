"""A key follows what code does: each respelling keeps it, and each change of a result changes it."""

import runpy
from importlib import metadata
from pathlib import Path

import pytest

from flowshop.plugins import fingerprints
from flowshop.plugins.pickled_function import PickledFunction
from flowshop.plugins.user_code import UserCode
from tests.harness.support import key_of

ORIGINAL = """
import math
LIMIT = 3
OTHER = 5
def helper(x):
    return x * LIMIT
def solve(instance):
    if instance is None:
        return None
    return math.floor(helper(instance)), "done"
def rival(instance):
    return OTHER
"""


@pytest.fixture
def fingerprint(tmp_path):
    def fingerprint(text):
        (tmp_path / "mine.py").write_text(text)
        return UserCode.read("mine.py:solve", tmp_path).fingerprint

    return fingerprint


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("LIMIT = 3", "# Why three?\nLIMIT = 0x3  # a comment\n\n"),
        ("import math", '"""A module."""\nimport math'),
        ("def solve(instance):", 'def solve(\n    instance,\n):\n    """A docstring."""'),
        ('"done"', "('do' 'ne')"),
        ("OTHER = 5", "OTHER = 6"),
        ("return OTHER", "return print(OTHER)"),
        ("OTHER = 5", "import heapq\nOTHER = 5\ndef third(instance): return heapq"),
        ("return OTHER", "return OTHER\nif __name__ == '__main__':\n    print(solve(1), __doc__)"),
    ],
)
def test_a_respelling_or_an_edit_to_another_solver_keeps_the_fingerprint(fingerprint, tmp_path, old, new):
    def of_function(text):
        (tmp_path / "script.py").write_text(text)
        return PickledFunction.read(runpy.run_path(tmp_path / "script.py")["solve"]).fingerprint

    assert fingerprint(ORIGINAL.replace(old, new)) == fingerprint(ORIGINAL)
    assert of_function(ORIGINAL.replace(old, new)) == of_function(ORIGINAL)


@pytest.mark.parametrize(
    "text",
    [
        "K = VALUE\ndef solve(i): return K",
        "def f(): return VALUE\ng = f\ndef solve(i): return g()",
        "def solve(i, k=VALUE): return k",
        "T = [0]\nT[0] = VALUE\ndef solve(i): return T",
        "T = []\nU = T\nU += [VALUE]\ndef solve(i): return T",
        "T = []\nunused = T.append(VALUE)\ndef solve(i): return T",
        "T = []\ndef fill(): T.append(VALUE)\nfill()\ndef solve(i): return T",
        "T = []\ndef note(f): T.append(f)\n@note\ndef step(): return VALUE\ndef solve(i): return T[0]()",
        "class A:\n def __init_subclass__(c): A.k = c.k\nclass B(A): k = VALUE\ndef solve(i): return A.k",
        "class A: k = 0\nA.k = VALUE\ndef solve(i): return A.k",
        "def step(): return VALUE\ndef solve(i): return globals()['step']()",
        "K = VALUE\ndef solve(i): return eval('K')",
        "def solve(i):\n 'VALUE'\n return solve.__doc__",
        "if True:\n K = VALUE\ndef solve(i): return K",
        "if __name__ == '__main__':\n K = 0\nelse:\n K = VALUE\ndef solve(i): return K",
        "K = 0\nK = VALUE\ndef solve(i): return f'{K}'",
        "from functools import partial\ndef f(i, k): return k\nsolve = partial(f, k=VALUE)",
        "G = iter([1, 2, 3])\nunused = [*(G if VALUE > 1 else [])]\ndef solve(i): return list(G)",
        "G = iter([1, 2, 3])\nunused = list(G if VALUE > 1 else [])\ndef solve(i): return list(G)",
        "def solve(i): return " + "1 + " * 900 + "VALUE",
    ],
)
def test_an_edit_that_changes_the_result_changes_the_fingerprint(fingerprint, text):
    texts = [text.replace("VALUE", value) for value in "12"]
    results = []
    for each in texts:
        exec(each, module := {"__name__": "mine"})
        results.append(module["solve"](None))
    assert results[0] != results[1]
    assert fingerprint(texts[0]) != fingerprint(texts[1])


def test_equal_values_of_different_types_differ(fingerprint):
    values = ["1", "1.0", "True", "'1'", "b'1'", "None", "...", "[]", "()"]
    assert len({fingerprint(f"def solve(i): return {value}") for value in values}) == len(values)


def test_mending_a_file_that_does_not_load_changes_every_fingerprint(fingerprint):
    assert fingerprint(ORIGINAL + "UNUSED = LIMT") != fingerprint(ORIGINAL + "UNUSED = LIMIT")


@pytest.mark.parametrize("solver", ["algorithm-b", "mine.py:solve"])
def test_a_patch_release_keeps_the_key_and_a_feature_release_changes_it(monkeypatch, tmp_path, solver):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text("import pandas\ndef solve(instance): ...")

    def key_under(versions):
        monkeypatch.setattr(fingerprints, "_version", lambda name: versions.get(name, metadata.version(name)))
        return key_of(solver)

    original = key_under({"numpy": "2.4.6", "pandas": "3.0.1"})
    assert key_under({"numpy": "2.4.7", "pandas": "3.0.2"}) == original
    assert key_under({"numpy": "2.5.0", "pandas": "3.0.1"}) != original
