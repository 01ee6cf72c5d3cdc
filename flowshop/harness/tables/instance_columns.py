"""The columns that differ from sweep to sweep with its instances: their parameters and their tags."""

from typing import Any

from flowshop.families.registry import FAMILIES
from flowshop.harness.planning.plan import PlannedInstance
from flowshop.harness.planning.user_columns import FAMILY_N
from flowshop.harness.storage.standing import Standing


class InstanceColumns:
    """The names, the types and the cells of these columns.

    The column `n` is always the number of jobs. If a user's family means something else by its parameter
    `n`, as any of its draws may show, that parameter has the column `family_n`.

    Attributes
    ----------
    names
        In the order in which the config first gives them.
    whole
        Those that hold only whole numbers.
    """

    def __init__(self, standing: Standing) -> None:
        self._with_other_n = _families_with_other_n(standing)
        types: dict[str, set[type]] = {}
        for instance in standing.plan.instances:
            for name, value in self.given(instance).items():
                types.setdefault(name, set()).add(type(value))
        self.names = list(types)
        for family in {each.family for each in standing.plan.instances} & FAMILIES.keys():
            for name, default in self._defaults(family).items():
                if default is not None:
                    types[name].add(type(default))
        self.whole = [name for name in self.names if types[name] == {int}]
        # Texts and numbers in one column could not be sorted.
        self._mixed = [name for name in self.names if str in types[name] and len(types[name]) > 1]

    def given(self, instance: PlannedInstance) -> dict[str, Any]:
        """The cells that the config gives an instance, by their columns."""
        if instance.family not in self._with_other_n:
            return instance.cells
        return {FAMILY_N if name == "n" else name: value for name, value in instance.cells.items()}

    def cells(self, instance: PlannedInstance) -> dict[str, Any]:
        """Where another block gave a parameter its column, the family's default fills the cell."""
        cells = self._defaults(instance.family) | self.given(instance)
        for name in self._mixed:
            if cells.get(name) is not None:
                cells[name] = str(cells[name])
        return cells

    def _defaults(self, family: str) -> dict[str, Any]:
        fields = FAMILIES[family].model_fields if family in FAMILIES else {}
        return {
            name: fields[name].default
            for name in self.names
            if name in fields and not fields[name].is_required()
        }


def _families_with_other_n(standing: Standing) -> set[str]:
    found = {
        instance.family
        for instance in standing.plan.instances
        if type(instance.parameters.get("n", 0)) is not int
    }
    for finished in standing.all_finished():
        instance, jobs = finished.planned.instance, finished.outcome.n
        if instance.family_code and jobs is not None and instance.parameters.get("n", jobs) != jobs:
            found.add(instance.family)
    return found
