"""Multiply a config out into instances, solvers and the runs that pair them."""

import glob
import itertools
import json
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from flowshop.errors import InputError, unknown
from flowshop.formats.instances import read_instance
from flowshop.generators.families import FAMILIES, family_of
from flowshop.harness.config import Block, Config, RunSettings
from flowshop.harness.shipping import Code, code_of, digest, package_fingerprint
from flowshop.model.instance import Instance
from flowshop.solvers.registry import SOLVERS
from flowshop.solvers.solve import check_options
from flowshop.solvers.user_code import is_user_solver
from flowshop.validation import SettingError

MAX_RUNS = 2_000_000
_FILE_KEYS = ("files", "conflicts", "agreements")


@dataclass(frozen=True)
class PlannedInstance:
    id: str
    key: str  # covers all that the instance depends on
    family: str  # "file" for one that was read
    parameters: dict[str, Any]
    repeat: int
    seed: int
    solvers: list[str] | None  # the labels that run on it; None for all
    read: Instance | None = field(default=None, compare=False)


@dataclass(frozen=True)
class PlannedSolver:
    label: str
    key: str  # covers the code, the options and the limits, but not the label
    name: str
    options: dict[str, Any]
    time_limit: float
    memory_limit: float | None
    seed: int | None  # None for the instance's own
    guarantee: float | None = None
    code: Code = field(default="", compare=False)


Run = tuple[PlannedInstance, PlannedSolver]


@dataclass(frozen=True)
class Plan:
    instances: list[PlannedInstance]
    solvers: list[PlannedSolver]
    reference: PlannedSolver | None
    figures: list[dict[str, Any]]

    def solvers_of(self, instance: PlannedInstance) -> list[PlannedSolver]:
        return [s for s in self.solvers if instance.solvers is None or s.label in instance.solvers]

    def runs(self) -> Iterator[Run]:
        return ((instance, solver) for instance in self.instances for solver in self.solvers_of(instance))


