"""Multiply a config out into its plan."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from flowshop._util.settings import SettingError
from flowshop.errors import InputError, unknown
from flowshop.harness.planning.blocks import planned_instances
from flowshop.harness.planning.config import Config, RunSettings
from flowshop.harness.planning.figure_request import FigureRequest
from flowshop.harness.planning.grid import MAX_RUNS, grid, in_words, is_axis, misspelt
from flowshop.harness.planning.plan import Origin, Plan, PlannedInstance, PlannedSolver
from flowshop.harness.planning.solver_code import Code, code_of, modules_behind
from flowshop.plugins.fingerprints import digest, package_digests
from flowshop.plugins.user_code import is_user_solver
from flowshop.solvers.registry import SOLVERS
from flowshop.solvers.solve import check_options, name_of_solver

_MAX_VARIANTS = 10_000  # of one solver


def make_plan(config: Config) -> Plan:
    solvers: list[PlannedSolver] = []
    limits = config.limits
    package = package_digests()  # before the keys, so that an edit in between is noticed
    for index, entry in enumerate(config.settings.solvers):
        with config.blame("solvers", index, entry.get("solver") if isinstance(entry, dict) else entry):
            solvers += planned_solvers(entry, limits, config.folder)
            label, uses = Counter(solver.label for solver in solvers).most_common(1)[0]
            if uses > 1:
                raise InputError(f"two solvers are called {label!r}; give one another `label`")
    reference = None
    if config.settings.reference is not None:
        with config.blame("reference"):
            reference, *others = planned_solvers(config.settings.reference, limits, config.folder)
            if others:
                raise InputError("the reference is one solver, so its options cannot be lists")
    instances: dict[str, PlannedInstance] = {}
    for index, block in enumerate(config.settings.instances):
        with config.blame("instances", index):
            for new in planned_instances(block, solvers, config, MAX_RUNS // len(solvers) - len(instances)):
                instances[new.id] = _merged(instances.get(new.id), new)
    used = modules_behind(solver.code for solver in (*solvers, reference) if solver)
    modules = {name: package.get(name, "") for name in used}
    figures = []
    for index, values in enumerate(config.settings.figures):
        with config.blame("figures", index):
            figures.append(FigureRequest.parse(values, "figure"))
    settings = config.settings
    origin = Origin(settings.time_limit, settings.memory_limit, settings.seed, config.text)
    return Plan(list(instances.values()), solvers, reference, figures, modules, origin)


def _merged(old: PlannedInstance | None, new: PlannedInstance) -> PlannedInstance:
    """Blocks may overlap. An instance in several is planned once, with the solvers of all."""
    if old is None:
        return new
    both = None if old.solvers is None or new.solvers is None else sorted({*old.solvers, *new.solvers})
    return replace(old, solvers=both)


def planned_solvers(entry: Any, defaults: dict[str, Any], folder: Path) -> Iterator[PlannedSolver]:
    """An entry of `solvers`, multiplied out. `defaults` holds the limits that it may override."""
    values = dict(entry) if isinstance(entry, dict) else {"solver": entry}
    if "solver" not in values:
        if key := misspelt(values, ["solver"]):
            raise SettingError(unknown("key", key, ["solver", "label", *RunSettings.model_fields]), key)
        raise InputError('a solver with options is written { solver = "name", label = "...", ... }')
    solver, label = values.pop("solver"), values.pop("label", None)
    if not isinstance(label, str | None) or label == "":
        raise SettingError(f"the label must be text, not {label!r}", "label")
    code, fingerprint = code_of(solver, folder)
    name = name_of_solver(solver)
    built_in = isinstance(solver, str) and not is_user_solver(solver)
    ratio = SOLVERS[name].ratio if built_in else None
    guarantee = None if ratio is None else float(ratio)
    for point in grid(values, _MAX_VARIANTS, f"{_MAX_VARIANTS:,} variants of one solver"):
        options = {key: value for key, value in point.items() if key not in RunSettings.model_fields}
        run = RunSettings.parse(defaults | {k: v for k, v in point.items() if k not in options}, name)
        _check_options(code, options)
        shown = {k: v for k, v in point.items() if label is None or is_axis(values[k])}
        full_label = (label or name) + (f"({in_words(shown)})" if shown else "")
        limits = float(run.time_limit), run.memory_limit and float(run.memory_limit), run.seed
        key = digest(name if built_in else "", fingerprint, json.dumps(options, sort_keys=True), limits)
        yield PlannedSolver(full_label, key, name, options, *limits, guarantee, code)


def _check_options(code: Code, options: dict[str, Any]) -> None:
    for key, value in options.items():
        # A built-in solver's `start` belongs to one instance.
        known = (
            [o.name for o in SOLVERS[code].options if not o.per_instance]
            if isinstance(code, str)
            else code.options
        )
        if known is not None and key not in known:
            choices = dict.fromkeys([*known, "label", *RunSettings.model_fields])
            raise SettingError(unknown("option", key, choices), key)
        if not isinstance(value, str | int | float):
            raise SettingError(f"the option {key} must be a number, a text or a truth value", key)
        if isinstance(code, str):
            try:
                check_options(code, {key: value})
            except InputError as error:
                raise SettingError(str(error), key) from None
