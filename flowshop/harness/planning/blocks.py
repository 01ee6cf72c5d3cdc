"""The instances of one `[[instances]]` block: drawn from a family, or read from files."""

import glob
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from flowshop._util.settings import SettingError
from flowshop.errors import InputError, unknown
from flowshop.families.registry import FAMILIES, family_of
from flowshop.formats.instances import read_every_instance
from flowshop.formats.options import Options
from flowshop.harness.folder import is_copy
from flowshop.harness.planning.config import Block, Config, Sweep
from flowshop.harness.planning.grid import MAX_RUNS, grid, in_words, is_axis, misspelt
from flowshop.harness.planning.plan import PlannedInstance, PlannedSolver
from flowshop.harness.planning.solver_code import GENERATORS
from flowshop.model.instance import Instance
from flowshop.plugins.fingerprints import digest, package_fingerprint

_FILE_KEYS = ("files", "conflicts", "agreements")
_Drawn = Iterator[tuple[str, str, dict[str, Any], str, Instance | None]]


def planned_instances(
    entry: dict[str, Any], solvers: list[PlannedSolver], config: Config, most: int
) -> Iterator[PlannedInstance]:
    block = Block.parse({key: value for key, value in entry.items() if key in Block.model_fields}, "")
    values = {key: value for key, value in entry.items() if key not in Block.model_fields}
    labels = None if block.solvers is None else [x for name in block.solvers for x in _labels(name, solvers)]
    if "family" in values:
        drawn = _generated(values, most // block.repeats)
    elif any(key in values for key in _FILE_KEYS):
        drawn = _read(values, config, most // block.repeats)
    elif key := misspelt(values, ["family", "files"]):
        raise _unknown_key(key, ["family", *_FILE_KEYS])
    else:
        raise InputError(f"instances need one of the keys family, {', '.join(_FILE_KEYS)}")
    for name, family, parameters, content, instance in drawn:
        for repeat in range(block.repeats):
            seed = int(digest(config.settings.seed, family, name, repeat)[:12], 16)
            id_ = name if instance and not repeat else f"{name}/{repeat}"
            key, copy = digest(content, seed), content if instance else None
            yield PlannedInstance(id_, key, family, parameters, repeat, seed, labels, copy, instance)


def _unknown_key(key: str, known: Iterable[str], prefix: str = "") -> SettingError:
    if key in Sweep.model_fields:
        return SettingError(f"{key} belongs at the top of the config, above the first [[instances]]", key)
    return SettingError(prefix + unknown("key", key, [*known, *Block.model_fields]), key)


def _labels(name: str, solvers: list[PlannedSolver]) -> list[str]:
    labels = [solver.label for solver in solvers if name in (solver.label, solver.label.partition("(")[0])]
    if not labels:
        raise SettingError(unknown("label", name, [solver.label for solver in solvers]), "solvers")
    return labels


def _generated(values: dict[str, Any], most: int) -> _Drawn:
    code = package_fingerprint(GENERATORS)
    for point in grid(values, most):
        name = str(point.pop("family"))
        for key in point:
            if name in FAMILIES and key not in (known := FAMILIES[name].model_fields):
                raise _unknown_key(key, known, f"{name}: ")
        family = family_of(name, point)
        # Defaults stay out of the name, so that writing one out changes no seed.
        id_ = f"{name}/{in_words(dict(sorted(family.model_dump(exclude_defaults=True).items())))}"
        yield id_, name, {key: getattr(family, key) for key in point}, code + id_, None


def _read(values: dict[str, Any], config: Config, most: int) -> _Drawn:
    known = [*_FILE_KEYS, *Options.__annotations__]
    for key in values:
        if key not in known:
            raise _unknown_key(key, known)
    axes: dict[str, Any] = {
        key: _matches(key, value, config) if key in _FILE_KEYS else value for key, value in values.items()
    }
    if is_axis(machines := axes.get("machines", [])) and len(machines) and type(machines[0]) is int:
        axes["machines"] = [machines]  # one pair, and not two values of an axis
    for point in grid(axes, most):
        options = Options(**{key: value for key, value in point.items() if key not in _FILE_KEYS})
        if options.machine_pair:
            point["machines"] = "{}-{}".format(*options.machine_pair)
        paths = [config.folder / point[key] if key in point else None for key in _FILE_KEYS]
        # The name holds all that tells two readings of a file apart, and a choice as the file spells it.
        unnamed = ["instance", "graph", *(k for k in ("format", "encoding") if not is_axis(values.get(k)))]
        named = {key: value for key, value in sorted(point.items()) if key not in unnamed}
        parameters = {key: value for key, value in point.items() if key in ("machines", "cliques")}
        for choices, instance in read_every_instance(paths[0], paths[1], paths[2], options):
            if (most := most - 1) < 0:
                raise InputError(f"these files take the sweep past the limit of {MAX_RUNS:,} runs; split it")
            words = in_words({key: value for key, value in named.items() if key != "files"} | choices)
            name = ",".join(filter(None, [point.get("files"), words]))
            yield name, "file", parameters, digest(instance.digest, instance.ids, instance.groups), instance


def _matches(key: str, patterns: Any, config: Config) -> list[str]:
    found = []
    for pattern in map(str, patterns if is_axis(patterns) else [patterns]):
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
    return path.is_file() and not is_copy(path)
