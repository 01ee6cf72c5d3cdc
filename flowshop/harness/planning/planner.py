"""Multiply a config out into its plan, and refuse any fault in it before anything runs."""

import json
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from flowshop._util.settings import SettingError
from flowshop.errors import InputError, InputNotice, unknown
from flowshop.harness.planning.blocks import FAMILIES_MODULE, planned_instances
from flowshop.harness.planning.config import Config, RunSettings
from flowshop.harness.planning.figure_request import FigureRequest
from flowshop.harness.planning.grid import MAX_RUNS, grid, in_words, is_axis, misspelt
from flowshop.harness.planning.plan import Origin, Plan, PlannedInstance, PlannedSolver
from flowshop.harness.planning.solver_code import SolverCode, modules_of
from flowshop.harness.planning.solver_kinds import read_solver
from flowshop.plugins.fingerprints import digest, package_digests
from flowshop.plugins.sources import package_sources
from flowshop.solvers.solve import name_of_solver

_MAX_VARIANTS = 10_000  # of one solver: more labels than a table can show, so most likely a mistake


def make_plan(config: Config) -> Plan:
    """Read every file that the config names, and give each instance and each solver its key."""
    settings = config.settings
    digests = package_digests()  # before the keys, so that an edit in between is noticed
    limits = {"time_limit": settings.time_limit, "memory_limit": settings.memory_limit}
    solvers = _solvers(config, limits | {"seeds": settings.seeds})
    reference = _reference(config, limits)
    instances = _instances(config, solvers)
    codes = [solver.code for solver in (*solvers, reference) if solver]
    behind_keys = package_sources({FAMILIES_MODULE, *modules_of(codes)})
    return Plan(
        instances,
        solvers,
        reference,
        _figures(config),
        modules={name: digests.get(name, "") for name in sorted(behind_keys)},
        origin=Origin(settings.time_limit, settings.memory_limit, settings.seed, config.text),
    )


def _solvers(config: Config, defaults: dict[str, Any]) -> list[PlannedSolver]:
    solvers: list[PlannedSolver] = []
    for index, entry in enumerate(config.settings.solvers):
        mention = entry.get("solver") if isinstance(entry, dict) else entry
        with config.blame("solvers", index, mention):
            solvers += planned_solvers(entry, defaults, config.folder)
            [(label, uses)] = Counter(solver.label for solver in solvers).most_common(1)
            if uses > 1:
                raise InputError(f"two solvers are called {label!r}; give one another `label`")
    return solvers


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


def _instances(config: Config, solvers: list[PlannedSolver]) -> list[PlannedInstance]:
    labels = [solver.label for solver in solvers]
    runs_each = sum(solver.seeds for solver in solvers)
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


def planned_solvers(entry: Any, defaults: dict[str, Any], folder: Path) -> Iterator[PlannedSolver]:
    """An entry of `solvers`, with a variant for each point of its grid.

    `defaults` holds the `time_limit`, the `memory_limit` and perhaps `seeds`, which the entry may override.
    The path of a solver's file is relative to `folder`.
    """
    values = _as_table(entry)
    solver = values.pop("solver")
    label = values.pop("label", None)
    if not isinstance(label, str | None) or label == "":
        raise SettingError(f"the label must be text, not {label!r}", "label")
    code = read_solver(solver, folder)
    ingredients = code.ingredients()
    name = name_of_solver(solver)
    # The user's own label needs only what tells its variants apart. A name gets every value.
    shown = [key for key, value in values.items() if label is None or is_axis(value)]
    harness_keys = _harness_keys(code, name, values)
    has_own_seeds = "seeds" in harness_keys and "seeds" in values
    if has_own_seeds:
        RunSettings.parse(defaults | {"seeds": values["seeds"]}, name)  # a number, and no list of them
        shown = [key for key in shown if key != "seeds"]  # its runs are one solver, under its plain name
    is_repeated = code.may_use_seed() if has_own_seeds else code.uses_seed()
    for point in grid(values, _MAX_VARIANTS, f"{_MAX_VARIANTS:,} variants of one solver"):
        overrides = {key: value for key, value in point.items() if key in harness_keys}
        options = {key: value for key, value in point.items() if key not in overrides}
        run = RunSettings.parse(defaults | overrides, name)
        _check_options(code, options)
        # As floats, so that limits of 3 and of 3.0 give one key.
        time_limit = float(run.time_limit)
        memory_limit = None if run.memory_limit is None else float(run.memory_limit)
        yield PlannedSolver(
            label=_variant_label(label or name, {key: point[key] for key in shown}),
            key=digest(ingredients, json.dumps(options, sort_keys=True), time_limit, memory_limit, run.seed),
            name=name,
            options=options,
            time_limit=time_limit,
            memory_limit=memory_limit,
            seed=run.seed,
            guarantee=code.guarantee(),
            seeds=run.seeds if is_repeated else 1,
            ingredients=ingredients,
            known_code=code,
        )


def _harness_keys(code: SolverCode, name: str, values: dict[str, Any]) -> set[str]:
    """The keys of a solver's table that are no options. A user's function may have an option `seeds`."""
    keys = set(RunSettings.model_fields)
    options = code.option_names()
    if options is None and "seeds" in values:
        notice = (
            f"{name} may take any option, so it is given `seeds`. To repeat its runs, set `seeds` at the top"
        )
        warnings.warn(notice, InputNotice, stacklevel=2)
    return keys - {"seeds"} if options is None or "seeds" in options else keys


def _as_table(entry: Any) -> dict[str, Any]:
    """A new dict that has the key `solver`. A bare name or function is short for one with no other key."""
    if not isinstance(entry, dict):
        return {"solver": entry}
    if "solver" in entry:
        return dict(entry)
    if key := misspelt(entry, ["solver"]):
        raise SettingError(unknown("key", key, ["solver", "label", *RunSettings.model_fields]), key)
    raise InputError('a solver with options is written { solver = "name", label = "...", ... }')


def _variant_label(stem: str, shown: dict[str, Any]) -> str:
    return f"{stem}({in_words(shown)})" if shown else stem


def _check_options(code: SolverCode, options: dict[str, Any]) -> None:
    for key, value in options.items():
        known = code.option_names()
        if known is not None and key not in known:
            choices = dict.fromkeys([*known, "label", *RunSettings.model_fields])
            raise SettingError(unknown("option", key, choices), key)
        if not isinstance(value, str | int | float):
            raise SettingError(f"the option {key} must be a number, a text or a truth value", key)
        try:
            code.check_option(key, value)
        except InputError as error:
            raise SettingError(str(error), key) from None
