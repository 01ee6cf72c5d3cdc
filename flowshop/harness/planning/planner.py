"""Multiply a config out into its plan, and refuse any fault in it before anything runs."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from flowshop._util.settings import SettingError
from flowshop.errors import InputError
from flowshop.harness.planning.blocks import FAMILIES_MODULE, planned_instances
from flowshop.harness.planning.config import Config
from flowshop.harness.planning.entries import planned_bounds, planned_solvers
from flowshop.harness.planning.figure_request import FigureRequest
from flowshop.harness.planning.grid import MAX_RUNS
from flowshop.harness.planning.plan import Origin, Plan, PlannedInstance, PlannedSolver
from flowshop.harness.planning.solver_code import modules_of
from flowshop.plugins.fingerprints import package_digests
from flowshop.plugins.sources import package_sources

_Variants = Callable[[Any, dict[str, Any], Path], Iterator[PlannedSolver]]


def make_plan(config: Config) -> Plan:
    """Read every file that the config names, and give each instance and each solver its key."""
    settings = config.settings
    digests = package_digests()  # before the keys, so that an edit in between is noticed
    limits = {"time_limit": settings.time_limit, "memory_limit": settings.memory_limit}
    solvers = _entries(config, "solver", planned_solvers, limits | {"seeds": settings.seeds})
    bounds = _entries(config, "bound", planned_bounds, limits)
    reference = _reference(config, limits)
    instances = _instances(config, solvers, len(bounds))
    codes = [solver.code for solver in (*solvers, reference, *bounds) if solver]
    behind_keys = package_sources({FAMILIES_MODULE, *modules_of(codes)})
    return Plan(
        instances,
        solvers,
        reference,
        _figures(config),
        bounds,
        modules={name: digests.get(name, "") for name in sorted(behind_keys)},
        origin=Origin(settings.time_limit, settings.memory_limit, settings.seed, config.text),
    )


def _entries(config: Config, kind: str, variants: _Variants, defaults: dict[str, Any]) -> list[PlannedSolver]:
    """The config's list of one `kind`: "solver" or "bound"."""
    planned: list[PlannedSolver] = []
    for index, entry in enumerate(getattr(config.settings, f"{kind}s")):
        mention = entry.get(kind) if isinstance(entry, dict) else entry
        with config.blame(f"{kind}s", index, mention):
            planned += variants(entry, defaults, config.folder)
            [(label, uses)] = Counter(each.label for each in planned).most_common(1)
            if uses > 1:
                raise InputError(f"two {kind}s are called {label!r}; give one another `label`")
    return planned


def _reference(config: Config, limits: dict[str, Any]) -> PlannedSolver | None:
    if config.settings.reference is None:
        return None
    with config.blame("reference"):
        reference, *others = planned_solvers(config.settings.reference, limits, config.folder)
        if others:
            raise InputError("the reference is one solver, so its options cannot be lists")
        if reference.seeds > 1:
            raise SettingError("the reference runs once on an instance, so it takes no `seeds`", "seeds")
    return reference


def _instances(config: Config, solvers: list[PlannedSolver], bound_count: int) -> list[PlannedInstance]:
    labels = [solver.label for solver in solvers]
    runs_each = sum(solver.seeds for solver in solvers) + bound_count
    by_id: dict[str, PlannedInstance] = {}
    for index, entry in enumerate(config.settings.instances):
        room = MAX_RUNS // runs_each - len(by_id)
        with config.blame("instances", index):
            for new in planned_instances(
                entry, labels=labels, base_seed=config.settings.seed, folder=config.folder, most=room
            ):
                by_id[new.id] = _merged(by_id.get(new.id), new)
    return list(by_id.values())


def _merged(old: PlannedInstance | None, new: PlannedInstance) -> PlannedInstance:
    """If two blocks give the same instance, it is planned only once, with the solvers of both."""
    if old is None:
        return new
    if old.solvers is None or new.solvers is None:
        return replace(old, solvers=None)
    return replace(old, solvers=sorted({*old.solvers, *new.solvers}))


def _figures(config: Config) -> list[FigureRequest]:
    figures = []
    for index, entry in enumerate(config.settings.figures):
        with config.blame("figures", index):
            figures.append(FigureRequest.parse(entry, "figure"))
    return figures
