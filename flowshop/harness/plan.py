"""Multiply a config out into instances, solvers and the runs that pair them."""

import difflib
import glob
import itertools
import json
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from flowshop.errors import InputError, unknown
from flowshop.formats.instances import read_every_instance
from flowshop.formats.options import Options
from flowshop.generators.families import FAMILIES, family_of
from flowshop.harness.config import Block, Config, RunSettings, Sweep
from flowshop.harness.shipping import (
    GENERATORS,
    Code,
    code_of,
    digest,
    modules_behind,
    package_digests,
    package_fingerprint,
)
from flowshop.model.instance import Instance
from flowshop.solvers.registry import SOLVERS
from flowshop.solvers.solve import check_options
from flowshop.solvers.user_code import is_user_solver
from flowshop.validation import SettingError

MAX_RUNS = 2_000_000
_MAX_VARIANTS = 10_000  # of one solver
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
    copy: str | None = None  # for one that was read, the name of its copy in the sweep's folder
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

    @property
    def threads(self) -> int:
        threads = self.options.get("threads")
        return max(threads, 1) if isinstance(threads, int) else 1


Run = tuple[PlannedInstance, PlannedSolver]


@dataclass(frozen=True)
class Plan:
    instances: list[PlannedInstance]
    solvers: list[PlannedSolver]
    reference: PlannedSolver | None
    figures: list[dict[str, Any]]
    # The package's own modules behind the keys, with their digests. Workers hold their code against these.
    modules: dict[str, str] = field(default_factory=dict, compare=False)

    def solvers_of(self, instance: PlannedInstance) -> list[PlannedSolver]:
        return [s for s in self.solvers if instance.solvers is None or s.label in instance.solvers]

    def runs(self) -> Iterator[Run]:
        return ((instance, solver) for instance in self.instances for solver in self.solvers_of(instance))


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
            for new in _instances(block, solvers, config, MAX_RUNS // len(solvers) - len(instances)):
                instances[new.id] = _merged(instances.get(new.id), new)
    used = modules_behind(solver.code for solver in (*solvers, reference) if solver)
    modules = {name: package.get(name, "") for name in used}
    return Plan(list(instances.values()), solvers, reference, config.settings.figures, modules)


def _merged(old: PlannedInstance | None, new: PlannedInstance) -> PlannedInstance:
    """Blocks may overlap. An instance in several is planned once, with the solvers of all."""
    if old is None:
        return new
    both = None if old.solvers is None or new.solvers is None else sorted({*old.solvers, *new.solvers})
    return replace(old, solvers=both)


def _grid(values: dict[str, Any], most: int, limit: str = f"{MAX_RUNS:,} runs") -> Iterator[dict[str, Any]]:
    axes = {key: value if _is_axis(value) else [value] for key, value in values.items()}
    for key, axis in axes.items():
        if not len(axis):
            raise SettingError(f"{key} is an empty list, which leaves nothing to run", key)
    if math.prod(map(len, axes.values())) > most:
        raise InputError(f"this grid takes the sweep past the limit of {limit}; split it")
    plain = [[v.item() if isinstance(v, np.generic) else v for v in axis] for axis in axes.values()]
    return (dict(zip(axes, point, strict=True)) for point in itertools.product(*plain))


def _is_axis(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or (isinstance(value, np.ndarray) and value.ndim == 1)


def _misspelt(values: dict[str, Any], wanted: list[str]) -> str:
    """The key that was most likely meant as one of the wanted, or nothing."""
    near = (key for name in wanted for key in difflib.get_close_matches(name, list(map(str, values)), 1))
    return next(near, "")


def _unknown_key(key: str, known: Iterable[str], prefix: str = "") -> SettingError:
    if key in Sweep.model_fields:
        return SettingError(f"{key} belongs at the top of the config, above the first [[instances]]", key)
    return SettingError(prefix + unknown("key", key, [*known, *Block.model_fields]), key)


def _words(values: dict[str, Any]) -> str:
    return ",".join(
        f"{k}={int(v) if isinstance(v, float) and v.is_integer() else v}" for k, v in values.items()
    )


def planned_solvers(entry: Any, defaults: dict[str, Any], folder: Path) -> Iterator[PlannedSolver]:
    """An entry of `solvers`, multiplied out. `defaults` holds the limits that it may override."""
    values = dict(entry) if isinstance(entry, dict) else {"solver": entry}
    if "solver" not in values:
        if key := _misspelt(values, ["solver"]):
            raise SettingError(unknown("key", key, ["solver", "label", *RunSettings.model_fields]), key)
        raise InputError('a solver with options is written { solver = "name", label = "...", ... }')
    solver, label = values.pop("solver"), values.pop("label", None)
    if not isinstance(label, str | None) or label == "":
        raise SettingError(f"the label must be text, not {label!r}", "label")
    code, fingerprint = code_of(solver, folder)
    name = solver if isinstance(solver, str) else getattr(solver, "__name__", "custom")
    built_in = isinstance(solver, str) and not is_user_solver(solver)
    ratio = SOLVERS[name].ratio if built_in else None
    guarantee = None if ratio is None else float(ratio)
    for point in _grid(values, _MAX_VARIANTS, f"{_MAX_VARIANTS:,} variants of one solver"):
        options = {key: value for key, value in point.items() if key not in RunSettings.model_fields}
        run = RunSettings.parse(defaults | {k: v for k, v in point.items() if k not in options}, name)
        _check_options(code, options)
        shown = {k: v for k, v in point.items() if label is None or _is_axis(values[k])}
        full_label = (label or name) + (f"({_words(shown)})" if shown else "")
        limits = float(run.time_limit), run.memory_limit and float(run.memory_limit), run.seed
        key = digest(name if built_in else "", fingerprint, json.dumps(options, sort_keys=True), limits)
        yield PlannedSolver(full_label, key, name, options, *limits, guarantee, code)


def _check_options(code: Code, options: dict[str, Any]) -> None:
    for key, value in options.items():
        # A built-in solver's `start` belongs to one instance.
        known = [o for o in SOLVERS[code].options if o != "start"] if isinstance(code, str) else code.options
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
    elif key := _misspelt(values, ["family", "files"]):
        raise _unknown_key(key, ["family", *_FILE_KEYS])
    else:
        raise InputError(f"instances need one of the keys family, {', '.join(_FILE_KEYS)}")
    for name, family, parameters, content, instance in drawn:
        for repeat in range(block.repeats):
            seed = int(digest(config.settings.seed, family, name, repeat)[:12], 16)
            id_ = name if instance and not repeat else f"{name}/{repeat}"
            key, copy = digest(content, seed), content if instance else None
            yield PlannedInstance(id_, key, family, parameters, repeat, seed, labels, copy, instance)


def _labels(name: str, solvers: list[PlannedSolver]) -> list[str]:
    labels = [solver.label for solver in solvers if name in (solver.label, solver.label.partition("(")[0])]
    if not labels:
        raise SettingError(unknown("label", name, [solver.label for solver in solvers]), "solvers")
    return labels


_Drawn = Iterator[tuple[str, str, dict[str, Any], str, Instance | None]]


def _generated(values: dict[str, Any], most: int) -> _Drawn:
    code = package_fingerprint(GENERATORS)
    for point in _grid(values, most):
        name = str(point.pop("family"))
        for key in point:
            if name in FAMILIES and key not in (known := FAMILIES[name].model_fields):
                raise _unknown_key(key, known, f"{name}: ")
        family = family_of(name, point)
        # Defaults stay out of the name, so that writing one out changes no seed.
        id_ = f"{name}/{_words(dict(sorted(family.model_dump(exclude_defaults=True).items())))}"
        yield id_, name, {key: getattr(family, key) for key in point}, code + id_, None


def _read(values: dict[str, Any], config: Config, most: int) -> _Drawn:
    known = [*_FILE_KEYS, *Options.__annotations__]
    for key in values:
        if key not in known:
            raise _unknown_key(key, known)
    axes: dict[str, Any] = {
        key: _matches(key, value, config) if key in _FILE_KEYS else value for key, value in values.items()
    }
    if _is_axis(machines := axes.get("machines", [])) and len(machines) and type(machines[0]) is int:
        axes["machines"] = [machines]  # one pair, and not two values of an axis
    for point in _grid(axes, most):
        options = Options(**{key: value for key, value in point.items() if key not in _FILE_KEYS})
        if options.machine_pair:
            point["machines"] = "{}-{}".format(*options.machine_pair)
        paths = [config.folder / point[key] if key in point else None for key in _FILE_KEYS]
        # The name holds all that tells two readings of a file apart, and a choice as the file spells it.
        unnamed = ["instance", "graph", *(k for k in ("format", "encoding") if not _is_axis(values.get(k)))]
        named = {key: value for key, value in sorted(point.items()) if key not in unnamed}
        parameters = {key: value for key, value in point.items() if key in ("machines", "cliques")}
        for choices, instance in read_every_instance(paths[0], paths[1], paths[2], options):
            if (most := most - 1) < 0:
                raise InputError(f"these files take the sweep past the limit of {MAX_RUNS:,} runs; split it")
            words = _words({key: value for key, value in named.items() if key != "files"} | choices)
            name = ",".join(filter(None, [point.get("files"), words]))
            yield name, "file", parameters, digest(instance._digest, instance.ids, instance.groups), instance


def _matches(key: str, patterns: Any, config: Config) -> list[str]:
    found = []
    for pattern in map(str, patterns if _is_axis(patterns) else [patterns]):
        if (config.folder / pattern).is_file():  # whatever brackets its name has
            found.append(pattern)
            continue
        names = glob.glob(pattern, root_dir=config.folder, recursive=True)  # noqa: PTH207
        files = sorted(name for name in names if _is_input(config.folder / name))
        if not files:
            raise SettingError(f"no file matches {pattern!r} in {config.folder.absolute()}", key)
        found += files
    return found


def _is_input(path: Path) -> bool:
    """A wide pattern must not pick up the copies that a sweep keeps beside its journal."""
    is_copy = path.parent.name == "instances" and re.fullmatch(r"[0-9a-f]{16}\.json", path.name)
    return path.is_file() and not (is_copy and (path.parent.parent / "journal.jsonl").exists())
