"""Why a solver's or an instance's key differs from an earlier one, in words."""

from flowshop.harness.planning.plan import PlannedInstance, PlannedSolver
from flowshop.harness.planning.solver_code import FLOWSHOPS_CODE, OWN_CODE, OWN_FILES


def changed_settings(old: PlannedSolver, new: PlannedSolver) -> list[str]:
    """The differences that a config shows. `--keep` accepts none of them."""
    if old.name != new.name:
        return [f"the solver is {new.name} in place of {old.name}"]
    before, after = (
        {"time_limit": each.time_limit, "memory_limit": each.memory_limit, "seed": each.seed, **each.options}
        for each in (old, new)
    )
    return [
        f"{name} is {_shown(after.get(name))} in place of {_shown(before.get(name))}"
        for name in before | after
        if repr(before.get(name)) != repr(after.get(name))  # as in a key, 1 differs from 1.0 and True
    ]


def _shown(value: object) -> str:
    return "unset" if value is None else repr(value)


def changed_code(old: PlannedSolver, new: PlannedSolver) -> list[str]:
    """The differences in the code behind a solver, and in the versions of its libraries."""
    if not old.ingredients or not new.ingredients:
        return ["flowshop is of another release"]
    reasons = []
    for name in old.ingredients | new.ingredients:
        before, after = old.ingredients.get(name), new.ingredients.get(name)
        if before == after:
            continue
        if name == OWN_CODE:
            reasons.append(f"the code of {new.name} differs")
        elif name == OWN_FILES:
            reasons.append(f"the files of {new.name} differ")
        elif name == FLOWSHOPS_CODE:
            reasons.append("flowshop's code behind it differs")
        else:
            reasons.append(f"{name} is {after or 'unused'} in place of {before or 'unused'}")
    return reasons


def solver_reasons(old: PlannedSolver, new: PlannedSolver) -> list[str]:
    if old.key == new.key:
        return []
    settings = changed_settings(old, new)
    return settings if old.name != new.name else settings + changed_code(old, new)


def instance_reasons(old: PlannedInstance, new: PlannedInstance) -> list[str]:
    if old.key == new.key:
        return []
    if old.copy != new.copy:
        return ["an instance's file differs"]
    if old.family_code != new.family_code:
        return [f"the code of the family {new.family} differs"]
    for name, value in new.parameters.items():
        before = old.parameters.get(name, value)
        if new.family_code and repr(before) != repr(value):  # 2 and 2.0 have one name
            return [f"the family's {name} is {value!r} in place of {before!r}"]
    return ["the families' code or its libraries differ"]
