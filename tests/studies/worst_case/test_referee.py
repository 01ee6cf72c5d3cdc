import pytest

from flowshop.solvers.registry import SOLVERS
from flowshop.studies.worst_case.referee import reference_for


@pytest.mark.parametrize("name", [*SOLVERS, "mine.py:solve"])
def test_the_reference_proves_optima_and_is_never_the_hunted_solver(name):
    reference = reference_for(SOLVERS.get(name))
    assert reference.proves_by_search
    assert reference.name != name
