import pytest

from flowshop.errors import InputError
from flowshop.solvers.registry import SOLVERS
from flowshop.studies.worst_case.referee import reference_for
from flowshop.studies.worst_case.settings import solver_entry


@pytest.mark.parametrize("name", [*SOLVERS, "mine.py:solve"])
def test_the_reference_proves_optima_and_is_never_the_hunted_solver(name):
    reference = reference_for(SOLVERS.get(name))
    assert reference.proves_by_search
    assert reference.name != name


def test_a_hunted_program_is_a_list_or_a_table_of_one_variant():
    table = {"command": ["./ils", "{depth}"], "label": "ILS", "depends": ["ils.cfg"]}
    assert solver_entry(table, {"depth": 2}) == table | {"depth": 2}
    assert solver_entry(["./ils"], {}) == {"command": ["./ils"]}
    with pytest.raises(InputError, match="takes one value"):
        solver_entry(table | {"depth": [1, 2]}, {})
    with pytest.raises(InputError, match="the hunt's to set"):
        solver_entry(table | {"time_limit": 5}, {})