def make_plan(config: Config) -> Plan:
    solvers: list[PlannedSolver] = []
    for index, entry in enumerate(config.settings.solvers):
        with config.blame("solvers", index, entry.get("solver") if isinstance(entry, dict) else entry):
            solvers += _solvers(entry, config)
            label, uses = Counter(solver.label for solver in solvers).most_common(1)[0]
            if uses > 1:
                raise InputError(f"two solvers are called {label!r}; give one another `label`")
    reference = None
    if config.settings.reference is not None:
        with config.blame("reference"):
            reference, *others = _solvers(config.settings.reference, config)
            if others:
                raise InputError("the reference is one solver, so its options cannot be lists")
    instances: dict[str, PlannedInstance] = {}
    for index, block in enumerate(config.settings.instances):
        with config.blame("instances", index):
            for new in _instances(block, solvers, config, MAX_RUNS // len(solvers) - len(instances)):
                instances[new.id] = _merged(instances.get(new.id), new)
    return Plan(list(instances.values()), solvers, reference, config.settings.figures)


def _merged(old: PlannedInstance | None, new: PlannedInstance) -> PlannedInstance:
    """Blocks may overlap. An instance in several is planned once, with the solvers of all."""
    if old is None:
        return new
    both = None if old.solvers is None or new.solvers is None else sorted({*old.solvers, *new.solvers})
    return PlannedInstance(**vars(old) | {"solvers": both})


def _grid(values: dict[str, Any], most: int) -> Iterator[dict[str, Any]]:
    axes = {key: value if isinstance(value, list | range) else [value] for key, value in values.items()}
    for key, axis in axes.items():
        if not len(axis):
            raise SettingError(f"{key} is an empty list, which leaves nothing to run", key)
    if math.prod(map(len, axes.values())) > most:
        raise InputError(f"this grid takes the sweep past the limit of {MAX_RUNS:,} runs; split it")
    return (dict(zip(axes, point, strict=True)) for point in itertools.product(*axes.values()))


def _words(values: dict[str, Any]) -> str:
    return ",".join(
        f"{k}={int(v) if isinstance(v, float) and v.is_integer() else v}" for k, v in values.items()
    )


def _solvers(entry: Any, config: Config) -> Iterator[PlannedSolver]:
    values = dict(entry) if isinstance(entry, dict) else {"solver": entry}
    if "solver" not in values:
        raise InputError('a solver with options is written { solver = "name", label = "...", ... }')
    solver, label = values.pop("solver"), values.pop("label", None)
    if not isinstance(label, str | None) or label == "":
        raise SettingError(f"the label must be text, not {label!r}", "label")
    code, fingerprint = code_of(solver, config.folder)
    name = solver if isinstance(solver, str) else getattr(solver, "__name__", "custom")
    built_in = isinstance(solver, str) and not is_user_solver(solver)
    ratio = SOLVERS[name].ratio if built_in else None
    defaults = {"time_limit": config.settings.time_limit, "memory_limit": config.settings.memory_limit}
    for point in _grid(values, 10_000):
        options = {key: value for key, value in point.items() if key not in RunSettings.model_fields}
        run = RunSettings.parse(defaults | {k: v for k, v in point.items() if k not in options}, name)
        _check_options(code, options)
        shown = {k: v for k, v in point.items() if label is None or isinstance(values[k], list | range)}
        full_label = (label or name) + (f"({_words(shown)})" if shown else "")
        limits = float(run.time_limit), run.memory_limit and float(run.memory_limit), run.seed
        key = digest(name if built_in else "", fingerprint, json.dumps(options, sort_keys=True), limits)
        yield PlannedSolver(full_label, key, name, options, *limits, ratio and float(ratio), code)


def _check_options(code: Code, options: dict[str, Any]) -> None:
    for key, value in options.items():
        if not isinstance(value, str | int | float):
            raise SettingError(f"the option {key} must be a number, a text or a truth value", key)
        known = SOLVERS[code].options if isinstance(code, str) else code.options
        if known is not None and (key not in known or key == "start"):
            choices = [*(name for name in known if name != "start"), "label", *RunSettings.model_fields]
            raise SettingError(unknown("option", key, choices), key)
    if isinstance(code, str):
        check_options(code, options)


def _instances(
    entry: dict[str, Any], solvers: list[PlannedSolver], config: Config, most: int
) -> Iterator[PlannedInstance]:
    block = Block.parse({key: value for key, value in entry.items() if key in Block.model_fields}, "")
    values = {key: value for key, value in entry.items() if key not in Block.model_fields}
    labels = None if block.solvers is None else [x for name in block.solvers for x in _labels(name, solvers)]
    if "family" in values:
        drawn = _generated(values, most // block.repeats)
    elif any(key in values for key in _FILE_KEYS):
        drawn = _read(values, config, most // block.repeats)
    else:
        key = next(iter(values), "")
        raise SettingError(
            f"instances need a family or files: {unknown('key', key, ['family', *_FILE_KEYS])}", key
        )
    for name, family, parameters, content, instance in drawn:
        for repeat in range(block.repeats):
            seed = int(digest(config.settings.seed, family, name, repeat)[:12], 16)
            id_ = name if instance and not repeat else f"{name}/{repeat}"
            yield PlannedInstance(
                id_, digest(content, seed), family, parameters, repeat, seed, labels, instance
            )


def _labels(name: str, solvers: list[PlannedSolver]) -> list[str]:
    labels = [solver.label for solver in solvers if name in (solver.label, solver.label.partition("(")[0])]
    if not labels:
        raise SettingError(unknown("label", name, [solver.label for solver in solvers]), "solvers")
    return labels


_Drawn = Iterator[tuple[str, str, dict[str, Any], str, Instance | None]]


def _generated(values: dict[str, Any], most: int) -> _Drawn:
    code = package_fingerprint("flowshop.generators.families")
    for point in _grid(values, most):
        name = str(point.pop("family"))
        for key in point:
            if name in FAMILIES and key not in (known := FAMILIES[name].model_fields):
                raise SettingError(f"{name}: {unknown('key', key, [*known, *Block.model_fields])}", key)
        family = family_of(name, point)
        # Defaults stay out of the name, so that writing one out changes no seed.
        id_ = f"{name}/{_words(dict(sorted(family.model_dump(exclude_defaults=True).items())))}"
        yield id_, name, {key: getattr(family, key) for key in point}, code + id_, None


def _read(values: dict[str, Any], config: Config, most: int) -> _Drawn:
    known = [*_FILE_KEYS, "format"]
    for key in values:
        if key not in known:
            raise SettingError(unknown("key", key, [*known, *Block.model_fields]), key)
    axes = {
        key: _matches(key, value, config) if key in _FILE_KEYS else value for key, value in values.items()
    }
    for point in _grid(axes, most):
        paths = {
            "path" if k == "files" else k: config.folder / v for k, v in point.items() if k in _FILE_KEYS
        }
        instance = read_instance(**{k: v for k, v in point.items() if k not in _FILE_KEYS} | paths)
        name = ",".join(v if k == "files" else f"{k}={v}" for k, v in sorted(point.items()) if k != "format")
        yield name, "file", {}, digest(instance._digest, instance.ids, instance.groups), instance


def _matches(key: str, patterns: Any, config: Config) -> list[str]:
    found = []
    for pattern in map(str, patterns if isinstance(patterns, list) else [patterns]):
        names = glob.glob(pattern, root_dir=config.folder, recursive=True) or [pattern]  # noqa: PTH207
        files = sorted(name for name in names if (config.folder / name).is_file())
        if not files:
            raise SettingError(f"no file matches {pattern!r} in {config.folder.absolute()}", key)
        found += files
    return found
