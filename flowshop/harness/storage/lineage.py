"""What a folder's plans have had under each name, so that a run can be traced to the one that it replaces.

A key changes with the code, and a name does not. So a run's predecessors are those with the same label, on
the instance with the same name and seed, under the keys of any plan so far.
"""

from collections.abc import Iterator
from typing import TypeVar

from flowshop.harness.planning.plan import Plan, PlannedInstance, PlannedSolver

_Planned = TypeVar("_Planned", PlannedInstance, PlannedSolver)


class Lineage:
    """The versions of each instance and solver. All methods give the latest first, and each key once."""

    def __init__(self) -> None:
        self._instances: dict[tuple[str, int], list[PlannedInstance]] = {}
        self._solvers: dict[str, list[PlannedSolver]] = {}
        self._bounds: dict[str, list[PlannedSolver]] = {}
        self._references: list[PlannedSolver] = []

    def add(self, plan: Plan) -> None:
        for instance in plan.instances:
            _put_first(self._instances.setdefault((instance.id, instance.seed), []), instance)
        for solver in plan.solvers:
            _put_first(self._solvers.setdefault(solver.label, []), solver)
        for bound in plan.bounds:
            _put_first(self._bounds.setdefault(bound.label, []), bound)
        if plan.reference:
            _put_first(self._references, plan.reference)

    def of_instance(self, instance: PlannedInstance) -> list[PlannedInstance]:
        return self._instances.get((instance.id, instance.seed), [])

    def of_solver(self, solver: PlannedSolver, plan: Plan) -> list[PlannedSolver]:
        """`solver` is one of `plan`. A reference has no label of its own, and follows earlier references."""
        if solver is plan.reference:
            return self._references
        is_bound = any(solver is bound for bound in plan.bounds)
        return (self._bounds if is_bound else self._solvers).get(solver.label, [])

    def all_solvers(self) -> Iterator[PlannedSolver]:
        for versions in (*self._solvers.values(), self._references, *self._bounds.values()):
            yield from versions


def _put_first(versions: list[_Planned], latest: _Planned) -> None:
    versions[:] = [each for each in versions if each.key != latest.key]
    versions.insert(0, latest)
