import pytest

import flowshop

SOLVERS = """
import flowshop

def in_order(instance):
    return flowshop.schedule_in_order(instance, range(instance.n))

def fussy(instance):
    if instance.n == 12:
        raise ValueError("<script>console.error('ran')</script>")
    return in_order(instance)
"""

CONFIG = """
seed = 1
reference = "cpsat"
solvers = [
    "algorithm-b",
    { solver = "mine.py:in_order", label = "a_b & 50% <b>$x" },
    { solver = "mine.py:fussy", label = "=1+1" },
    { solver = "serial", label = "Müller" },
]

[[instances]]
family = "triangle-chain"
k = [1, 2, 4]
repeats = 2

[[figures]]
name = "wide"
x = "k"
facet = "solver"
size = "double"
"""


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    """The folder of a real sweep with awkward labels and two failed runs. Tests leave it as it is."""
    folder = tmp_path_factory.mktemp("study")
    (folder / "mine.py").write_text(SOLVERS)
    (folder / "sweep.toml").write_text(CONFIG, encoding="utf-8")
    flowshop.sweep(folder / "sweep.toml", folder / "out", jobs=1, progress=False)
    return folder / "out"
